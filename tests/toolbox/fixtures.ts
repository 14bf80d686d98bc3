import { dirname } from "node:path";
import { lineOf, readJournal } from "../../src/store/commit/journal.ts";
import { scratch } from "../support/scratch.ts";
import { box, line, point, polygon } from "../support/vectors.ts";

export function qgm(label, module, ...items) {
  return [`<qgisgrassmodule label="${label}" module="${module}">`, ...items, "</qgisgrassmodule>"]
    .join("\n");
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = `${folder}/${name}`;
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeFileSync(
      path,
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    );
  }
}

/** A 4 by 2 region with two lots, a path, three wells and a raster, and these files in `mine/`. */
export async function farm(files = {}) {
  const gis = await scratch('g.region n=2 s=0 w=0 e=4 res=1; r.mapcalc "dem = col()"');
  await gis.writeVector("lots", [
    ...polygon(box(0, 0, 1.9, 2), [1, 1], { attributes: { crop: "oats", yield: 7 } }),
    ...polygon(box(2.1, 0, 4, 2), [3, 1], { attributes: { crop: "rye", yield: 9 } }),
  ]);
  await gis.writeVector("path", [line([[0.5, 0.5], [3.5, 0.5]], { attributes: { width: 2 } })]);
  await gis.writeVector(
    "wells",
    [0.5, 1.5, 3.5].map((x) => point(x, 1.5, { attributes: { depth: x, owner: `at ${x}` } })),
  );
  Deno.mkdirSync(gis.file("mine"));
  writeFiles(gis.file("mine"), files);
  return Object.assign(gis, {
    lastLine: () => gis.look((store) => lineOf(readJournal(store.transaction.state).at(-1))),
  });
}

export const GREETER = `#!/bin/sh
# %module
# % description: Greets
# %end
# %option
# % key: whom
# % label: Name
# % description: As it stands in the passport
# % required: yes
# %end
# %option
# % key: tones
# % multiple: yes
# % options: warm,loud
# % descriptions: warm;With a smile;loud;Across the field
# %end
# %option
# % key: times
# % type: integer
# % options: 1-3
# %end
[ "$1" = @ARGS_PARSED@ ] || exec g.parser "$0" "$@"
echo "hello $GIS_OPT_WHOM $GIS_OPT_TONES"
`;

// Damaged input gives a result or a clear error. `deno task fuzz` runs many more cases.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { SwardError } from "../../mod.ts";
import { parseManifest } from "../../src/session/replay/manifest.ts";
import { parseScript } from "../../src/shell/script_parser.ts";
import { scratch, snapshot } from "../support/scratch.ts";
import { trials } from "../support/trials.ts";

const RUNS = trials(300);
const ODD_TEXTS = [
  "-1",
  "0",
  "2147483647",
  "99999999999",
  "1e308",
  "1e-320",
  "nan",
  "",
  "\n",
  "\\",
  '"',
  "'",
  "(",
  "$",
  ":",
  "<<",
];

const place = fc.nat(1000).map((it) => it / 1001);
const EDITS = fc.array(
  fc.oneof(
    fc.record({
      kind: fc.constant("byte"),
      at: place,
      value: fc.oneof(fc.nat(255), fc.constantFrom(0, 127, 128, 255)),
    }),
    fc.record({ kind: fc.constant("early byte"), at: place, value: fc.nat(255) }),
    fc.record({ kind: fc.constant("cut"), at: place }),
    fc.record({ kind: fc.constant("drop"), at: place, value: fc.integer({ min: 1, max: 20 }) }),
    fc.record({ kind: fc.constant("word"), at: place, value: fc.constantFrom(...ODD_TEXTS) }),
  ),
  { minLength: 1, maxLength: 3 },
);

function mutated(bytes, edits) {
  let text = Buffer.from(bytes).toString("latin1");
  for (const { kind, at, value } of edits) {
    const index = Math.floor(
      at * (kind === "early byte" ? Math.min(40, text.length) : text.length),
    );
    const [head, tail] = [text.slice(0, index), text.slice(index)];
    if (kind === "word") text = head + tail.replace(/[\d.]+|$/, () => value);
    else if (kind === "drop") text = head + tail.slice(value);
    else text = kind === "cut" ? head : head + String.fromCharCode(value) + tail.slice(1);
  }
  return Buffer.from(text, "latin1");
}

async function survives(action) {
  try {
    await action();
  } catch (error) {
    assert.ok(error instanceof SwardError, error.stack);
  }
}

const START = `g.region n=9 e=70 t=2 res=1 res3=1 save=small -o
r.mapcalc "whole = if(col() > 60, null(), row() * 300); real = if(col() > 30, 1.5, sin(x()))"
r3.mapcalc "volume = if(col() > 40, null(), z())"
echo "300 thru 900 = 1 low" | r.reclass whole output=classes rules=-
r.colors whole color=rainbow`;

for (
  const [kind, paths, line] of [
    [
      "raster",
      /\/(whole|real|classes)\b/,
      'r.mapcalc "out = whole + real + classes + #whole + #real + @classes" --o',
    ],
    ["volume", /^grid3\//, 'r3.mapcalc "out = volume + #volume" --o'],
    ["region", /^windows\//, "g.region region=small -up3"],
  ]
) {
  Deno.test(`a damaged ${kind} gives a result or a clear error`, async () => {
    using gis = await scratch(`${START}\ng.undo limit=0`);
    const files = Object.keys(snapshot(gis.path)).filter((path) => paths.test(path)).sort();
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...files), EDITS, async (file, edits) => {
        const original = Deno.readFileSync(`${gis.path}/${file}`);
        Deno.writeFileSync(`${gis.path}/${file}`, mutated(original, edits));
        try {
          await survives(() => gis.exec(line));
        } finally {
          Deno.writeFileSync(`${gis.path}/${file}`, original);
        }
      }),
      { seed: 51, numRuns: RUNS },
    );
  });
}

Deno.test("a damaged expression gives a result or a clear error", async () => {
  using gis = await scratch('r.mapcalc "m = 2"; g.undo limit=0');
  const text =
    'a = if(m[1,-1] > 0.5f, eval(t = -m ^ 2, t % 0x1F), null()) ? rand(1, 9) : 1e3\n"b" = graph(a, 1,2, 3,4) * ~r#m@PERMANENT >>> 1';
  await fc.assert(
    fc.asyncProperty(
      EDITS,
      (edits) => survives(() => gis.exec("r.mapcalc --overwrite", { input: mutated(text, edits) })),
    ),
    { seed: 52, numRuns: RUNS },
  );
});

Deno.test("a damaged session or replay file is parsed or refused with its line", async () => {
  const text = `#: sward-replay 1\n#: origin "/a b"\n#: input raster m sha256:${"0".repeat(64)}\n` +
    "A=1 g.region n=${A}0 'x y' \"$A\\\"\" \\\n -p 2>&1 | cat > f && cat <<-'EOF' >> g; echo # c\n\ttext\nEOF\ncat <<E\n$A\nE\n";
  await fc.assert(
    fc.asyncProperty(EDITS, async (edits) => {
      await survives(() => parseScript(mutated(text, edits).toString()));
      await survives(() => parseManifest(mutated(text, edits).toString(), "r.gis"));
    }),
    { seed: 53, numRuns: 10 * RUNS },
  );
});

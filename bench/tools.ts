// Terrain, vectorising, joins, density and overlay, on ten times the data of a county's maps.
import { join } from "node:path";
import { open, type VectorFeature } from "../mod.ts";
import { exists } from "../src/base/files.ts";
import { BOUNDS, HOME, PROJECT, randomNumbers } from "./inputs.ts";
import type { Job, Runner } from "./runners.ts";

const OVERLAY = "v.overlay binput=blocks output=out";

export const TOOL_JOBS: Readonly<Record<string, Job>> = {
  "terrain": ["res=58", "r.slope.aspect elevation=hills slope=s aspect=a dx=dx pcurvature=p"],
  "slope": ["res=58", "r.slope.aspect -e elevation=hills slope=s format=percent zscale=2"],
  "to-areas": ["res=194", "r.to.vect -v input=rocks output=out type=area"],
  "to-lines": ["res=58", "r.to.vect input=contours output=out type=line"],
  "to-points": ["res=194", "r.to.vect input=hills output=out type=point"],
  "join": ["res=100", join(HOME, "join.gis")],
  "nearest": ["res=100", "v.distance -p from=sites to=stations upload=cat,dist"],
  "nearest-line": ["res=100", "v.distance -p from=sites to=tracks upload=cat,dist,to_along"],
  "density": ["res=50", "v.kernel input=sites output=out radius=3000"],
  "overlay": ["res=100", `${OVERLAY} ainput=zones operator=or`],
  "overlay-lines": ["res=100", `${OVERLAY} ainput=roads operator=and`],
};

/** Call this after `prepareInputs`, with the same `maker`. */
export async function prepareToolInputs(maker: Runner): Promise<void> {
  if (exists(join(HOME, "tools-ready"))) return;
  const permanent = join(PROJECT, "PERMANENT");
  {
    using gis = await open(permanent);
    await gis.writeVector("sites", points(1670, randomNumbers(3)));
    await gis.writeVector("stations", points(710, randomNumbers(4)));
  }
  const script = [
    "g.region res=58",
    "r.mapcalc 'hills = int(1000 + 300 * sin(x() / 9) * cos(y() / 7) + rand(0.0, 3.0))' seed=1",
    "r.mapcalc 'level = int(4 + 2 * sin(x() / 19) + 2 * cos(y() / 23) + x() / 9000)'",
    "r.mapcalc 'contours = if(level > level[0,1] || level > level[1,0], level, null())'",
    "r.to.vect input=contours output=roads type=line",
    `r.mapcalc 'patches = ${patchwork(21, 0)}'`,
    "r.to.vect -s input=patches output=zones type=area",
    `r.mapcalc 'patches = ${patchwork(63, 40)}' --overwrite`,
    "r.to.vect -s input=patches output=blocks type=area",
    "g.region res=194",
    `r.mapcalc 'rocks = (${patchwork(45, 70)}) % 7'`,
  ];
  const joining = [
    "g.copy vector=sites,out",
    "v.db.addcolumn out columns='zone integer'",
    "v.what.vect map=out column=zone query_map=zones query_column=value",
  ];
  Deno.writeTextFileSync(join(HOME, "join.gis"), joining.join("\n"));
  Deno.writeTextFileSync(join(HOME, "tools.gis"), [`g.region ${BOUNDS}`, ...script].join("\n"));
  maker.run(permanent, "tools.gis", HOME);
  Deno.writeTextFileSync(join(HOME, "tools-ready"), "");
}

/** Map algebra for about `count` × `count` patches with winding edges. */
function patchwork(count: number, phase: number): string {
  const index = (along: string, across: string): string =>
    `int(${along}() / ${(100_000 / count).toFixed(1)} + 1 + ` +
    `0.3 * sin(${across}() * ${count} / 400.0 + ${phase}))`;
  return `${index("x", "y")} + 100 * ${index("y", "x")}`;
}

function* points(count: number, random: () => number): Generator<VectorFeature> {
  for (let value = 0; value < count; value++) {
    yield {
      type: "point",
      x: [100_000 * random()],
      y: [100_000 * random()],
      attributes: { value },
    };
  }
}

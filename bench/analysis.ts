// How the raster analysis and terrain tools grow with ten times the cells, and whether threads change them.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { exists, listFolder } from "../src/base/files.ts";
import { BOUNDS, HOME, prepareInputs, PROJECT } from "./inputs.ts";
import { clear, figures, MAPSET, trial } from "./jobs.ts";
import { grassRunner, markdownTable, swardRunner } from "./runners.ts";

/** Cell sizes for 2.5 and 25 million cells. A name that ends in `#` has a map for each. */
const SIZES = [63, 20] as const;
const CENTRE = "coordinates=50000,50000";

const INPUTS = `r.mapcalc 'land# = float(900 + 300 * sin(x() / 70) * cos(y() / 60) + \
  40 * sin(x() / 11 + y() / 17) * cos(y() / 13) + x() / 500 + rand(0.0, 0.3))' seed=1
r.mapcalc 'kinds# = int(land# / 50)'
r.mapcalc 'shores# = if(abs(land# - 1000) < 3, 1, null())'
r.mapcalc 'light# = int(land#) % 256'`;

/** A number makes the region's cells so many times as large. */
const LINES: readonly (string | [line: string, coarsening: number])[] = [
  "r.neighbors land# output=a,b method=median,stddev size=7",
  "r.series land#,kinds#,light# output=a,b method=median,slope",
  "r.quantile land# percentiles=10,50,90",
  ["r.resample land# output=a", 1.3],
  ["r.resamp.stats -w land# output=a method=median", 3.3],
  ["r.resamp.interp land# output=a method=bicubic", 1.3],
  "r.buffer shores# output=a distances=200,900",
  "r.grow shores# output=a radius=9",
  "r.grow.distance shores# distance=a value=b",
  "r.thin shores# output=a",
  "r.stats.zonal base=kinds# cover=land# method=stddev output=a",
  "r.mode base=kinds# cover=light# output=a",
  "r.clump -d kinds# output=a",
  "r.reclass.area kinds# output=a value=50 mode=lesser method=rmarea",
  "r.rescale land# output=a to=0,255",
  "r.cross kinds#,light# output=a",
  "r.report kinds#,shores# units=h",
  "r.describe light#",
  "r.random land# npoints=1% raster=a seed=1",
  "r.out.xyz land# output=/dev/null",
  "r.composite red=light# green=kinds# blue=land# output=a",
  "r.shade shade=light# color=land# output=a",
  "i.vi red=land# nir=light# output=a",
  `r.circle output=a ${CENTRE} max=40000`,
  "r.relief land# output=a",
  "r.contour land# output=a step=200",
  "r.watershed land# threshold=5000 accumulation=a basin=b memory=400",
  "r.stream.extract land# threshold=5000 stream_raster=a memory=400",
  "r.fill.dir land# output=a direction=b memory=400",
  `r.cost land# output=a start_${CENTRE} memory=400`,
  `r.viewshed land# output=a ${CENTRE} observer_elevation=100 memory=400`,
];

/** Runs the tools whose names are given, or all. */
export async function benchAnalysis(names: readonly string[] = []): Promise<string> {
  const sward = swardRunner(),
    sized = (text: string, size: number) => text.replaceAll("#", `${size}`);
  await prepareInputs(grassRunner() ?? sward);
  for (
    const size of SIZES.filter((size) => !exists(join(PROJECT, `PERMANENT/cell/light${size}`)))
  ) {
    const script = `g.region ${BOUNDS} res=${size}\n${sized(INPUTS, size)}`;
    Deno.writeTextFileSync(join(HOME, "analysis.gis"), script);
    sward.run(join(PROJECT, "PERMANENT"), "analysis.gis", HOME);
  }
  const rows = LINES.flatMap((job) => {
    const [line, coarsening] = typeof job === "string" ? [job, 1] : job, [name] = line.split(" ");
    if (names.length > 0 && !names.includes(name)) return [];
    const run = (size: number) => trial(sward, [`res=${size * coarsening}`, sized(line, size)]);
    const [large, small, onAll] = [run(SIZES[1]), run(SIZES[0]), digestOfMaps()];
    Deno.env.set("SWARD_NPROCS", "1");
    run(SIZES[0]);
    Deno.env.delete("SWARD_NPROCS");
    if (digestOfMaps() !== onAll) throw new Error(`${name} gives other maps on one thread`);
    return [[`\`${name}\``, ...figures(small), ...figures(large)]];
  });
  clear();
  return markdownTable(["Tool", "2.5 million cells: s", "MB", "25 million: s", "MB"], rows);
}

export const ANALYSIS_TOOLS = LINES.map((job) => [job].flat().join(" ").split(" ")[0]);

function digestOfMaps(): string {
  const hash = createHash("sha1");
  const folders = ["cell", "fcell", "vector/a"].map((folder) => join(MAPSET, folder));
  for (const folder of folders) {
    for (const name of listFolder(folder).filter((name) => /^(a|b|coor)$/.test(name))) {
      hash.update(Deno.readFileSync(join(folder, name)));
    }
  }
  return hash.digest("hex");
}

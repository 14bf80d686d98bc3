// Whole commands beside GRASS, and how they grow with ten times the cells.
import { join } from "node:path";
import { isFolder, listFolder, removeIfPresent } from "../src/base/files.ts";
import { createMapset } from "../src/store/project/mapset.ts";
import { BOUNDS, HOME, prepareInputs, PROJECT } from "./inputs.ts";
import {
  grassRunner,
  type Job,
  markdownTable,
  measure,
  type Measurement,
  median,
  type Runner,
  swardRunner,
} from "./runners.ts";
import { prepareToolInputs, TOOL_JOBS } from "./tools.ts";

const VOLUME = "res=250 res3=250 tbres=10";
const PAINT = "output=out use=attr attribute_column=value";

export const JOBS: Readonly<Record<string, Job>> = {
  "areas": ["res=10", `v.to.rast input=parcels ${PAINT}`],
  "lines": ["res=10", `v.to.rast input=tracks ${PAINT}`],
  "slices": [VOLUME, "r3.to.rast input=volume output=out"],
  "surface-vtk": ["res=50", "r.out.vtk input=dem elevation=dem output=out.vtk"],
  "volume-vtk": [VOLUME, "r3.out.vtk input=volume output=out.vtk"],
  "strata-vtk": [
    "res=1000 res3=1000 tbres=20",
    "r3.out.vtk -s input=volume top=dem bottom=bedrock output=out.vtk",
  ],
  "mapcalc": ["res=20", "r.mapcalc 'out = if(dem > 1000, sqrt(dem) * 2 + dem[1,1], dem / 3)'"],
  "mapcalc3": [VOLUME, "r3.mapcalc 'out = volume * 2 + depth()'"],
  "session": ["res=10000", join(HOME, "session.gis")],
  "import": ["res=100", `v.in.ogr -o input=${join(HOME, "parcels.gpkg")} output=out`],
};

export const RUNS = 3;
export const MAPSET = join(PROJECT, "trial");
export const FOLDER = join(HOME, "trial");

export async function compareJobs(names: readonly string[]): Promise<string> {
  const [sward, grass] = [swardRunner(), grassRunner()];
  await prepareInputs(grass ?? sward);
  if (names.some((name) => Object.hasOwn(TOOL_JOBS, name))) await prepareToolInputs(grass ?? sward);
  const rows = names.map((name) => {
    const rounds = Array.from(
      { length: RUNS },
      () => [sward, grass].map((side) => side && trial(side, JOBS[name] ?? TOOL_JOBS[name])),
    );
    const [ours, theirs] = [0, 1].map((side) =>
      rounds[0][side] && summary(rounds.map((round) => round[side]!))
    );
    const stored = theirs && theirs.bytes > 1e5 ? (ours!.bytes / theirs.bytes).toFixed(2) : "";
    const beside = theirs
      ? [...figures(theirs), (theirs.seconds / ours!.seconds).toFixed(1), stored]
      : ["", "", "", ""];
    return [`\`${name}\``, ...figures(ours!), ...beside];
  });
  clear();
  return markdownTable([
    "Job",
    "Sward s",
    "MB",
    "GRASS s",
    "MB",
    "Times as fast",
    "Size stored, to GRASS's",
  ], rows);
}

export async function compareStart(): Promise<string> {
  const [sward, grass] = [swardRunner(), grassRunner()];
  await prepareInputs(grass ?? sward);
  const mapset = join(PROJECT, "PERMANENT");
  const milliseconds = (run: () => Measurement): string =>
    (1000 * median(Array.from({ length: 11 }, () => run().seconds))).toFixed(0);
  return markdownTable(["`MAPSET --exec g.region -p`", "ms"], [
    ["`sward`", milliseconds(() => sward.run(mapset, "g.region -p", HOME))],
    ...grass
      ? [["`grass`", milliseconds(() => measure(`grass ${mapset} --exec g.region -p`, HOME))]]
      : [],
  ]);
}

export async function measureGrowth(): Promise<string> {
  const sward = swardRunner();
  await prepareInputs(grassRunner() ?? sward);
  const row = (label: string, job: (scale: number) => Job, then?: string): string[][] => {
    const [small, large] = [1, 10].map((scale) => {
      const first = trial(sward, job(scale));
      return then ? [first, { ...sward.run(MAPSET, then, FOLDER), bytes: first.bytes }] : [first];
    });
    return small.map((
      _,
      i,
    ) => [
      i ? "reading that file" : label,
      ...figures(small[i]),
      ...figures(large[i]),
      (large[i].bytes / 1e9).toFixed(2),
    ]);
  };
  const finer = (name: string, size: number) => (scale: number): Job => [
    `res=${size / Math.sqrt(scale)}`,
    JOBS[name][1],
  ];
  const rows = [
    ...row("`areas`, 100 million cells", finer("areas", 10)),
    ...row("`lines`, 100 million cells", finer("lines", 10)),
    ...row("`mapcalc`, 25 million cells", finer("mapcalc", 20)),
    ...row(
      "`slices`, 16 million voxels",
      (scale) => [`res=${250 / Math.sqrt(scale)} tbres=10`, JOBS.slices[1]],
    ),
    ...row(
      "`volume-vtk`, 16 million voxels",
      (
        scale,
      ) => [
        `res3=${250 / Math.sqrt(scale)} tbres=10`,
        JOBS["volume-vtk"][1].replace(/output=\S+/, "output=/dev/null"),
      ],
    ),
    ...row(
      "writing 60 million random doubles",
      (scale) => [`res=${12.9 / Math.sqrt(scale)}`, "r.mapcalc 'out = rand(0.0, 1.0)' seed=1"],
      "r.mapcalc 'high = out > 0.999'",
    ),
  ];
  clear();
  return markdownTable(["Job", "s", "MB", "Ten times: s", "MB", "GB stored"], rows);
}

/** One run in a new mapset. */
export function trial(side: Runner, [region, line]: Job): Measurement & { bytes: number } {
  clear();
  Deno.mkdirSync(FOLDER);
  createMapset(MAPSET);
  side.run(MAPSET, `g.region ${BOUNDS} ${region}`, FOLDER);
  return { ...side.run(MAPSET, line, FOLDER), bytes: storedBytes(MAPSET) };
}

export function clear(): void {
  for (const path of [MAPSET, FOLDER]) removeIfPresent(path);
}

function storedBytes(path: string): number {
  if (!isFolder(path)) return Deno.statSync(path).size;
  return listFolder(path).filter((name) => !name.startsWith(".")).reduce(
    (sum, name) => sum + storedBytes(join(path, name)),
    0,
  );
}

function summary(
  trials: readonly (Measurement & { bytes: number })[],
): Measurement & { bytes: number } {
  return {
    seconds: median(trials.map(({ seconds }) => seconds)),
    megabytes: Math.max(...trials.map(({ megabytes }) => megabytes)),
    bytes: trials[0].bytes,
  };
}

export function figures({ seconds, megabytes }: Measurement): string[] {
  return [seconds.toFixed(2), megabytes.toFixed(0)];
}

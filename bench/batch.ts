// What a batch costs for each task and to join, and from that an estimate for a cluster.
//   deno run -A bench/batch.ts            prints the figures
//   deno run -A bench/batch.ts --write    also puts them into docs/batch.md
import { temporary } from "../mod.ts";
import { formatCount } from "../src/base/numbers.ts";
import { MemorySink } from "../src/base/streams.ts";
import { markdownTable, median } from "./runners.ts";

const RUNS = 3;
const SIDE = 6000;
const SMALL_TASKS = 16;
const CLUSTER = { cells: 1e12, nodes: 100, coresEach: 32, tasks: 9600 };

/** In seconds, unless the name says otherwise. */
interface Costs {
  readonly startPerTask: number;
  readonly joinPerTask: number;
  readonly workPerCell: number;
  readonly copyPerCell: number;
  readonly recodePerCell: number;
  readonly bytesPerCell: number;
}

/** Gives Markdown: the measured costs, then the estimate. */
export async function benchBatch(): Promise<string> {
  const costs = await measureCosts();
  return `${measuredTable(costs)}\n\n${estimateTable(costs)}`;
}

/** Everything runs on one core, so that the figures can be multiplied out. */
async function measureCosts(): Promise<Costs> {
  await using gis = await temporary({ stderr: new MemorySink() });
  await gis.exec("export SWARD_NPROCS=1; g.undo limit=0");
  const time = async (script: string, tiles: string) => {
    const runs: { tasks: number; join: number }[] = [];
    for (let run = 0; run < RUNS; run++) {
      const start = performance.now();
      const settings = { input: "-", tiles, overlap: 1, outputs: ["made"], overwrite: true };
      const { seconds: { tasks } } = (await gis.run("g.batch", settings, { input: script }))!;
      // The join's share includes the commit, and the removal of the tasks' mapsets.
      runs.push({ tasks, join: (performance.now() - start) / 1000 - tasks });
    }
    return { tasks: median(runs.map((it) => it.tasks)), join: median(runs.map((it) => it.join)) };
  };

  await gis.exec(`g.region n=${SMALL_TASKS} s=0 w=0 e=8 res=1`);
  const small = await time('r.mapcalc "made = 1"', `${SMALL_TASKS}x1`);
  const [startPerTask, joinPerTask] = [small.tasks / SMALL_TASKS, small.join / SMALL_TASKS];

  await gis.exec(`g.region n=${SIDE} s=0 w=0 e=${SIDE} res=1
    r.mapcalc "dem = float(500 + 80 * sin(x() / 7) * cos(y() / 11) + rand(0.0, 1.0))" seed=1`);
  const slope = "r.slope.aspect dem slope=made";
  const [blocks, strips] = [await time(slope, "2x2"), await time(slope, "4x1")];
  const cells = SIDE * SIDE;
  return {
    startPerTask,
    joinPerTask,
    workPerCell: (strips.tasks - 4 * startPerTask) / cells,
    copyPerCell: strips.join / cells,
    recodePerCell: blocks.join / cells,
    bytesPerCell: Deno.statSync(`${gis.path}/fcell/made`).size / cells,
  };
}

function measuredTable(costs: Costs): string {
  const milliseconds = (seconds: number): string => `${rounded(seconds * 1000)} ms`;
  const rate = (seconds: number): string => `${rounded(1e-6 / seconds)} million cells/s`;
  return markdownTable(["Measured, on one core", "Cost"], [
    [
      "Each task: its process, mapset, one small command and its claim",
      milliseconds(costs.startPerTask),
    ],
    ["Each task's share of the join", milliseconds(costs.joinPerTask)],
    ["`r.slope.aspect` in a task", rate(costs.workPerCell)],
    ["Joining tiles as wide as the region", rate(costs.copyPerCell)],
    ["Joining other tiles", rate(costs.recodePerCell)],
    ["The slope map on disk", `${rounded(costs.bytesPerCell)} bytes a cell`],
  ]);
}

function estimateTable(costs: Costs): string {
  const { cells, nodes, coresEach, tasks } = CLUSTER;
  const work = (cells * costs.workPerCell + tasks * costs.startPerTask) / (nodes * coresEach);
  const bytes = cells * costs.bytesPerCell;
  const join = (perCell: number): string => duration(cells * perCell + tasks * costs.joinPerTask);
  return markdownTable(["Estimate, not measured", "Value"], [
    [`${formatCount(tasks)} tasks on ${nodes} nodes of ${coresEach} cores`, duration(work)],
    ["Writing by the tasks, to keep that pace", `${rounded(bytes / work / 1e9)} GB/s`],
    ["The slope map", `${rounded(bytes / 1e12)} TB`],
    ["Joining tiles as wide as the region", join(costs.copyPerCell)],
    ["Joining other tiles, on one core", join(costs.recodePerCell)],
  ]);
}

function duration(seconds: number): string {
  if (seconds < 120) return `${rounded(seconds)} s`;
  return seconds < 7200 ? `${rounded(seconds / 60)} min` : `${rounded(seconds / 3600)} h`;
}

function rounded(value: number): string {
  return `${Number(value.toPrecision(2))}`;
}

if (import.meta.main) {
  const figures = await benchBatch();
  console.log(figures);
  if (Deno.args.includes("--write")) {
    const page = new URL("../docs/batch.md", import.meta.url);
    const marked = /(?<=<!-- figures -->\n)[^]*(?=<!-- end of figures -->)/;
    Deno.writeTextFileSync(
      page,
      Deno.readTextFileSync(page).replace(marked, () => `\n${figures}\n\n`),
    );
  }
}

import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import type { Sweep, TileCounts } from "../../src/interface/batch_request.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes, exclusive, oneRequired, requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";

const SLURM_OPTIONS = ["partition", "time", "mem", "sbatch"] as const;

export default defineCommand({
  name: "g.batch",
  summary: "Runs a session file once a tile or once a value, on this machine or on Slurm.",
  keywords: ["general", "parallel", "tiles", "cluster", "slurm", "sweep"],
  notes: [
    "Each task runs in a private mapset that sees this mapset's maps and masks. The maps in " +
    "outputs= are brought in only when every task has succeeded, in one step that g.undo takes " +
    "back. Outside a session, the same is: sward batch MAPSET FILE.gis",
    "Tiles give the cells of an untiled run if overlap= covers the neighbours that the commands " +
    "read. Commands whose results depend on the whole region get a warning.",
  ],
  runsOnce: true,
  options: {
    input: { ...standard.fileInput, summary: "Session file to run, or - for standard input" },
    tiles: { summary: "Cut the region into this many tiles, as ROWSxCOLS" },
    overlap: {
      summary: "Cells by which each tile is widened while it is worked on",
      type: "integer",
      range: [0, Infinity],
    },
    each: { summary: "Run once a value, as NAME=a,b,c" },
    each_file: { summary: "Run once for each line of a file, as NAME=FILE" },
    outputs: {
      summary: "Maps to bring in; with each=, $NAME stands for the value",
      multiple: true,
    },
    engine: {
      summary: "Where the tasks run",
      values: { local: "in processes on this machine", slurm: "in a job array" },
      default: "local",
    },
    jobs: {
      summary: "Most tasks at once; one for each core, or on Slurm no limit",
      type: "integer",
      range: [1, Infinity],
    },
    cpus: { summary: "Cores for each task", type: "integer", range: [1, Infinity] },
    retries: {
      summary: "Times to run a failed task again",
      type: "integer",
      range: [0, 100],
      default: 2,
    },
    partition: { summary: "Slurm's partition" },
    time: { summary: "Slurm's time limit for each task, as in 30 or 2:00:00" },
    mem: { summary: "Slurm's memory for each task, as in 4G" },
    sbatch: { summary: 'Further options for sbatch, as in "--account=geo --qos=low"' },
    seed: {
      summary: "Seed for the seeds that tasks choose. Without it, one is chosen and recorded",
      type: "integer",
      advanced: true,
    },
    name: { summary: "What messages call the session file", advanced: true },
  },
  flags: {
    r: "Resume: run only the tasks that an earlier run did not finish",
    n: "Run nothing, and print the tasks or Slurm's script",
    c: { summary: "Only remove what unfinished batches have left", standsAlone: true },
  },
  rules: [
    oneRequired("tiles", "each", "each_file"),
    exclusive("tiles", "each", "each_file"),
    requires("tiles", "outputs"),
    requires("overlap", "tiles"),
    excludes("-c", "input", "tiles", "each", "each_file", "outputs", "-r", "-n"),
  ],
  traits: { runsScript: true },
  examples: [
    {
      summary: "Slope in twelve tiles",
      line: "echo r.slope.aspect elevation.dem slope=steep | " +
        "g.batch input=- tiles=4x3 overlap=1 outputs=steep",
    },
    {
      summary: "A map for each height",
      line: `echo 'r.mapcalc "above_$H = elevation.dem > $H"' | ` +
        "g.batch input=- each=H=1200,1500 outputs='above_$H'",
    },
  ],

  async run({ options, flags }, { files, session, log }) {
    if (flags.c) {
      const count = await session.clearBatches();
      return void log.info(`Removed ${counted(count, "unfinished batch", "unfinished batches")}.`);
    }
    const { input, tiles, each, each_file, partition, time, mem, sbatch } = options;
    const stray = SLURM_OPTIONS.find((name) => options[name] !== undefined);
    if (stray && options.engine !== "slurm") {
      throw new SwardError(`${stray}= goes with engine=slurm.`);
    }
    const readSweep = async (): Promise<Sweep> => {
      const [variable, rest] = each === undefined
        ? assignmentIn(each_file!, "each_file= takes NAME=FILE")
        : assignmentIn(each, "each= takes NAME=a,b,c");
      if (rest === "-" && each === undefined) {
        throw new SwardError("each_file= needs a file: a replay pipes in the session file.");
      }
      const items = each === undefined ? (await files.readText(rest)).split("\n") : rest.split(",");
      return { variable, values: items.map((item) => item.trim()).filter(Boolean) };
    };
    return await session.runBatch({
      scriptFile: input,
      name: options.name ?? (input === "-" ? "stdin" : input),
      split: tiles === undefined ? await readSweep() : tileCountsIn(tiles, options.overlap ?? 0),
      outputs: [...new Set(options.outputs)],
      seed: options.seed,
      slurm: options.engine === "slurm"
        ? { partition, time, memory: mem, extra: sbatch }
        : undefined,
      jobs: options.jobs,
      threads: options.cpus,
      retries: options.retries,
      resumes: flags.r,
      isDryRun: flags.n,
    });
  },
});

function tileCountsIn(text: string, overlap: number): TileCounts {
  const [rows, cols] = /^(\d+) ?[x×] ?(\d+)$/i.exec(text)?.slice(1).map(Number) ?? [];
  if (rows > 0 && cols > 0) return { rows, cols, overlap };
  throw new SwardError(`tiles= takes ROWSxCOLS, as in 4x3, not "${text}".`);
}

function assignmentIn(text: string, syntax: string): [name: string, value: string] {
  const [, name, value] = /^([A-Za-z_]\w*)=(.+)$/s.exec(text) ?? [];
  if (name === undefined) throw new SwardError(`${syntax}, not "${text}".`);
  return [name, value];
}

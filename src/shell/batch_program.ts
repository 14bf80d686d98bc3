// sward batch: g.batch, with options as other programs take them.
import { SwardError } from "../base/errors.ts";
import { Session } from "../session/session.ts";
import { logTo, verbosityFrom } from "../session/settings.ts";
import { findMapset } from "../store/project/mapset.ts";
import { Interpreter } from "./interpreter.ts";
import type { SubcommandArguments } from "./subcommand_arguments.ts";
import type { Terminal } from "./terminal.ts";

const OPTIONS = {
  "--tiles <ROWSxCOLS>": "cut the region into tiles, and run the file once a tile",
  "--overlap <cells>": "widen each tile by this many cells while it is worked on",
  "--each <NAME=a,b,c>": "run the file once a value, with $NAME set",
  "--each-file <NAME=FILE>": "the same, with a value on each line of a file",
  "--outputs <a,b>": "maps to bring into the mapset; with --each, as in 'a_$NAME'",
  "--engine <local|slurm>": "where the tasks run (default: local)",
  "--jobs <count>": "most tasks at once (default: one a core; on Slurm, no limit)",
  "--cpus <count>": "cores for each task",
  "--retries <count>": "times to run a failed task again (default: 2)",
  "--seed <number>": "seed for the seeds that tasks choose",
  "--partition <name>": "Slurm's partition",
  "--time <limit>": "Slurm's time limit for each task, as in 30 or 2:00:00",
  "--mem <size>": "Slurm's memory for each task, as in 4G",
  "--sbatch <option>": "another option for sbatch, as in --sbatch=--account=geo",
};

/** Each with g.batch's word for it. */
const SWITCHES = {
  "--resume": ["-r", "run only the tasks that an earlier run did not finish"],
  "--dry-run": ["-n", "run nothing, and print the tasks and Slurm's script"],
  "--clean": ["-c", "only remove what unfinished batches have left"],
  "--overwrite": ["--overwrite", "replace maps that exist"],
  "--quiet": ["--quiet", "print only warnings and errors"],
};

const NAMES = Object.keys(OPTIONS).map((syntax) => syntax.slice(2).split(" ")[0]);
/** What joins the values of an option that may be repeated. */
const JOINS: Readonly<Record<string, string>> = { outputs: ",", sbatch: " " };

export default async function batchProgram(
  args: readonly string[],
  terminal: Terminal,
): Promise<number> {
  const ownStreams = terminal.surroundings;
  if (args[0] === "--task") {
    const { runBatchTask } = await import("./batch_task.ts");
    await terminal.interruptibly((streams) => runBatchTask(args.slice(1), streams));
    return 0;
  }
  const parsed = (await import("./subcommand_arguments.ts")).parseSubcommand(
    {
      name: "sward batch",
      summary: "Runs a session file once a tile or once a value, on this machine or on Slurm.",
      operands: { "<mapset>": "where the maps are, and go", "[file]": "the session file" },
      options: Object.fromEntries([
        ...Object.entries(OPTIONS).map(([syntax, summary]) => [`${syntax}...`, summary]),
        ...Object.entries(SWITCHES).map(([syntax, [, summary]]) => [syntax, summary]),
        ["-f, --force", "take the mapset even if another session has it"],
      ]),
    },
    args,
    ownStreams.stdout,
  );
  const words = wordsFor(parsed);
  const log = logTo(ownStreams.stderr, verbosityFrom(ownStreams.environment));
  using session = Session.open(findMapset(parsed.operands[0]), log, {
    force: parsed.has("force"),
    supervisor: terminal.watchdog,
  });
  try {
    const shell = new Interpreter(session, ownStreams.folder, { ownStreams });
    await terminal.interruptibly((surroundings) => shell.runWords(words, surroundings));
    return 0;
  } catch (error) {
    if (error instanceof SwardError) error.message = inOwnSpelling(error.message);
    throw error;
  }
}

function wordsFor(parsed: SubcommandArguments): string[] {
  const [, file] = parsed.operands;
  if (file === undefined && !parsed.has("clean")) {
    throw new SwardError("sward batch needs a session file. See sward batch --help.");
  }
  const options = NAMES.flatMap((name) => {
    const values = parsed.list(name);
    if (values.length > 1 && !JOINS[name]) throw new SwardError(`--${name} is given twice.`);
    return values.length ? [`${name.replace("-", "_")}=${values.join(JOINS[name])}`] : [];
  });
  const switches = Object.entries(SWITCHES).filter(([syntax]) => parsed.has(syntax.slice(2)));
  return [
    "g.batch",
    ...file === undefined ? [] : [`input=${file}`],
    ...options,
    ...switches.map(([, [word]]) => word),
  ];
}

/** A complaint about g.batch's options, as one about this program's. Others start with a place. */
function inOwnSpelling(message: string): string {
  if (/^\S+:\d+: |^\d+ of /.test(message)) return message;
  const option = new RegExp(`(?<![\\w"-])(${NAMES.join("|").replace("-", "_")})=(\\w*)`, "g");
  return message.replace(
    option,
    (_, name, value) => `--${name.replace("_", "-")}${value && ` ${value}`}`,
  );
}

// The launcher takes the arguments of `grass`. They are read by hand, as `-c` takes a value only
// when a path follows it, and so that a single command does not wait for a library to load.
import { SwardError } from "../base/errors.ts";
import { isFolder } from "../base/files.ts";
import { nearest, suggest } from "../base/suggest.ts";

export interface Launch {
  action: "run" | "help" | "version";
  create: boolean;
  exitAfterCreating: boolean;
  force: boolean;
  temporary?: "project" | "mapset";
  /** A CRS or a georeferenced file, and a path, as far as they were given. */
  readonly operands: string[];
  /** The words after `--exec`. */
  exec?: string[];
}

const SWITCHES: Readonly<Record<string, Partial<Launch>>> = {
  "-c": { create: true },
  "-e": { exitAfterCreating: true },
  "-f": { force: true },
  "--tmp-project": { temporary: "project" },
  "--tmp-location": { temporary: "project" },
  "--tmp-mapset": { temporary: "mapset" },
  "--text": {},
  "-text": {},
  "-h": { action: "help" },
  "--help": { action: "help" },
  "-v": { action: "version" },
  "--version": { action: "version" },
};

/** Each with the module that runs it. */
export const SUBCOMMANDS: ReadonlyMap<string, string> = new Map([
  ["replay", "./replay_program.ts"],
  ["toolbox", "./toolbox_program.ts"],
  ["batch", "./batch_program.ts"],
  ["demo", "./demo_program.ts"],
  ["--config", "./config_program.ts"],
]);

export const USAGE = `Sward, a scriptable GIS shell for GRASS projects.

Usage:
  sward [PROJECT/MAPSET]                 open the REPL, or run standard input if it is no terminal
  sward -c XY|EPSG:n|GEOFILE [-e] PATH   create a project; -e stops after that
  sward -c [-e] PROJECT/MAPSET           create a mapset
  sward MAPSET --exec COMMAND ARG...     run one command
  sward MAPSET --exec FILE.gis ARG...    run a session file, up to its first error
  sward MAPSET --exec PROGRAM ARG...     run bash, python3... with Sward's commands on its PATH
  sward --tmp-project CRS --exec ...     work in a project that is removed afterwards
  sward --tmp-mapset PROJECT --exec ...  work in a mapset that is removed afterwards
  sward replay FILE.gis [MAPSET]         run a replay file and check its results
  sward toolbox list|check|catalog       inspect the guided tools
  sward batch MAPSET FILE.gis ...        run a session file once a tile, or once a value
  sward demo [FOLDER]                    run the main job on real data
  sward --config [KEY...]                print python_path, path, version and the like

  -f          take over a mapset that another session holds
  --version   print the version
  --help      print this; "sward COMMAND --help" and "sward help WORD" say more
`;

export function parseLaunch(args: readonly string[]): Launch {
  const launch: Launch = {
    action: "run",
    create: false,
    exitAfterCreating: false,
    force: false,
    operands: [],
  };
  if (args[0] === "help" && !isFolder("help")) {
    return { ...launch, action: "help", operands: args.slice(1) };
  }
  for (const [index, arg] of args.entries()) {
    if (arg === "--exec") {
      launch.exec = args.slice(index + 1);
      if (launch.exec.length === 0) {
        throw new SwardError("--exec needs a command, a file or a program.");
      }
      break;
    }
    if (Object.hasOwn(SWITCHES, arg)) Object.assign(launch, SWITCHES[arg]);
    else if (/^-[cef]+$/.test(arg)) {
      for (const letter of arg.slice(1)) Object.assign(launch, SWITCHES[`-${letter}`]);
    } else if (!arg.startsWith("-")) launch.operands.push(arg);
    else if (arg === "--config") throw new SwardError("--config goes first: sward --config KEY...");
    else if (["--gui", "--gtext"].includes(arg)) {
      throw new SwardError(`GRASS's option ${arg} is not supported.`);
    } else {
      refuseSpareOperands(launch);
      const hint = suggest(arg, [...Object.keys(SWITCHES), "--exec"]) || " See sward --help.";
      throw new SwardError(`There is no option ${arg}.${hint}`);
    }
  }
  const { create, temporary, operands, exec, exitAfterCreating } = launch;
  refuseSpareOperands(launch);
  if (operands.length === 0 && (create || temporary)) {
    throw new SwardError(
      `${create ? "-c" : `--tmp-${temporary}`} needs ${
        temporary === "project" ? "a CRS, such as XY" : "a path"
      }.`,
    );
  }
  if (exitAfterCreating && (exec || !create)) {
    throw new SwardError("-e goes with -c, and not with --exec.");
  }
  if (create && temporary) throw new SwardError(`-c cannot be used with --tmp-${temporary}.`);
  return launch;
}

function refuseSpareOperands({ operands, create }: Launch): void {
  const [first] = operands;
  const spare = operands[create ? 2 : 1];
  if (spare === undefined) return;
  const meant = isFolder(first) ? undefined : nearest(first, [...SUBCOMMANDS.keys()]);
  if (meant) throw new SwardError(`There is no "sward ${first}". Did you mean "sward ${meant}"?`);
  throw new SwardError(
    /^[a-z]\w?\.[a-z][\w.]*$/.test(first) && !isFolder(first)
      ? `A command needs a mapset: sward MAPSET --exec ${first} ...`
      : `Did not expect "${spare}". A command goes after --exec.`,
  );
}

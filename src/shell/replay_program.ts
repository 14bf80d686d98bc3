// sward replay
import { pathToFileURL } from "node:url";
import { SwardError } from "../base/errors.ts";
import { counted } from "../base/numbers.ts";
import { dirname, resolve } from "../base/paths.ts";
import type { AnyCommand } from "../interface/command.ts";
import { type TemporaryMapset, temporaryMapset, temporaryProject } from "../session/projects.ts";
import { type Manifest, projectPlanOf } from "../session/replay/manifest.ts";
import { Session } from "../session/session.ts";
import { logTo, verbosityFrom } from "../session/settings.ts";
import { findMapset, isProject } from "../store/project/mapset.ts";
import { readReplay, runReplay } from "./replay.ts";
import { parseSubcommand } from "./subcommand_arguments.ts";
import type { Terminal } from "./terminal.ts";

export default async function replayProgram(
  args: readonly string[],
  terminal: Terminal,
): Promise<number> {
  const ownStreams = terminal.surroundings;
  const parsed = parseSubcommand(
    {
      name: "sward replay",
      summary:
        "Runs a file from g.history, and checks that its inputs and results are as recorded.",
      operands: {
        "<file>": "the replay file",
        "[mapset]": "where to run it; a temporary one if not given",
      },
      options: {
        "--allow-run": "let the file start other programs",
        "--commands <module>...": "a TypeScript module that exports commands of your own",
      },
    },
    args,
    ownStreams.stdout,
  );
  const [fileName, path] = parsed.operands;
  const replay = readReplay(fileName, ownStreams.folder);
  const commands = (await Promise.all(parsed.list("commands").map(commandsIn))).flat();
  const log = logTo(ownStreams.stderr, verbosityFrom(ownStreams.environment));
  if (!path && !replay.manifest.origin) {
    log.warn(`${fileName} names no project, so it runs in an empty one. Give a mapset after it.`);
  }
  const { mapset, folder } = path
    ? { mapset: findMapset(path), folder: undefined }
    : await scratchFor(replay.manifest);
  using _ = folder === undefined ? undefined : terminal.temporary(folder);
  using session = Session.open(mapset, log, { supervisor: terminal.watchdog });
  for (const command of commands) session.registry.add(command);
  const { inputs, results } = await terminal.interruptibly((surroundings) =>
    runReplay(replay, session, surroundings, { allowRun: parsed.has("allow-run"), ownStreams })
  );
  const checked = `${counted(inputs, "input")} and ${counted(results, "result")}`;
  if (inputs + results === 0) log.warn(`${fileName} ran, but it has no digests to check.`);
  else log.info(`The replay matches: ${checked}.`);
  return 0;
}

async function scratchFor(manifest: Manifest): Promise<TemporaryMapset> {
  const map = manifest.inputs.find(({ kind }) => kind !== "file");
  if (!map) return await temporaryProject(projectPlanOf(manifest) ?? "XY");
  const project = dirname(manifest.origin ?? "");
  if (manifest.origin && isProject(project)) return temporaryMapset(project);
  throw new SwardError(
    `The replay reads "${map.name}", and its project is not at ${project}. Name a mapset that ` +
      "can see it: sward replay FILE MAPSET",
  );
}

async function commandsIn(path: string): Promise<AnyCommand[]> {
  const exported = await import(pathToFileURL(resolve(path)).href).catch((error) => {
    throw new SwardError(`Cannot load "${path}": ${error.message}`);
  });
  const commands = Object.values<Partial<AnyCommand>>(exported).filter((it) =>
    it?.options && it.run
  );
  if (commands.length === 0) {
    throw new SwardError(`"${path}" exports no command made with defineCommand.`);
  }
  return commands as AnyCommand[];
}

import { isFolder } from "../base/files.ts";
import { lazy } from "../base/lazy.ts";
import { readText } from "../base/text.ts";
import { GRASS_VERSION, VERSION } from "../base/version.ts";
import { createAt, temporaryMapset, temporaryProject } from "../session/projects.ts";
import { Registry } from "../session/registry.ts";
import { Session } from "../session/session.ts";
import { logTo, verbosityFrom } from "../session/settings.ts";
import { findMapset, type Mapset } from "../store/project/mapset.ts";
import { runAttached, runExec, runScript, shellOn, statusOf } from "./exec.ts";
import { type Launch, parseLaunch, SUBCOMMANDS, USAGE } from "./launch_arguments.ts";
import { Terminal } from "./terminal.ts";

/** Processes that Sward starts for itself. */
const INNER_PROGRAMS = new Map([["--prompt", "./repl/keeper.ts"], [
  "--serve",
  "./serving/worker.ts",
]]);

/** The `sward` program. It gives the exit status. */
export async function launch(args: readonly string[]): Promise<number> {
  const terminal = new Terminal();
  try {
    const module = INNER_PROGRAMS.get(args[0]) ?? SUBCOMMANDS.get(args[0]);
    if (module) {
      return await (await import(new URL(module, import.meta.url).href)).default(
        args.slice(1),
        terminal,
      );
    }
    // The executables on a program's PATH come in this way.
    if (args[0] === "--attached") return await runAttached(args.slice(1), terminal);
    return await runLaunch(parseLaunch(args), terminal);
  } catch (error) {
    const status = statusOf(error, terminal);
    const { lastSignal } = terminal.watchdog;
    if (status && lastSignal && args[0] === "--attached") await terminal.watchdog.raise(lastSignal);
    return status;
  }
}

async function runLaunch(launch: Launch, terminal: Terminal): Promise<number> {
  const { stdout, stderr, environment } = terminal.surroundings;
  const topics = launch.operands.filter((it) => !isFolder(it));
  if (launch.action === "help" && topics.length > 0) {
    const { showHelp } = await lazy<typeof import("./help_topics.ts")>(
      import.meta.resolve("./help_topics.ts"),
    );
    await showHelp(topics, terminal.surroundings, new Registry());
    return 0;
  }
  if (launch.action !== "run") {
    stdout.write(
      launch.action === "help" ? USAGE : `Sward ${VERSION} (follows GRASS ${GRASS_VERSION})\n`,
    );
    return 0;
  }
  const log = logTo(stderr, verbosityFrom(environment));
  const { mapset, folder } = await chooseMapset(launch, terminal);
  if (launch.create) log.info(`Created ${mapset.path}.`);
  if (launch.exitAfterCreating) return 0;
  using _ = folder === undefined ? undefined : terminal.temporary(folder);
  const { force, temporary, exec } = launch;
  if (!exec && Deno.stdin.isTerminal()) {
    const { keepPrompt } = await lazy<typeof import("./repl/keeper.ts")>(
      import.meta.resolve("./repl/keeper.ts"),
    );
    return await keepPrompt({
      mapsetPath: mapset.path,
      folder: Deno.cwd(),
      force,
      remember: !temporary,
    });
  }
  using session = Session.open(mapset, log, { force, supervisor: terminal.watchdog });
  const shell = shellOn(session, terminal);
  // A script may start a session of its own in another mapset.
  if (environment("GISRC")) terminal.watchdog.subject = exec?.[0];
  if (exec) return await runExec(exec, shell, terminal);
  return await runScript(() => readText(Deno.stdin), "stdin", shell, terminal);
}

async function chooseMapset(
  { create, temporary, operands, exec }: Launch,
  terminal: Terminal,
): Promise<{ mapset: Mapset; folder?: string }> {
  const path = operands.at(-1);
  if (path === undefined) {
    const mayAsk = !exec && Deno.stdin.isTerminal();
    return {
      mapset: await (await lazy<typeof import("./last_mapset.ts")>(
        import.meta.resolve("./last_mapset.ts"),
      )).lastOrChosenMapset(terminal, mayAsk),
    };
  }
  if (temporary) {
    return temporary === "project" ? await temporaryProject(path) : temporaryMapset(path);
  }
  return { mapset: create ? await createAt(path, operands.at(-2)) : findMapset(path) };
}

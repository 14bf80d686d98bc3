import { explain, InterruptedError, SwardError } from "../base/errors.ts";
import { isFile, isFolder } from "../base/files.ts";
import { lazy } from "../base/lazy.ts";
import { explainExhaustion } from "../base/memory.ts";
import { decodeText, readText } from "../base/text.ts";
import { GRASS_VERSION, VERSION } from "../base/version.ts";
import { createAt, temporaryMapset, temporaryProject } from "../session/projects.ts";
import { Registry } from "../session/registry.ts";
import { Session } from "../session/session.ts";
import { logTo, verbosityFrom } from "../session/settings.ts";
import { findMapset, type Mapset } from "../store/project/mapset.ts";
import { Interpreter } from "./interpreter.ts";
import { type Launch, parseLaunch, SUBCOMMANDS, USAGE } from "./launch_arguments.ts";
import { Exit } from "./shell.ts";
import { Terminal } from "./terminal.ts";

/** A program of its own after `sward`, such as `sward replay`. It gives the exit status. */
export type Subcommand = (args: readonly string[], terminal: Terminal) => Promise<number>;

/** The `sward` program. It gives the exit status. */
export async function launch(args: readonly string[]): Promise<number> {
  const terminal = new Terminal();
  try {
    const module = args[0] === "--prompt" ? "./repl/keeper.ts" : SUBCOMMANDS.get(args[0]);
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
    if (error instanceof Exit) return error.status;
    // The reader has all that it wants, as with `| head`.
    if (error instanceof Deno.errors.BrokenPipe) return 0;
    terminal.report(explainExhaustion(explain(error)));
    const { lastSignal } = terminal.watchdog;
    if (lastSignal && args[0] === "--attached") await terminal.watchdog.raise(lastSignal);
    return 1;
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

async function runScript(
  read: () => string,
  name: string,
  shell: Interpreter,
  terminal: Terminal,
): Promise<number> {
  await terminal.interruptibly(async (surroundings) => {
    await terminal.watchdog.startThread();
    if (surroundings.signal?.aborted) throw new InterruptedError();
    await shell.runScript(read(), surroundings, name);
  });
  return 0;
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

async function runAttached(words: readonly string[], terminal: Terminal): Promise<number> {
  const gisrc = Deno.env.get("GISRC");
  if (!gisrc) throw new SwardError("GISRC is not set. Run this under: sward MAPSET --exec PROGRAM");
  terminal.watchdog.subject = words[0];
  using session = Session.attach(gisrc);
  return await runExec(words, shellOn(session, terminal), terminal);
}

function shellOn(session: Session, { surroundings }: Terminal): Interpreter {
  return new Interpreter(session, surroundings.folder, { ownStreams: surroundings });
}

async function runExec(
  words: readonly string[],
  shell: Interpreter,
  terminal: Terminal,
): Promise<number> {
  const [name] = words;
  if (/\.gis$/i.test(name)) {
    if (!isFile(name)) throw new SwardError(`There is no session file "${name}".`);
    words.forEach((word, index) => shell.variables.set(`${index}`, word));
    return await runScript(() => decodeText(Deno.readFileSync(name)), name, shell, terminal);
  }
  try {
    await terminal.interruptibly((surroundings) => shell.runWords(words, surroundings));
    return 0;
  } catch (error) {
    // A program has said why it failed, and its caller wants its own status.
    if (error instanceof SwardError && "status" in error) return Number(error.status);
    throw error;
  }
}

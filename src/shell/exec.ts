// Running what follows `--exec`, or one command of a program, to an exit status.
import { explain, InterruptedError, SwardError } from "../base/errors.ts";
import { isFile } from "../base/files.ts";
import { explainExhaustion } from "../base/memory.ts";
import { decodeText } from "../base/text.ts";
import { TOOL_NAME } from "../grass/installation.ts";
import { Session } from "../session/session.ts";
import { Interpreter } from "./interpreter.ts";
import { Exit } from "./shell.ts";
import type { Terminal } from "./terminal.ts";

/** Reports what has ended a run, if that is an error. */
export function statusOf(error: unknown, terminal: Terminal): number {
  if (error instanceof Exit) return error.status;
  // The reader has all that it wants, as with `| head`.
  if (error instanceof Deno.errors.BrokenPipe) return 0;
  terminal.report(explainExhaustion(explain(error)));
  return 1;
}

export async function runAttached(words: readonly string[], terminal: Terminal): Promise<number> {
  const gisrc = Deno.env.get("GISRC");
  if (!gisrc) throw new SwardError("GISRC is not set. Run this under: sward MAPSET --exec PROGRAM");
  terminal.watchdog.subject = words[0];
  using session = Session.attach(gisrc);
  // As a program, it would be found on the PATH, and lead here again.
  const { registry } = session, { environment } = terminal.surroundings;
  if (TOOL_NAME.test(words[0]) && !registry.has(words[0], environment)) {
    throw await registry.notFound(words[0], environment);
  }
  return await runExec(words, shellOn(session, terminal), terminal);
}

export function shellOn(session: Session, { surroundings }: Terminal): Interpreter {
  return new Interpreter(session, surroundings.folder, { ownStreams: surroundings });
}

export async function runExec(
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

export async function runScript(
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

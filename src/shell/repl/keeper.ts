// The prompt runs in a process of its own. When Ctrl-C cannot stop a command, as in long SQL, that
// process ends, and the one that keeps it starts another where it left off.
import { exists, readJson, removeIfPresent } from "../../base/files.ts";
import { selfCommand } from "../../session/self_command.ts";
import { Session } from "../../session/session.ts";
import { logTo, verbosityFrom } from "../../session/settings.ts";
import { findMapset } from "../../store/project/mapset.ts";
import { Interpreter } from "../interpreter.ts";
import type { Terminal } from "../terminal.ts";
import type { SavedVariables } from "../variables.ts";
import { SIGNALS } from "../watchdog_state.ts";

/** All of a session that is not in its mapset. */
export interface PromptState {
  readonly mapsetPath: string;
  readonly folder: string;
  readonly force: boolean;
  /** Whether a bare `sward` opens this mapset next time. */
  readonly remember: boolean;
  /** Present once the prompt has been shown. */
  readonly variables?: { readonly shell: SavedVariables; readonly session: [string, string][] };
}

export async function keepPrompt(first: PromptState): Promise<number> {
  using cleanup = new DisposableStack();
  const home = cleanup.adopt(Deno.makeTempDirSync({ prefix: "sward-" }), removeIfPresent);
  Deno.writeTextFileSync(`${home}/state`, JSON.stringify(first));
  const [program, ...start] = selfCommand();
  let child: Deno.ChildProcess;
  for (const signal of SIGNALS) {
    const passOn = (): void => {
      try {
        // The terminal gives Ctrl-C to both.
        if (signal !== "SIGINT") child.kill(signal);
      } catch {
        // It has just ended.
      }
    };
    Deno.addSignalListener(signal, passOn);
    cleanup.defer(() => Deno.removeSignalListener(signal, passOn));
  }
  for (;;) {
    child = new Deno.Command(program, { args: [...start, "--prompt", home] }).spawn();
    const { code, signal } = await child.status;
    if (signal) restoreTerminal();
    // A further Ctrl-C may end the next prompt before it can listen.
    if (signal !== "SIGINT" && !exists(`${home}/restart`)) return signal ? 1 : code;
    removeIfPresent(`${home}/restart`);
  }
}

/** The prompt's own process. */
export default async function runKeptPrompt(
  [home]: readonly string[],
  terminal: Terminal,
): Promise<number> {
  const { surroundings, watchdog } = terminal;
  await watchdog.serve(Deno.ppid, `${home}/restart`);
  const { mapsetPath, folder, force, remember, variables } = readJson(
    `${home}/state`,
  ) as PromptState;
  const log = logTo(surroundings.stderr, verbosityFrom(surroundings.environment));
  using session = Session.open(findMapset(mapsetPath), log, { force, supervisor: watchdog });
  const shell = new Interpreter(session, folder, { ownStreams: surroundings });
  session.variables = new Map(variables?.session);
  if (variables) shell.variables.restore(variables.shell);
  const save = (): void => {
    const state: PromptState = {
      ...{ mapsetPath: session.mapset.path, folder: shell.folder, force: false, remember },
      variables: { shell: shell.variables.save(), session: [...session.variables] },
    };
    try {
      Deno.writeTextFileSync(`${home}/draft`, JSON.stringify(state));
      Deno.renameSync(`${home}/draft`, `${home}/state`);
    } catch {
      // The session can go on, as on a full disk.
    }
  };
  const { runRepl } = await import("./repl.ts");
  return await runRepl(shell, terminal, { remember, greets: !variables, beforeCommand: save });
}

/** A process that is killed at the prompt leaves the terminal without echo. */
function restoreTerminal(): void {
  try {
    new Deno.Command("stty", { args: ["sane"], stdin: "inherit" }).outputSync();
  } catch {
    // There is no stty, or no terminal any more.
  }
}

import type { Interpreter } from "./interpreter.ts";
import type { Terminal } from "./terminal.ts";

export function runRepl(
  _shell: Interpreter,
  _terminal: Terminal,
  _settings: { remember: boolean },
): Promise<number> {
  return Promise.resolve(0);
}

import assert from "node:assert/strict";
import { stripVTControlCharacters } from "node:util";
import { selfCommand } from "../../src/session/self_command.ts";

export const KEYS = {
  enter: "\r",
  tab: "\t",
  up: "\x1b[A",
  down: "\x1b[B",
  ctrlC: "\x03",
  ctrlD: "\x04",
  ctrlR: "\x12",
  ctrlU: "\x15",
};

const HAS_PYTHON = (() => {
  try {
    return new Deno.Command("python3", { args: ["-c", "import pty"] }).outputSync().success;
  } catch {
    return false;
  }
})();

/** Deno cannot open a pseudo-terminal, so such a test is skipped without Python. CI installs it. */
export function terminalTest(name, run) {
  Deno.test(name, { ignore: !HAS_PYTHON }, run);
}

const PATIENCE_MILLISECONDS = 60_000;

/** `sward` in a real pseudo-terminal, with `folder` as its working folder and its home. */
export function inTerminal(args, folder, env = {}) {
  const child = new Deno.Command("python3", {
    args: [`${import.meta.dirname}/terminal.py`, ...selfCommand(), ...args],
    cwd: folder,
    env: { XDG_STATE_HOME: `${folder}/state`, TERM: "xterm-256color", ...env },
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const [keyboard, screen] = [
    child.stdin.getWriter(),
    child.stdout.pipeThrough(new TextDecoderStream()).getReader(),
  ];
  let unread = "";
  return {
    type: (keys) => keyboard.write(new TextEncoder().encode(keys)),
    /** Waits until the pattern is shown, and gives all that was shown up to its end. */
    async expect(pattern) {
      const timer = setTimeout(() => screen.cancel(), PATIENCE_MILLISECONDS);
      try {
        for (;;) {
          const text = stripVTControlCharacters(unread).replaceAll("\r", "");
          const match = pattern.exec(text);
          if (match) {
            unread = text.slice(match.index + match[0].length);
            return text.slice(0, match.index + match[0].length);
          }
          const { value, done } = await screen.read();
          assert.ok(!done, `Expected ${pattern}, but the terminal showed:\n${text}`);
          unread += value;
        }
      } finally {
        clearTimeout(timer);
      }
    },
    /** Waits for the program to end, and gives its status. */
    async status() {
      while (!(await screen.read()).done);
      return (await child.status).code;
    },
    async [Symbol.asyncDispose]() {
      await keyboard.close().catch(() => {});
      await this.status();
    },
  };
}

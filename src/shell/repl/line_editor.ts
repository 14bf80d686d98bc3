// One line from the terminal. `node:readline` edits it, but the keys are read here: that way nothing
// is read while a command or another program runs, and each pasted line gets its own prompt.
import { createInterface, type Interface } from "node:readline";
import { PassThrough, Writable } from "node:stream";
import { Keyboard, writeToTerminal } from "../keyboard.ts";
import { HistorySearch } from "./history_search.ts";

export type Completer = (
  textBeforeCursor: string,
) => Promise<[candidates: string[], fragment: string]>;

export interface LineSettings {
  /** Newest first. */
  readonly history?: readonly string[];
  readonly complete?: Completer;
}

export type PromptInput = { readonly line: string } | "interrupt" | "end";

const [CTRL_C, CTRL_D, CTRL_R, CTRL_Z] = ["\x03", "\x04", "\x12", "\x1a"];

export class LineEditor {
  readonly #keyboard = new Keyboard();

  /** Forgets the rest of what was pasted, and says whether there was any. */
  dropPending(): boolean {
    const hadLines = /\S.*[\r\n]/.test(this.#keyboard.pending);
    this.#keyboard.pending = "";
    return hadLines;
  }

  async read(prompt: string, { history = [], complete }: LineSettings = {}): Promise<PromptInput> {
    const input = new PassThrough();
    const output = Object.defineProperty(new Writable({ write: writeToTerminal }), "columns", {
      get: () => Deno.consoleSize().columns || 80,
    });
    let completing = Promise.resolve();
    const editor = createInterface({
      ...{
        input,
        output,
        prompt,
        terminal: true,
        history: [...history],
        historySize: history.length + 1,
      },
      completer: (text: string, done: (error: null, found: [string[], string]) => void) => {
        completing = (complete?.(text) ?? Promise.reject()).catch(() => undefined).then((found) =>
          done(null, found ?? [[], ""])
        );
      },
    });
    Deno.stdin.setRaw(true);
    try {
      editor.prompt();
      return await this.#edit(editor, new HistorySearch(editor, history, prompt), async (key) => {
        input.write(key);
        await new Promise((resolve) => setImmediate(resolve));
        await completing;
      });
    } finally {
      editor.close();
      Deno.stdin.setRaw(false);
    }
  }

  async #edit(
    editor: Interface,
    search: HistorySearch,
    press: (key: string) => Promise<void>,
  ): Promise<PromptInput> {
    for (;;) {
      const key = await this.#keyboard.next();
      if (key !== undefined && (key === CTRL_R || search.isActive) && search.press(key)) continue;
      const isEnd = key === undefined || (key === CTRL_D && editor.line === "");
      if (isEnd || key === CTRL_C || /^[\r\n]/.test(key)) {
        const { line } = editor;
        editor.write("", { name: "end" });
        writeToTerminal(key === CTRL_C ? "^C\r\n" : "\r\n");
        return isEnd ? "end" : key === CTRL_C ? "interrupt" : { line };
      }
      // A tab with a line end close behind it was pasted, and asks for no completion.
      if (
        key === "\t" && /[\r\n]/.test(this.#keyboard.pending) &&
        !/^\t*[\r\n]/.test(this.#keyboard.pending)
      ) {
        editor.write("\t");
      } else if (key !== CTRL_Z) await press(key);
    }
  }
}

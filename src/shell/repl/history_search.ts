import type { Interface } from "node:readline";

const [CTRL_G, CTRL_R, BACKSPACE, CTRL_H] = ["\x07", "\x12", "\x7f", "\b"];

/** Ctrl-R: finds earlier lines that hold what is typed. */
export class HistorySearch {
  isActive = false;
  #query = "";
  #index = 0;
  #before = "";

  constructor(
    private readonly editor: Interface,
    private readonly history: readonly string[],
    private readonly prompt: string,
  ) {}

  /** Whether the search used the key. Any that it does not use ends it, with the match kept. */
  press(key: string): boolean {
    let from = this.#index;
    if (!this.isActive) {
      [this.isActive, this.#query, this.#before, from] = [true, "", this.editor.line, 0];
    } else if (key === CTRL_R) from++;
    else if (key === BACKSPACE || key === CTRL_H) {
      [this.#query, from] = [this.#query.slice(0, -1), 0];
    } else if (key >= " ") this.#query += key;
    else {
      this.isActive = false;
      this.#show(this.prompt, key === CTRL_G ? this.#before : this.editor.line);
      return key === CTRL_G;
    }
    const query = this.#query;
    const found = query
      ? this.history.findIndex((line, index) => index >= from && line.includes(query))
      : -1;
    if (found >= 0 || !query) this.#index = Math.max(0, found);
    const label = found < 0 && query ? "no more" : "search";
    this.#show(`(${label}: ${query}) `, found < 0 ? this.editor.line : this.history[found]);
    return true;
  }

  #show(prompt: string, line: string): void {
    this.editor.setPrompt(prompt);
    this.editor.write("", { name: "end" });
    this.editor.write("", { ctrl: true, name: "u" });
    this.editor.write(line);
  }
}

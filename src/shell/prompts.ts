// The only file that knows the prompt library. It edits and redraws the line; the keys are read here.
import { PassThrough, Writable } from "node:stream";
import { styleText } from "node:util";
import { TextPrompt } from "npm:@clack/core@1.6.0";
import { limitOptions } from "npm:@clack/prompts@1.9.0";
import { InterruptedError } from "../base/errors.ts";
import { type Choice, ComboBox, matching, type Question } from "./forms/combo_box.ts";
import { Keyboard, writeToTerminal } from "./keyboard.ts";

const MAX_ROWS = 14;
const [ENTER, TAB, ESCAPE, CTRL_C, CTRL_D, CTRL_Z] = ["\r", "\t", "\x1b", "\x03", "\x04", "\x1a"];
const [TO_END, CLEAR_LINE] = ["\x05", "\x05\x15"];
const MOVES: Readonly<Record<string, number>> = {
  "\x1b[A": -1,
  "\x1bOA": -1,
  "\x10": -1,
  "\x1b[B": 1,
  "\x1bOB": 1,
  "\x0e": 1,
  "\x1b[5~": -10,
  "\x1b[6~": 10,
};

type Style = Parameters<typeof styleText>[0];

/** Asks questions at the terminal. Keys that are typed ahead wait for the next one. */
export class Prompter {
  readonly #keyboard = new Keyboard();
  readonly #output = Object.defineProperties(new Writable({ write: writeToTerminal }), {
    columns: { get: () => Deno.consoleSize().columns || 80 },
    rows: { get: () => Deno.consoleSize().rows || 24 },
  });

  constructor(private readonly signal?: AbortSignal) {}

  open(title: string, subtitle: string): void {
    const lines = [paint("bold", title), ...wrapped(printable(subtitle), textWidth())];
    writeToTerminal(lines.map((it, i) => `${paint("gray", i ? "│" : "┌")}  ${it}\n`).join(""));
  }

  close(text: string): void {
    writeToTerminal(`${paint("gray", "└")}  ${paint("bold", text)}\n`);
  }

  /** The answer, or undefined after Escape. Ctrl-C interrupts. */
  async ask(question: Question): Promise<string[] | undefined> {
    const box = new ComboBox(question);
    const [input, output] = [new PassThrough(), this.#output];
    const prompt: TextPrompt = new TextPrompt({
      input,
      output,
      initialValue: question.typed,
      render: () => prompt.state === "cancel" ? "" : this.#frame(box, prompt.userInputWithCursor),
    });
    const press = async (keys: string): Promise<void> => {
      input.write(keys);
      await new Promise((resolve) => setImmediate(resolve));
    };
    Deno.stdin.setRaw(true);
    const ended = prompt.prompt();
    let values: string[] | undefined;
    try {
      values = await this.#edit(box, async (keys) => {
        await press(keys);
        box.type(prompt.userInput);
        output.emit("resize");
      });
    } finally {
      // Cancelling wipes the question, and leaves the cursor a line too low.
      await press(CTRL_C);
      await ended;
      writeToTerminal("\x1b[A\r\x1b[J");
      Deno.stdin.setRaw(false);
    }
    const trace = values && question.trace?.(values);
    if (trace !== undefined) {
      const title = paint("dim", `${question.title}:`);
      writeToTerminal(`${paint("green", "◇")}  ${title} ${printable(trace)}\n`);
    }
    return values;
  }

  async #edit(
    box: ComboBox,
    press: (keys: string) => Promise<void>,
  ): Promise<string[] | undefined> {
    for (;;) {
      const key = await this.#nextKey();
      const { focused } = box;
      if (key === undefined || key === CTRL_C || (key === CTRL_D && box.typed === "")) {
        throw new InterruptedError();
      }
      if (key === ESCAPE) return undefined;
      const isTick = box.takesSeveral && (key === TAB || key === " ");
      if (Object.hasOwn(MOVES, key)) box.move(MOVES[key]);
      else if (focused?.isStep && (key === ENTER || key === TAB)) {
        await press(CLEAR_LINE + focused.value);
      } else if (key === ENTER) {
        if (box.canSubmit) return box.values;
        box.hasTried = true;
      } else if (isTick) {
        box.tick();
        if (box.typed) await press(CLEAR_LINE + box.typed.replace(/[^/]*$/, ""));
      } else if (key === TAB) {
        if (focused && box.question.trace) await press(CLEAR_LINE + focused.value);
      } else if (key !== CTRL_Z) await press(key);
      await press(key === TAB ? TO_END : "");
    }
  }

  /** One key at a time, so that a pasted space acts as a typed one. */
  async #nextKey(): Promise<string | undefined> {
    const { signal } = this;
    if (signal?.aborted) return undefined;
    const { promise: aborted, resolve } = Promise.withResolvers<undefined>();
    const stop = (): void => resolve(undefined);
    signal?.addEventListener("abort", stop);
    const key = await Promise.race([this.#keyboard.next(), aborted]);
    signal?.removeEventListener("abort", stop);
    if (key === undefined || /^[\r\n]/.test(key)) return key && ENTER;
    const [first = key] = /^ |^[^ ]+/.exec(key) ?? [];
    this.#keyboard.pending = key.slice(first.length) + this.#keyboard.pending;
    return first;
  }

  #frame(box: ComboBox, line: string): string {
    const { question, rows, cursor, verdict: { problem, warning } } = box;
    const width = textWidth();
    const isFaulted = problem && (box.hasTried || box.values.length > 0);
    const colour = isFaulted ? "yellow" : "cyan";
    const remark = isFaulted ? problem : box.canSubmit || problem ? warning : "Nothing matches.";
    const labelWidth = Math.min(
      Math.floor(0.6 * width),
      rows.reduce((most, it) => Math.max(most, it.hint ? it.label.length : 0), 0),
    );
    const { label = "", hint = "" } = box.focused ?? {};
    const isHintCut = Math.max(labelWidth, label.length) + hint.length + 6 > width;
    const above = [
      ...wrapped(question.title, width),
      ...(question.notes ?? []).flatMap((it) => wrapped(it, width)).map((it) => paint("dim", it)),
      `${paint(colour, "›")} ${line}`,
    ];
    const below = [
      ...wrapped(isHintCut ? hint : "", width).slice(0, 3).map((it) => paint("dim", it)),
      ...box.ticked.length
        ? [paint("green", clipped(`Chosen: ${box.ticked.join(",")}`, width))]
        : [],
      ...wrapped(remark ?? "", width).map((it) => paint("yellow", it)),
      paint("dim", keysFor(box, width)),
    ];
    const list = limitOptions({
      cursor,
      options: [...rows],
      output: this.#output,
      maxItems: MAX_ROWS,
      rowPadding: above.length + below.length + 1,
      style: (row, isFocused) => {
        const label = row.hint ? row.label.padEnd(labelWidth) : row.label;
        return rowText(box, { ...row, label }, isFocused, width);
      },
    });
    return [...above, ...list, ...below].map((text, i, { length }) =>
      `${paint(colour, i === 0 ? "◆" : i === length - 1 ? "└" : "│")}  ${text}`
    ).join("\n");
  }
}

export async function askChoice(title: string, choices: readonly Choice[]): Promise<string> {
  const trace = ([value]: readonly string[]): string =>
    choices.find((choice) => choice.value === value)!.label;
  return await askOnce({ title, choices: (typed) => matching(choices, typed), trace });
}

export async function askText(title: string, { initial = "" } = {}): Promise<string> {
  return await askOnce({ title, typed: initial, trace: (values) => values.join() });
}

async function askOnce(question: Question): Promise<string> {
  const values = await new Prompter().ask({ ...question, escape: "leave" });
  if (!values) throw new InterruptedError();
  return values.join();
}

function rowText(box: ComboBox, row: Choice, isFocused: boolean, width: number): string {
  const isTicked = box.ticked.includes(row.value);
  const tick = !box.takesSeveral ? "" : row.isStep || !row.value ? "  " : isTicked ? "◼ " : "◻ ";
  const label = clipped(`${isFocused ? "❯" : " "} ${tick}${row.label}`, width);
  const room = width - [...label].length - 2;
  const hint = row.hint && room > 3 ? `  ${paint("dim", clipped(row.hint, room))}` : "";
  return (isFocused ? paint(["cyan", "bold"], label) : label) + hint;
}

/** The most obvious keys are left out where the line is short. */
function keysFor(
  { question: { choices, escape = "back" }, takesSeveral }: ComboBox,
  width: number,
): string {
  const keys = [
    ...choices ? ["↑↓ move", "type to search"] : [],
    ...takesSeveral ? ["Space ticks"] : [],
    "Enter takes",
    `Esc ${escape}`,
  ];
  while (keys.length > 1 && keys.join(" · ").length > width) keys.shift();
  return keys.join(" · ");
}

function textWidth(): number {
  return Math.max(10, (Deno.consoleSize().columns || 80) - 4);
}

function paint(style: Style, text: string): string {
  const plain = printable(text);
  return Deno.noColor ? plain : styleText(style, plain, { validateStream: false });
}

/** Names and attributes come from files, and must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

function clipped(text: string, width: number): string {
  const letters = [...printable(text.slice(0, 4 * width))];
  return letters.length > width ? `${letters.slice(0, width - 1).join("")}…` : letters.join("");
}

function wrapped(text: string, width: number): string[] {
  return text.match(new RegExp(String.raw`\S.{0,${width - 1}}(?=\s|$)|\S{1,${width}}`, "g")) ?? [];
}

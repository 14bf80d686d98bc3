// The process's streams and signals, as a command at the terminal needs them.
import { InterruptedError, isSystemError, SwardError } from "../base/errors.ts";
import { removeIfPresent } from "../base/files.ts";
import { lazy } from "../base/lazy.ts";
import { hideInMessage } from "../base/secrets.ts";
import { type Sink, type Source, sourceOf } from "../base/streams.ts";
import { VERSION } from "../base/version.ts";
import { processSurroundings, type Surroundings } from "../session/surroundings.ts";
import type { LineEditor } from "./repl/line_editor.ts";
import { Watchdog } from "./watchdog.ts";

const MILLISECONDS_BEFORE_BAR = 400;
const MILLISECONDS_BETWEEN_BARS = 100;
const BAR_WIDTH = 30;

/** The process's streams, with a progress bar that shows on a terminal only and clears itself. */
export class Terminal {
  readonly surroundings: Surroundings;
  readonly #stderr: Sink;
  #editor?: LineEditor;
  #nextBar?: number;
  #isBarShown = false;

  /** The arguments are for a worker, whose streams are its client's. */
  constructor(
    readonly watchdog: Watchdog = new Watchdog(),
    plain: Surroundings = processSurroundings(),
    showsProgress: boolean = Deno.stderr.isTerminal(),
  ) {
    this.#stderr = {
      write(data) {
        try {
          plain.stderr.write(data);
        } catch (error) {
          // Work does not stop because nobody reads its messages.
          if (!isSystemError(error)) throw error;
        }
      },
    };
    const clearing = (sink: Sink): Sink => ({
      write: (data) => {
        this.#clearBar();
        sink.write(data);
      },
    });
    this.surroundings = {
      ...plain,
      stdin: () => Deno.stdin.isTerminal() ? this.#readTyped() : plain.stdin(),
      stdout: clearing(plain.stdout),
      stderr: clearing(this.#stderr),
      onProgress: showsProgress ? (fraction, name) => this.#showBar(fraction, name) : undefined,
    };
  }

  /** Runs `action` with a signal that Ctrl-C, a hang-up or `kill` aborts. */
  async interruptibly<T>(action: (surroundings: Surroundings) => Promise<T>): Promise<T> {
    const { surroundings, watchdog: supervisor } = this;
    try {
      return await supervisor.watch((signal) => action({ ...surroundings, signal, supervisor }));
    } finally {
      this.#clearBar();
      this.#nextBar = undefined;
    }
  }

  /** A user's mistake gets its message. Anything else is a bug, and gets its stack too. */
  report(error: unknown): void {
    const { stderr } = this.surroundings;
    if (error instanceof SwardError) {
      return stderr.write(`ERROR: ${hideInMessage(error.message)}\n`);
    }
    const details = hideInMessage(`${error instanceof Error ? error.stack : error}`);
    stderr.write(`ERROR: This is a bug in Sward ${VERSION}. Please report it with:\n${details}\n`);
  }

  /** Has a folder removed when the result is disposed, or if the process must end before that. */
  temporary(folder: string): Disposable {
    const stack = new DisposableStack();
    stack.use(this.watchdog.removeAtForcedEnd(folder));
    stack.defer(() => removeIfPresent(folder));
    return stack;
  }

  async lineEditor(): Promise<LineEditor> {
    return this.#editor ??= new (await lazy<typeof import("./repl/line_editor.ts")>(
      import.meta.resolve("./repl/line_editor.ts"),
    )).LineEditor();
  }

  async #readTyped(): Promise<Source> {
    this.surroundings.stderr.write(
      "Type the input, and end it with Ctrl-D or a line that says end.\n",
    );
    const editor = await this.lineEditor();
    for (let text = "";;) {
      const typed = await editor.read("input> ");
      if (typed === "interrupt") throw new InterruptedError();
      if (typed === "end" || typed.line.trim() === "end") return sourceOf(text);
      text += `${typed.line}\n`;
    }
  }

  #showBar(fraction: number, name: string): void {
    const now = performance.now();
    if (fraction >= 1) {
      this.#nextBar = undefined;
      return this.#clearBar();
    }
    if (now < (this.#nextBar ??= now + MILLISECONDS_BEFORE_BAR)) return;
    this.#nextBar = now + MILLISECONDS_BETWEEN_BARS;
    const bar = "█".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    this.#stderr.write(`\r${name} ${bar} ${Math.floor(fraction * 100)}%\x1b[K`);
    this.#isBarShown = true;
  }

  #clearBar(): void {
    if (this.#isBarShown) this.#stderr.write("\r\x1b[K");
    this.#isBarShown = false;
  }
}

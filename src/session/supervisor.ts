import { InterruptedError } from "../base/errors.ts";
import { counted } from "../base/numbers.ts";

const MAX_LINE_LENGTH = 120;

/** Follows the commands of one run, which a signal may end, to say then what they have changed. */
export class Supervisor {
  /** Names the run if it is one part of a script, whose other commands it cannot speak for. */
  subject?: string;
  #commits = 0;
  #lastLine = "";

  get interruption(): string {
    if (this.subject === undefined) return `Interrupted. ${this.effect}`;
    return this.#commits === 0
      ? `${this.subject} was interrupted, and has changed nothing.`
      : `${this.subject} was interrupted. ${this.effect}`;
  }

  /** What the run has changed so far, as a sentence. */
  protected get effect(): string {
    const { subject } = this;
    if (this.#commits === 0) {
      return subject === undefined ? "Nothing was changed." : `${subject} has changed nothing.`;
    }
    const count = this.#commits === 1
      ? "1 command has"
      : `${counted(this.#commits, "command")} have`;
    const last = this.#commits === 1 ? "" : ", the last of them";
    return `${subject ? "In it, only" : "Only"} ${count} taken effect${last}: ${this.#lastLine}`;
  }

  /** Runs the part of a command that must not be cut short. It gives whether it changed anything. */
  committing(line: string, commit: () => boolean): void {
    if (commit()) this.noteCommit(line);
  }

  noteCommit(line: string): void {
    const flat = line.replace(/\s+/g, " ");
    this.#lastLine = flat.length > MAX_LINE_LENGTH ? `${flat.slice(0, MAX_LINE_LENGTH)}...` : flat;
    this.#commits++;
  }

  /** Lets in a signal that came while this thread was busy, which long work would bury. */
  async hearSignals(): Promise<void> {}

  /** Is told before work that may keep this thread from seeing a signal. */
  expectLongWork(): void {}

  /** Names what to remove if the process has to end at once, until the result is disposed. */
  removeAtForcedEnd(..._paths: readonly string[]): Disposable {
    return { [Symbol.dispose]: () => {} };
  }

  /**
   * Says that other processes are running, which this one must be left time to end, until the result
   * is disposed. `impatience` is aborted by a second signal.
   */
  tendingProcesses(): Disposable & { readonly impatience?: AbortSignal } {
    return { [Symbol.dispose]: () => {} };
  }

  /** Gives an interruption the message that is true of the whole run. */
  explain(error: unknown): unknown {
    if (!(error instanceof InterruptedError)) return error;
    error.message = error.message.replace(new InterruptedError().message, () => this.interruption);
    return error;
  }

  protected reset(): void {
    this.#commits = 0;
  }
}

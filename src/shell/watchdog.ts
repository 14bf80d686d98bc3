// Ctrl-C, a hang-up and `kill`, for a program that has the process to itself.
import { Supervisor } from "../session/supervisor.ts";
import { type EndSignal, type Order, SIGNALS, WatchdogState } from "./watchdog_state.ts";

/** A thread takes 15 ms to start, which a short command is spared. */
const MILLISECONDS_BEFORE_THREAD = 250;
/** A terminal and a parent may each pass on one press of Ctrl-C. */
const MILLISECONDS_BETWEEN_SIGNALS = 300;

/** Aborts a run when a signal comes. If the run does not stop at once, a thread ends the process. */
export class Watchdog extends Supervisor {
  /** The last that came, or a hang-up or `kill` if there was one. */
  lastSignal?: EndSignal;
  readonly #state = new WatchdogState();
  readonly #leftovers = new Set<string>();
  #restartFlag?: string;
  #thread?: Worker;
  readonly #threadStart = Promise.withResolvers<void>();
  #listeners: (readonly [EndSignal, () => void])[] = [];
  #run?: { readonly controller: AbortController; abortedAt?: number };
  #impatience = new AbortController();

  /** Runs `action` with a signal whose reason is the name of the process's signal. */
  async watch<T>(action: (signal: AbortSignal) => Promise<T>): Promise<T> {
    this.#run = { controller: new AbortController() };
    this.#impatience = new AbortController();
    this.reset();
    this.#shareCleanup();
    this.#state.nextRun();
    if (!this.#thread) {
      this.#listeners = SIGNALS.map((signal) => [signal, () => this.#hear(signal)] as const);
      for (const listener of this.#listeners) Deno.addSignalListener(...listener);
    }
    const timer = setInterval(
      () => this.#state.isPatient || this.#startThread(),
      MILLISECONDS_BEFORE_THREAD,
    );
    try {
      return await action(this.#run.controller.signal);
    } catch (error) {
      throw this.explain(error);
    } finally {
      clearInterval(timer);
      this.#stopListening();
      this.#state.locked(() => this.#state.nextRun());
      this.#run = undefined;
    }
  }

  /** For a process that ends with `parent`. With `restartFlag`, that starts it again if it has to end. */
  async serve(parent: number, restartFlag?: string): Promise<void> {
    this.#restartFlag = restartFlag;
    this.#shareCleanup();
    this.#startThread(parent);
    await this.#threadStart.promise;
  }

  /** Ends the process as the signal would have, which is how a shell knows to stop its script. */
  async raise(signal: EndSignal): Promise<void> {
    if (this.#thread) this.#thread.postMessage({ raise: signal } satisfies Order);
    else Deno.kill(Deno.pid, signal);
    await new Promise((resolve) => setTimeout(resolve, 500));
  }

  /** As `expectLongWork`, but no signal is lost on the way. That is worth its 25 ms to a script. */
  async startThread(): Promise<void> {
    this.#startThread();
    await this.#threadStart.promise;
  }

  override async hearSignals(): Promise<void> {
    if (this.#listeners.length) await new Promise((resolve) => setImmediate(resolve));
  }

  override expectLongWork(): void {
    this.#startThread();
    // Listeners here would keep the thread from ending the process by the signal.
    this.#stopListening();
  }

  override committing(line: string, commit: () => boolean): void {
    this.#state.locked(() => super.committing(line, commit));
  }

  override noteCommit(line: string): void {
    super.noteCommit(line);
    if (this.#thread) this.#shareCleanup();
  }

  override removeAtForcedEnd(...paths: readonly string[]): Disposable {
    const update = (change: (path: string) => unknown): void => {
      paths.forEach(change);
      if (this.#thread) this.#shareCleanup();
    };
    update((path) => this.#leftovers.add(path));
    return { [Symbol.dispose]: () => update((path) => this.#leftovers.delete(path)) };
  }

  override tendingProcesses(): Disposable & { readonly impatience: AbortSignal } {
    this.#state.addPatience(1);
    return {
      impatience: this.#impatience.signal,
      [Symbol.dispose]: () => this.#state.addPatience(-1),
    };
  }

  #hear(signal: EndSignal): void {
    if (signal !== "SIGINT" || this.lastSignal === undefined) this.lastSignal = signal;
    const run = this.#run, now = performance.now();
    if (!run) return;
    if (now - (run.abortedAt ??= now) > MILLISECONDS_BETWEEN_SIGNALS) this.#impatience.abort();
    run.controller.abort(signal);
  }

  #startThread(parent?: number): void {
    if (this.#thread) return;
    this.#shareCleanup();
    this.#thread = new Worker(new URL("./watchdog_thread.ts", import.meta.url), { type: "module" });
    this.#thread.onmessage = ({ data }: MessageEvent<EndSignal | "ready">) => {
      if (data !== "ready") return this.#hear(data);
      this.#stopListening();
      this.#threadStart.resolve();
    };
    this.#thread.postMessage({ buffer: this.#state.buffer, parent } satisfies Order);
  }

  #stopListening(): void {
    for (const listener of this.#listeners.splice(0)) Deno.removeSignalListener(...listener);
  }

  #shareCleanup(): void {
    const leftovers = [...this.#leftovers].reverse();
    const { interruption, effect } = this;
    this.#state.cleanup = { interruption, effect, leftovers, restartFlag: this.#restartFlag };
  }
}

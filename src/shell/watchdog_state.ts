// What the main thread and its watchdog share. The main thread may be too busy for any message.

export const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
export type EndSignal = typeof SIGNALS[number];

/** What the watchdog does before it ends the process. */
export interface ExitCleanup {
  readonly interruption: string;
  /** What has been changed, to follow another cause than a signal. */
  readonly effect: string;
  /** Files and folders to remove. */
  readonly leftovers: readonly string[];
  /** A file to make, which asks the process above to bring the prompt back. */
  readonly restartFlag?: string;
}

/** To the watchdog. `parent` is a process whose end is ours too. */
export type Order =
  | { readonly buffer: SharedArrayBuffer; readonly parent?: number }
  | { readonly raise: EndSignal };

const [MUTEX, RUN, PATIENCE, CLEANUP_BYTES] = [0, 1, 2, 3];
const HEADER_BYTES = 16;
const MAX_CLEANUP_BYTES = 1 << 20;

export class WatchdogState {
  readonly #words: Int32Array;
  readonly #cleanup: Uint8Array;
  #isLocked = false;

  constructor(
    readonly buffer: SharedArrayBuffer = new SharedArrayBuffer(HEADER_BYTES + MAX_CLEANUP_BYTES),
  ) {
    this.#words = new Int32Array(buffer, 0, HEADER_BYTES / 4);
    this.#cleanup = new Uint8Array(buffer, HEADER_BYTES);
  }

  /** Rises when a run starts and when it ends, so it is odd during one. */
  get run(): number {
    return Atomics.load(this.#words, RUN);
  }

  nextRun(): void {
    Atomics.add(this.#words, RUN, 1);
  }

  /** Whether the main thread is ending other processes, and must be given time. */
  get isPatient(): boolean {
    return Atomics.load(this.#words, PATIENCE) > 0;
  }

  addPatience(amount: 1 | -1): void {
    Atomics.add(this.#words, PATIENCE, amount);
  }

  /** The watchdog never unlocks, so no commit can start once it has begun to end the process. */
  locked<T>(action: () => T): T {
    if (this.#isLocked) return action();
    while (Atomics.compareExchange(this.#words, MUTEX, 0, 1) !== 0) {
      Atomics.wait(this.#words, MUTEX, 1);
    }
    this.#isLocked = true;
    try {
      return action();
    } finally {
      this.#isLocked = false;
      Atomics.store(this.#words, MUTEX, 0);
      Atomics.notify(this.#words, MUTEX);
    }
  }

  get cleanup(): ExitCleanup {
    return JSON.parse(new TextDecoder().decode(this.#cleanup.slice(0, this.#words[CLEANUP_BYTES])));
  }

  set cleanup(cleanup: ExitCleanup) {
    const bytes = new TextEncoder().encode(JSON.stringify(cleanup));
    if (bytes.length > MAX_CLEANUP_BYTES) return;
    this.locked(() => {
      this.#cleanup.set(bytes);
      this.#words[CLEANUP_BYTES] = bytes.length;
    });
  }
}

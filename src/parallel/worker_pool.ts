/** An idle worker holds its last job's buffers, which a long step on the main thread may need. */
const MAX_IDLE_MILLISECONDS = 1000;

/** Keeps workers from one job to the next, since each takes 0.1 s to start and more to warm up. */
export class WorkerPool {
  readonly #idle: Worker[] = [];
  #timer?: ReturnType<typeof setTimeout>;

  take(count: number): Worker[] {
    return Array.from(
      { length: count },
      () =>
        this.#idle.pop() ?? new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
    );
  }

  /** They must owe no reply. */
  keep(workers: readonly Worker[]): void {
    for (const worker of workers) {
      worker.onerror = (event) => {
        event.preventDefault();
        this.clear();
      };
    }
    this.#idle.push(...workers);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.clear(), MAX_IDLE_MILLISECONDS);
  }

  clear(): void {
    clearTimeout(this.#timer);
    for (const worker of this.#idle.splice(0)) worker.terminate();
  }
}

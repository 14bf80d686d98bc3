/** A few at once keep the disk busy. */
const MAX_AT_ONCE = 4;

/**
 * Sends files to the disk while the command goes on working, so that the sync that must come before
 * a commit finds little left to do.
 */
export class WriteBehind {
  readonly #waiting = new Set<string>();
  readonly #running = new Map<string, Promise<void>>();
  #failure?: unknown;

  start(path: string): void {
    this.#waiting.add(path);
    this.#startWaiting();
  }

  /** Call it before the commit: the system reports a failed write only to the first who asks. */
  async finish(): Promise<void> {
    this.cancel();
    await Promise.all(this.#running.values());
    if (this.#failure) throw this.#failure;
  }

  cancel(): void {
    this.#waiting.clear();
  }

  #startWaiting(): void {
    for (const path of this.#waiting) {
      if (this.#running.size === MAX_AT_ONCE) return;
      if (this.#running.has(path)) continue;
      this.#waiting.delete(path);
      const done = (): void => {
        this.#running.delete(path);
        this.#startWaiting();
      };
      this.#running.set(path, this.#sync(path).then(done));
    }
  }

  async #sync(path: string): Promise<void> {
    try {
      using file = Deno.openSync(path, { write: true });
      await file.syncData();
    } catch (error) {
      // The command may have dropped the file since.
      if (!(error instanceof Deno.errors.NotFound)) this.#failure ??= error;
    }
  }
}

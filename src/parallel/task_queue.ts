const NEXT = 0;
const LIMIT = 1;

/** What a worker is told to do. */
export interface Assignment {
  readonly module: string;
  readonly name: string;
  readonly setup: unknown;
  readonly tasks: readonly unknown[];
  readonly counters: Int32Array;
}

/** A worker that cannot do a task hands it back, and the main thread meets the error itself. */
export type Reply = { index: number; result: unknown } | { index: number; handedBack: true };

/** Hands out task numbers to threads, but never far past the results that were consumed. */
export class TaskQueue {
  constructor(
    private readonly taskCount: number,
    readonly counters: Int32Array = new Int32Array(new SharedArrayBuffer(8)),
  ) {}

  /** The next task, unless all are taken or the limit is reached. */
  take(): number | undefined {
    for (;;) {
      const next = Atomics.load(this.counters, NEXT);
      if (next >= this.taskCount || next >= Atomics.load(this.counters, LIMIT)) return undefined;
      if (Atomics.compareExchange(this.counters, NEXT, next, next + 1) === next) return next;
    }
  }

  /** The next task, after sleeping as long as the limit requires; undefined when all are taken. */
  waitAndTake(): number | undefined {
    for (;;) {
      const limit = Atomics.load(this.counters, LIMIT);
      const task = this.take();
      if (task !== undefined || Atomics.load(this.counters, NEXT) >= this.taskCount) return task;
      Atomics.wait(this.counters, LIMIT, limit);
    }
  }

  allowUpTo(limit: number): void {
    Atomics.store(this.counters, LIMIT, limit);
    Atomics.notify(this.counters, LIMIT);
  }

  cancel(): void {
    Atomics.store(this.counters, NEXT, this.taskCount);
    this.allowUpTo(-1);
  }
}

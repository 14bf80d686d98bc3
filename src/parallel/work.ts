import { InterruptedError } from "../base/errors.ts";
import { checkHeap, GarbageWatch } from "../base/memory.ts";
import type { OpenFiles } from "../base/open_files.ts";
import type { Kernel } from "./kernel.ts";
import { type Assignment, type Reply, TaskQueue } from "./task_queue.ts";
import { WorkerPool } from "./worker_pool.ts";

export interface Job<Setup, Task, Result> {
  readonly kernel: Kernel<Setup, Task, Result>;
  readonly setup: Setup;
  readonly tasks: readonly Task[];
  /** About how many cells the job touches. A small job starts no worker. */
  readonly cells: number;
  /** With this, no more threads are started than the memory budget holds. */
  readonly bytesPerThread?: number;
  /** Gets each result on the main thread, in the order of the tasks. */
  readonly consume: (result: Result, task: Task) => void;
}

export interface WorkSettings {
  readonly files: OpenFiles;
  /** The most threads to use, the main one included. */
  readonly threads: number;
  /** Gives the budget in bytes. Asking the system takes time, so it is called only if needed. */
  readonly memory?: () => number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
  /** Called before a task that may keep the thread from hearing signals for a noticeable time. */
  readonly onLongTask?: () => void;
}

/** A worker takes about as long to start as this many cells take to process. */
const CELLS_PER_THREAD = 2_000_000;
const CELLS_OF_LONG_TASK = 4_000_000;
/** Results that may wait for their turn, for each thread. This bounds a job's memory. */
export const RESULTS_PER_THREAD = 4;
/** Each worker has a heap of its own, and the disk is the bound before this many are busy. */
const MAX_THREADS = 16;
const MILLISECONDS_BETWEEN_PAUSES = 30;

/** Runs a command's long work: spreads it over threads, reports progress and heeds Ctrl-C. */
export class Work implements Disposable {
  readonly #pool = new WorkerPool();
  readonly #garbage = new GarbageWatch();
  #lastPause = performance.now();
  #memoryBytes?: number;

  constructor(private readonly settings: WorkSettings) {}

  get memoryBytes(): number {
    return this.#memoryBytes ??= this.settings.memory?.() ?? Infinity;
  }

  /** Call this often in a long loop. It throws if the user has stopped the command. */
  async checkpoint(done?: number, total?: number): Promise<void> {
    if (done !== undefined && total) this.settings.onProgress?.(done / total);
    if (performance.now() - this.#lastPause > MILLISECONDS_BETWEEN_PAUSES) await this.#pause();
    if (this.settings.signal?.aborted) throw new InterruptedError();
  }

  /** Goes through the items on this thread, with a checkpoint after each. */
  async each<Item>(items: readonly Item[], visit: (item: Item) => void): Promise<void> {
    for (const [index, item] of items.entries()) {
      visit(item);
      await this.checkpoint(index + 1, items.length);
    }
  }

  async run<Setup, Task, Result>(job: Job<Setup, Task, Result>): Promise<void> {
    if (job.cells > CELLS_OF_LONG_TASK * job.tasks.length) this.settings.onLongTask?.();
    const worthwhile = Math.ceil(job.cells / CELLS_PER_THREAD);
    let threads = Math.min(this.settings.threads, job.tasks.length, worthwhile, MAX_THREADS);
    if (threads > 1 && job.bytesPerThread) {
      threads = Math.min(threads, Math.floor(this.memoryBytes / job.bytesPerThread));
    }
    if (threads > 1) return await this.#runOnThreads(job, threads);
    const perform = job.kernel.prepare(job.setup, this.settings.files);
    await this.each(job.tasks, (task) => job.consume(perform(task), task));
  }

  [Symbol.dispose](): void {
    this.#pool.clear();
  }

  async #runOnThreads<Setup, Task, Result>(
    { kernel, setup, tasks, consume }: Job<Setup, Task, Result>,
    threads: number,
  ): Promise<void> {
    const queue = new TaskQueue(tasks.length);
    const replies = new Map<number, Reply>();
    let wake = (): void => {};
    let workerFailed = false;
    const { module, name } = kernel;
    const assignment: Assignment = { module, name, setup, tasks, counters: queue.counters };
    const workers = this.#pool.take(threads - 1);
    for (const worker of workers) {
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        replies.set(data.index, data);
        wake();
      };
      worker.onerror = (event) => {
        event.preventDefault();
        workerFailed = true;
        wake();
      };
      worker.postMessage(assignment);
    }
    let areSpare = false;
    try {
      const perform = kernel.prepare(setup, this.settings.files);
      const performAfresh = (index: number): Result =>
        kernel.prepare(setup, this.settings.files)(tasks[index]);
      for (let turn = 0; turn < tasks.length;) {
        queue.allowUpTo(turn + threads * RESULTS_PER_THREAD);
        const reply = replies.get(turn);
        if (reply) {
          replies.delete(turn);
          consume("result" in reply ? reply.result as Result : performAfresh(turn), tasks[turn]);
          await this.checkpoint(++turn, tasks.length);
          continue;
        }
        const index = queue.take();
        if (index !== undefined) {
          replies.set(index, { index, result: perform(tasks[index]) });
          await this.#pause();
        } else if (workerFailed) replies.set(turn, { index: turn, handedBack: true });
        else await new Promise<void>((resolve) => wake = resolve);
      }
      areSpare = !workerFailed;
    } finally {
      queue.cancel();
      if (areSpare) this.#pool.keep(workers);
      else for (const worker of workers) worker.terminate();
    }
  }

  /** Lets signals and workers' messages in. */
  async #pause(): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    this.#lastPause = performance.now();
    this.#garbage.check();
    checkHeap();
  }
}

// Tasks as processes of this machine.
import { spawn } from "node:child_process";
import { closeSync, openSync, writeSync } from "node:fs";
import { quoteWords } from "../base/quote.ts";
import type { BatchFolder } from "./batch_folder.ts";
import { type BatchEngine, taskCommand, type Watcher } from "./engine.ts";

const MILLISECONDS_TO_STOP = 5000;

export class LocalEngine implements BatchEngine {
  constructor(
    private readonly folder: BatchFolder,
    private readonly settings: { jobs: number; threads?: number; cores: number },
  ) {}

  logOf(task: number): string {
    return `${this.folder.logs}/${task}.log`;
  }

  describe(): Promise<string> {
    const command = quoteWords(taskCommand(this.folder));
    return Promise.resolve(`# Up to ${this.settings.jobs} at once, each as: ${command} TASK\n`);
  }

  async run(tasks: readonly number[], { signal, onProgress }: Watcher): Promise<void> {
    const jobs = Math.min(this.settings.jobs, tasks.length);
    const threads = this.settings.threads ?? Math.max(1, Math.floor(this.settings.cores / jobs));
    const waiting = tasks.values();
    let ended = 0;
    const outcomes = await Promise.allSettled(Array.from({ length: jobs }, async () => {
      for (const task of waiting) {
        if (signal?.aborted) return;
        await this.#runOne(task, threads, signal);
        onProgress(++ended);
      }
    }));
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  }

  /** The process writes straight to its log, and so can finish even if this one is killed. */
  async #runOne(task: number, threads: number, signal?: AbortSignal): Promise<void> {
    using cleanup = new DisposableStack();
    const log = cleanup.adopt(openSync(this.logOf(task), "a"), closeSync);
    const [program, ...args] = taskCommand(this.folder);
    const child = spawn(program, [...args, `${task}`], {
      stdio: ["ignore", log, log],
      env: { ...Deno.env.toObject(), SWARD_NPROCS: `${threads}` },
    });
    const stop = (): void => {
      child.kill("SIGTERM");
      cleanup.adopt(setTimeout(() => child.kill("SIGKILL"), MILLISECONDS_TO_STOP), clearTimeout);
    };
    signal?.addEventListener("abort", stop);
    cleanup.defer(() => signal?.removeEventListener("abort", stop));
    const accident = await new Promise<string | null>((resolve) => {
      child.once("error", ({ message }) => resolve(`could not start: ${message}`));
      child.once("exit", (_, killer) => resolve(killer && `was killed by ${killer}`));
    });
    if (accident) writeSync(log, `ERROR: The process ${accident}.\n`);
  }
}

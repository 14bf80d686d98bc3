// Submitting, following and cancelling a batch's jobs, through Slurm's own programs.
import { setTimeout as sleep } from "node:timers/promises";
import { SwardError } from "../../base/errors.ts";
import type { Log } from "../../base/log.ts";
import { counted } from "../../base/numbers.ts";
import { quoteWords } from "../../base/quote.ts";
import { withInput } from "../replay/state_commands.ts";
import type { Environment } from "../surroundings.ts";
import type { BatchFolder } from "./batch_folder.ts";
import type { Engine, Watcher } from "./engine.ts";
import {
  type ArraySettings,
  arraysOf,
  type JobArray,
  jobNameOf,
  jobScript,
  logName,
  sbatchOptions,
} from "./slurm_jobs.ts";

/** Slurm's own default. */
const USUAL_ARRAY_SIZE = 1001;
/** The controller serves everyone, so it is asked less often as the batch goes on. */
const POLL_MILLISECONDS = { least: 250, most: 15_000, shareOfElapsed: 0.1 };
/** Long enough for a controller to be restarted. */
const MILLISECONDS_OF_SILENCE = 600_000;
const MILLISECONDS_TO_STOP = 60_000;
/** Reasons for waiting that are no news. */
const ORDINARY_WAIT = /^(None|Priority|Resources|JobArrayTaskLimit|Prolog|Cleaning|)$/;

export class SlurmEngine implements Engine {
  readonly #logs = new Map<number, string>();
  readonly #toldReasons = new Set<string>();

  constructor(
    private readonly folder: BatchFolder,
    private readonly settings: ArraySettings,
    private readonly log: Log,
    private readonly environment: Environment,
  ) {}

  logOf(task: number): string {
    return this.#logs.get(task) ?? this.folder.logs;
  }

  async describe(tasks: readonly number[]): Promise<string> {
    const size = await this.#arraySize().catch(() => USUAL_ARRAY_SIZE);
    return arraysOf(tasks, size).map((array) => {
      const line = quoteWords(["sbatch", ...sbatchOptions(this.folder, array, this.settings)]);
      return `${withInput(line, jobScript(this.folder, array))}\n`;
    }).join("");
  }

  async run(tasks: readonly number[], watcher: Watcher): Promise<void> {
    try {
      await this.#follow(tasks, arraysOf(tasks, await this.#arraySize()), watcher);
    } catch (error) {
      // Ctrl-C also ends whichever of Slurm's programs was running.
      if (!watcher.signal?.aborted) throw error;
    }
    await this.#end(watcher);
  }

  /** Waits for the jobs of a run whose process has died, since they are still of use. */
  async awaitEarlierJobs(tasks: readonly number[], watcher: Watcher): Promise<void> {
    const count = (await this.#queue()).length;
    if (count > 0) {
      this.log.info(`Waiting for ${counted(count, "task")} that Slurm still has from before.`);
      await this.#follow(tasks, [], watcher);
    }
    await this.#end(watcher);
  }

  async cancel(): Promise<void> {
    const name = `--name=${jobNameOf(this.folder)}`;
    try {
      const deadline = Date.now() + MILLISECONDS_TO_STOP;
      do {
        await this.#call("scancel", [name]);
        if ((await this.#queue()).length === 0) return void (this.folder.mayHaveJobs = false);
        await sleep(1000);
      } while (Date.now() < deadline);
      throw new SwardError("They have not ended yet.");
    } catch (error) {
      if (!(error instanceof SwardError)) throw error;
      this.log.warn(`Jobs may be left. ${error.message} To end them: scancel ${name}`);
    }
  }

  async #end({ signal }: Watcher): Promise<void> {
    if (signal?.aborted) await this.cancel();
    else this.folder.mayHaveJobs = false;
  }

  async #follow(tasks: readonly number[], waiting: JobArray[], watcher: Watcher): Promise<void> {
    const { signal } = watcher;
    const began = Date.now();
    let [queued, lastAnswer] = [0, began];
    while (!signal?.aborted) {
      await this.#submitSome(waiting, queued > 0, signal);
      const { least, most, shareOfElapsed } = POLL_MILLISECONDS;
      const pause = Math.min(most, least + (Date.now() - began) * shareOfElapsed);
      await sleep(pause, undefined, { signal }).catch(() => {});
      const finished = this.folder.finishedTasks();
      const count = tasks.filter((task) => finished.has(task)).length;
      watcher.onProgress(count);
      if (count === tasks.length) return;
      try {
        queued = (await this.#queue()).length;
        lastAnswer = Date.now();
      } catch (error) {
        if (Date.now() - lastAnswer > MILLISECONDS_OF_SILENCE) throw error;
        queued = Infinity;
      }
      if (queued === 0 && waiting.length === 0) return;
    }
  }

  /** A cap holds within one array, so under a cap each array waits for the one before it. */
  async #submitSome(waiting: JobArray[], isBusy: boolean, signal?: AbortSignal): Promise<void> {
    while (waiting.length && !(isBusy && this.settings.jobs) && !signal?.aborted) {
      try {
        await this.#submit(waiting[0], signal);
      } catch (error) {
        // Most likely the user's share of the queue is full, which the running jobs will mend.
        if (isBusy) return;
        throw error;
      }
      waiting.shift();
      isBusy = true;
    }
  }

  async #submit(array: JobArray, signal?: AbortSignal): Promise<void> {
    const { folder, settings } = this;
    const options = sbatchOptions(folder, array, settings);
    folder.mayHaveJobs = true;
    const answer = await this.#call("sbatch", options, jobScript(folder, array), signal);
    const job = /^\d+/m.exec(answer)?.[0];
    if (!job) throw new SwardError(`sbatch gave no job number, but: ${answer.trim()}`);
    for (const task of array.tasks) {
      this.#logs.set(task, `${folder.logs}/${logName(job, task - array.first)}`);
    }
    this.log.info(`Submitted job ${job}, with ${counted(array.tasks.length, "task")}.`);
  }

  /** A line for each task that waits or runs. */
  async #queue(): Promise<string[]> {
    const name = `--name=${jobNameOf(this.folder)}`;
    const text = await this.#call("squeue", [name, "--all", "--array", "-h", "--format=%T %r"]);
    const lines = text.split("\n").filter(Boolean);
    for (const line of new Set(lines)) {
      const reason = /^PENDING (.*)/.exec(line)?.[1] ?? "";
      if (ORDINARY_WAIT.test(reason) || this.#toldReasons.has(reason)) continue;
      this.#toldReasons.add(reason);
      this.log.info(`Slurm holds tasks back: ${reason}.`);
    }
    return lines;
  }

  async #arraySize(): Promise<number> {
    const config = await this.#call("scontrol", ["show", "config"]);
    const limits = config.matchAll(/(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)(\d+)/gm);
    const size = Math.min(...limits.map(([, limit]) => Number(limit)));
    if (size === 0) throw new SwardError("This cluster allows no job arrays: MaxArraySize is 0.");
    return Number.isFinite(size) ? size : USUAL_ARRAY_SIZE;
  }

  async #call(program: string, args: string[], input = "", signal?: AbortSignal): Promise<string> {
    let child: Deno.ChildProcess;
    try {
      const streams = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
      const env = this.#variables();
      child = new Deno.Command(program, { args, env, clearEnv: true, signal, ...streams }).spawn();
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
      throw new SwardError(`Slurm's ${program} is not on the PATH. Run this on a login node.`);
    }
    const fed = new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
    const [{ success, code, stdout, stderr }] = await Promise.all([child.output(), fed]);
    if (success) return new TextDecoder().decode(stdout);
    const complaint = new TextDecoder().decode(stderr).trim() || `status ${code}`;
    throw new SwardError(`Slurm's ${program} failed: ${complaint}`);
  }

  /** Without a user's standing choices that would hide jobs from squeue, or their logs from us. */
  #variables(): Record<string, string> {
    const HIDING = /^(SQUEUE_|SCANCEL_|SBATCH_(ERROR|WAIT|CLUSTERS)$)/;
    const names = new Set([...Object.keys(Deno.env.toObject()), "SLURM_CONF"]);
    return Object.fromEntries(
      names.values().filter((name) => !HIDING.test(name))
        .map((name) => [name, this.environment(name)]).filter(([, value]) => value !== undefined),
    );
  }
}

// Submitting, following and cancelling a batch's jobs, through Slurm's own programs.
import type { Environment } from "../base/environment.ts";
import { setTimeout as sleep } from "node:timers/promises";
import { SwardError } from "../base/errors.ts";
import type { Log } from "../base/log.ts";
import { counted } from "../base/numbers.ts";
import { quoteWords } from "../base/quote.ts";
import { withInput } from "../session/replay/state_commands.ts";
import type { BatchFolder } from "./batch_folder.ts";
import type { BatchEngine, Watcher } from "./engine.ts";
import {
  type ArraySettings,
  arraysOf,
  type JobArray,
  jobNameOf,
  jobScript,
  logName,
  sbatchOptions,
} from "./slurm_jobs.ts";
import { type QueuedTask, SlurmPrograms } from "./slurm_programs.ts";
import {
  ANY_LIMIT,
  obstacleTo,
  ORDINARY_WAIT,
  OWN_SUBMIT_LIMIT,
  SUBMIT_LIMIT,
} from "./slurm_reasons.ts";

/** Slurm's own default. */
const USUAL_ARRAY_SIZE = 1001;
/** The controller serves everyone, so it is asked less often as the batch goes on. */
const POLL_MILLISECONDS = { min: 250, max: 15_000, shareOfElapsed: 0.1 };
const MAX_JOBS_PER_POLL = 8;
const MAX_COMPLAINTS = 3;
/** Under a limit, an array is not cut below this share of what is queued, so that arrays are few. */
const MIN_WAVE_SHARE = 0.25;

/** How many milliseconds each state is borne. */
const PATIENCE = {
  /** Long enough for a controller to be restarted. */
  silence: 600_000,
  stopping: 60_000,
  /** Some clusters hold each new job for a moment. */
  obstacle: 5000,
  passingObstacle: 600_000,
  /** Between looks at whether the user has any job whose end would make room. */
  fullQueue: 60_000,
};

interface Job {
  /** Unknown for a job of an earlier process. */
  readonly tasks?: readonly number[];
  /** As last seen. */
  queued: readonly QueuedTask[];
}

const JUST_SUBMITTED: QueuedTask = { state: "PENDING", reason: "None" };

export class SlurmEngine implements BatchEngine {
  readonly #slurm: SlurmPrograms;
  readonly #logs = new Map<number, string>();
  readonly #told = new Set<string>();
  /** Those in the queue, by number. The one that was asked about longest ago is first. */
  readonly #jobs = new Map<string, Job>();
  /** The most tasks to offer in one array. */
  #wave = Infinity;
  #fullSince?: number;
  /** Whether the user had no job at the last look, and none has been accepted since. */
  #isAlone = false;
  #stuckSince?: number;

  constructor(
    private readonly folder: BatchFolder,
    private readonly settings: ArraySettings,
    private readonly log: Log,
    environment: Environment,
    private readonly patience = PATIENCE,
  ) {
    this.#slurm = new SlurmPrograms(environment);
  }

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
    await this.#findJobs();
    if (this.#jobs.size > 0) {
      this.log.info(`Waiting for ${counted(this.#jobs.size, "job")} that Slurm has from before.`);
      await this.#follow(tasks, [], watcher);
    }
    await this.#end(watcher);
  }

  async cancel(): Promise<void> {
    const name = `--name=${jobNameOf(this.folder)}`;
    try {
      const deadline = Date.now() + this.patience.stopping;
      // By name, and more than once, since an sbatch that was cut short may still have made a job.
      do {
        await this.#slurm.call("scancel", [name]);
        await this.#findJobs();
        if (this.#jobs.size === 0) return void (this.folder.mayHaveJobs = false);
        for (let polls = 0; polls < 10 && this.#jobs.size > 0; polls++) {
          await sleep(1000);
          await this.#poll();
        }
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
    let lastAnswer = began;
    while (!signal?.aborted) {
      await this.#submitSome(waiting, signal);
      const { min, max, shareOfElapsed } = POLL_MILLISECONDS;
      const pause = Math.min(max, min + (Date.now() - began) * shareOfElapsed);
      await sleep(pause, undefined, { signal }).catch(() => {});
      const finished = this.folder.finishedTasks();
      const count = tasks.filter((task) => finished.has(task)).length;
      watcher.onProgress(count);
      if (count === tasks.length || signal?.aborted) return;
      try {
        await this.#poll(finished);
        lastAnswer = Date.now();
      } catch (error) {
        if (Date.now() - lastAnswer > this.patience.silence) throw error;
        continue;
      }
      if (this.#jobs.size === 0 && waiting.length === 0) return;
      await this.#checkWaits();
    }
  }

  /** A cap holds within one array, so under a cap each array waits for the one before it. */
  async #submitSome(waiting: JobArray[], signal?: AbortSignal): Promise<void> {
    let wasRefused = false;
    while (waiting.length && !(this.#jobs.size && this.settings.jobs) && !signal?.aborted) {
      const { first, tasks } = waiting[0];
      const size = Math.min(tasks.length, this.#wave);
      try {
        await this.#submit({ first, tasks: tasks.slice(0, size) }, signal);
      } catch (error) {
        if (!(error instanceof SwardError)) throw error;
        // Limits differ by account, QOS and partition, and others use them up, so they are felt for.
        const isLimit = SUBMIT_LIMIT.test(error.message) || ANY_LIMIT.test(error.message);
        const queued = this.#jobs.values().reduce((sum, job) => sum + job.queued.length, 0);
        if (!isLimit || size <= Math.max(1, queued * MIN_WAVE_SHARE)) {
          return await this.#bearRefusal(error);
        }
        [this.#wave, wasRefused] = [Math.ceil(size / 2), true];
        continue;
      }
      [this.#fullSince, this.#isAlone] = [undefined, false];
      if (!wasRefused) this.#wave *= 2;
      if (size < tasks.length) waiting[0] = { first, tasks: tasks.slice(size) };
      else waiting.shift();
    }
  }

  /** Returns if the end of some job may mend it. */
  async #bearRefusal(refusal: SwardError): Promise<void> {
    const limit = SUBMIT_LIMIT.exec(refusal.message)?.[0];
    if (limit) this.#tell(`Slurm takes no more jobs for now (${limit}), so tasks wait for room.`);
    if (this.#jobs.size > 0) return;
    if (!limit) throw refusal;
    // The last job may end just before a look, so it takes a refusal after one to be sure.
    if (this.#isAlone) {
      throw new SwardError(`${refusal.message}\nYou have no job queued, so the limit allows none.`);
    }
    const waited = Date.now() - (this.#fullSince ??= Date.now());
    if (waited < this.patience.fullQueue || !OWN_SUBMIT_LIMIT.test(limit)) return;
    this.#fullSince = undefined;
    this.#isAlone = !await this.#slurm.userHasJobs().catch(() => true);
  }

  async #submit(array: JobArray, signal?: AbortSignal): Promise<void> {
    const { folder, settings } = this;
    const { first, tasks } = array;
    const options = sbatchOptions(folder, array, settings);
    folder.mayHaveJobs = true;
    const answer = await this.#slurm.call("sbatch", options, jobScript(folder, array), signal);
    // A cluster's own wrapper may word the answer otherwise, or give none.
    const job = /^(?:Submitted batch job )?(\d+)(?:;.*)?$/m.exec(answer)?.[1] ??
      (await this.#slurm.jobsNamed(jobNameOf(folder), "--states=all")).at(-1);
    if (job === undefined) {
      throw new SwardError(`sbatch gave no job number, and squeue shows no job. ${answer}`.trim());
    }
    this.#jobs.set(job, { tasks, queued: tasks.map(() => JUST_SUBMITTED) });
    for (const task of tasks) this.#logs.set(task, `${folder.logs}/${logName(job, task - first)}`);
    this.log.info(`Submitted job ${job}, with ${counted(tasks.length, "task")}.`);
  }

  async #findJobs(): Promise<void> {
    this.#jobs.clear();
    for (const job of await this.#slurm.jobsNamed(jobNameOf(this.folder))) {
      this.#jobs.set(job, { queued: [JUST_SUBMITTED] });
    }
  }

  /** Asks about a few jobs in turn, and forgets those that have ended. */
  async #poll(finished: ReadonlySet<number> = new Set()): Promise<void> {
    const jobs = this.#jobs;
    for (const [number, { tasks }] of jobs) {
      if (jobs.size <= MAX_JOBS_PER_POLL) break;
      if (tasks?.every((task) => finished.has(task))) jobs.delete(number);
    }
    for (const [number, job] of [...jobs].slice(0, MAX_JOBS_PER_POLL)) {
      job.queued = await this.#slurm.tasksOf(number);
      jobs.delete(number);
      if (job.queued.length > 0) jobs.set(number, job);
    }
  }

  /** Says why tasks wait, and gives up when none of those that are left will ever start. */
  async #checkWaits(): Promise<void> {
    const complaints = new Set<string>();
    let [mayMove, mayPass] = [this.#jobs.size === 0, false];
    for (const [number, { queued }] of this.#jobs) {
      for (const task of queued) {
        const obstacle = obstacleTo(task);
        const reason = task.state === "PENDING" ? task.reason : obstacle && task.state;
        if (reason && !ORDINARY_WAIT.test(reason)) this.#tell(`Slurm holds tasks back: ${reason}.`);
        if (obstacle) {
          complaints.add(`Slurm will not start job ${number} (${reason}): ${obstacle.meaning}.`);
        }
        mayMove ||= !obstacle;
        mayPass ||= obstacle?.mayPass ?? false;
      }
    }
    if (mayMove) return void (this.#stuckSince = undefined);
    const { obstacle, passingObstacle } = this.patience;
    if (Date.now() - (this.#stuckSince ??= Date.now()) < (mayPass ? passingObstacle : obstacle)) {
      return;
    }
    await this.cancel();
    const shown = [...complaints].slice(0, MAX_COMPLAINTS);
    throw new SwardError([...shown, "The batch has stopped, and no map was changed."].join("\n"));
  }

  #tell(text: string): void {
    if (!this.#told.has(text)) this.log.info(text);
    this.#told.add(text);
  }

  async #arraySize(): Promise<number> {
    const config = await this.#slurm.call("scontrol", ["show", "config"]);
    const limits = config.matchAll(/(?:^MaxArraySize\s*=\s*|\bmax_array_tasks=)(\d+)/gm);
    const size = Math.min(...limits.map(([, limit]) => Number(limit)));
    if (size === 0) throw new SwardError("This cluster allows no job arrays: MaxArraySize is 0.");
    return Number.isFinite(size) ? size : USUAL_ARRAY_SIZE;
  }
}

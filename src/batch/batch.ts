// A batch from start to end: plan, run what is unfinished, and gather, as one command.
import { causeOf, InterruptedError, isSystemError, SwardError } from "../base/errors.ts";
import { counted } from "../base/numbers.ts";
import type { BatchOutcome, BatchRequest } from "../interface/batch_request.ts";
import { hideInTyped } from "../interface/secrets.ts";
import { threadCount } from "../session/settings.ts";
import type { BatchHost } from "../session/surroundings.ts";
import { BatchFolder } from "./batch_folder.ts";
import type { BatchEngine, Watcher } from "./engine.ts";
import { failureOf, HOW_TO_RESUME } from "./failure_report.ts";
import { gather } from "./gather.ts";
import { stamper } from "./input_stamps.ts";
import { LocalEngine } from "./local_engine.ts";
import {
  type BatchPlan,
  differenceBetween,
  hasSecretValues,
  isSweep,
  outputsOf,
  taskCount,
  taskName,
} from "./plan.ts";
import { planBatch } from "./planning.ts";
import { SlurmEngine } from "./slurm_engine.ts";
import { regionOfTile } from "./tiling.ts";

/** Gives nothing for a dry run. */
export async function runBatch(
  host: BatchHost,
  request: BatchRequest,
): Promise<BatchOutcome | undefined> {
  const { store, log } = host.context;
  const wanted = await planBatch(host, request);
  using _ = host.surroundings.supervisor?.tendingProcesses();
  const key = BatchFolder.keyOf(wanted);
  if (!request.isDryRun) {
    // Staging is what finds that a mapset is read-only.
    store.transaction.scratchPath();
    const claim = BatchFolder.claim(store.mapset, key);
    if (!claim) throw new SwardError("Another process is running this batch.");
    host.onEnd(() => claim[Symbol.dispose]());
  }
  const earlier = BatchFolder.all(store.mapset).filter((folder) => folder.key === key);
  const resumed = request.resumes ? resumable(earlier, wanted, request) : undefined;
  if (request.resumes && !resumed) log.info("There is nothing to resume, so every task is run.");
  const { folder, plan } = resumed ??
    { folder: BatchFolder.fresh(store.mapset, key), plan: wanted };
  const batch = new Batch(host, request, folder, plan);
  if (request.isDryRun) return void await batch.describe(resumed !== undefined);
  for (const old of earlier.filter((it) => it !== folder)) {
    const count = old.isWhole ? old.finishedTasks().size : 0;
    if (count) log.info(`Dropping ${counted(count, "finished task")} of an earlier run.`);
    await discard(host, old);
  }
  return await batch.run();
}

/** Removes the mapset's unfinished batches, but for any that is running, and gives their number. */
export async function clearBatches(host: BatchHost): Promise<number> {
  const { mapset } = host.context.store;
  let count = 0;
  for (const folder of BatchFolder.all(mapset)) {
    using claim = BatchFolder.claim(mapset, folder.key);
    if (!claim) continue;
    await discard(host, folder);
    count++;
  }
  return count;
}

async function discard({ context, surroundings }: BatchHost, folder: BatchFolder): Promise<void> {
  if (folder.mayHaveJobs) {
    await new SlurmEngine(folder, {}, context.log, surroundings.environment).cancel();
  }
  folder.remove();
}

function resumable(
  earlier: readonly BatchFolder[],
  wanted: BatchPlan,
  { seed }: BatchRequest,
): { folder: BatchFolder; plan: BatchPlan } | undefined {
  const folder = earlier.find((folder) => folder.isWhole);
  const old = folder?.readPlan();
  if (!folder || !old) return undefined;
  const plan = { ...wanted, seed: seed ?? old.seed };
  const difference = differenceBetween(old, plan);
  if (difference === undefined) return { folder, plan };
  throw new SwardError(
    `The batch cannot be resumed: ${difference} has changed since it began. Run it from the start.`,
  );
}

class Batch {
  readonly #engine: BatchEngine;
  readonly #tasks: readonly number[];

  constructor(
    private readonly host: BatchHost,
    private readonly request: BatchRequest,
    private readonly folder: BatchFolder,
    private readonly plan: BatchPlan,
  ) {
    this.#tasks = Array.from({ length: taskCount(plan) }, (_, index) => index);
    const { slurm, jobs, threads } = request;
    const { environment, programRefusal } = host.surroundings;
    if (slurm && programRefusal) {
      host.context.log.info(`The tasks run on this machine, and not on Slurm. ${programRefusal}`);
    }
    const cores = threadCount(0, environment);
    const fitting = Math.max(1, Math.floor(cores / (threads ?? 1)));
    this.#engine = slurm && !programRefusal ? this.#slurm : new LocalEngine(
      folder,
      slurm ? { jobs: cores, cores } : { jobs: jobs ?? fitting, threads, cores },
    );
  }

  async describe(isResuming: boolean): Promise<void> {
    const { plan, plan: { region, split }, host: { context: { stdout } } } = this;
    const tasks = isResuming ? this.#tasks.filter(this.#needsRun()) : this.#tasks;
    for (const task of tasks) {
      let detail = outputsOf(plan, task).join(" ");
      if (!isSweep(split)) {
        const { north, south, west, east, rows, cols } = regionOfTile(region, split, task);
        detail = `n=${north} s=${south} w=${west} e=${east} rows=${rows} cols=${cols}`;
      }
      stdout.write(`# Task ${task}, ${taskName(plan, task)}: ${detail}`.replaceAll("\n", " "));
      stdout.write("\n");
    }
    stdout.write(await this.#engine.describe(tasks));
  }

  async run(): Promise<BatchOutcome> {
    const { host, folder, plan } = this;
    const { log } = host.context;
    const began = performance.now();
    const script = await hideInTyped(plan.script, host.registry);
    folder.writePlan(plan, script !== plan.script || hasSecretValues(plan));
    host.onEnd((isCommitted) => this.#tidy(isCommitted));
    try {
      const { resumed, retried } = await this.#runTasks();
      const ran = performance.now();
      const maps = await gather(host, plan, this.#tasks.map((task) => folder.resultOf(task)!));
      this.#record(script);
      const made = maps.length > 5 || maps.length === 0
        ? counted(maps.length, "map")
        : maps.join(", ");
      log.info(`Made ${made} from ${counted(this.#tasks.length, "task")}.`);
      const seconds = { tasks: (ran - began) / 1000, merge: (performance.now() - ran) / 1000 };
      return { tasks: this.#tasks.length, resumed, retried, maps, seconds };
    } catch (error) {
      const isReported = error instanceof Error && error.message.includes(HOW_TO_RESUME);
      if (!isReported && folder.finishedTasks().size) log.info(HOW_TO_RESUME);
      throw error;
    }
  }

  async #runTasks(): Promise<Pick<BatchOutcome, "resumed" | "retried">> {
    const { folder, plan, request: { retries }, host: { context: { log, signal } } } = this;
    const count = this.#tasks.length;
    folder.outputFault = undefined;
    if (folder.mayHaveJobs) {
      await this.#watching(0, (watcher) => this.#slurm.awaitEarlierJobs(this.#tasks, watcher));
    }
    let waiting = this.#tasks.filter(this.#needsRun());
    const outdated = folder.finishedTasks().intersection(new Set(waiting));
    for (const task of outdated) folder.dropResult(task);
    if (outdated.size) log.info(`The inputs of ${counted(outdated.size, "task")} have changed.`);
    const resumed = count - waiting.length;
    log.info(`Running ${resumed ? `${waiting.length} of ` : ""}${counted(count, "task")}.`);
    let retried = 0;
    for (let attempt = 0; waiting.length && !signal?.aborted; attempt++) {
      if (attempt > retries) throw failureOf(plan, waiting, attempt, this.#engine);
      if (attempt > 0) {
        const which = waiting.length > 1 ? `${waiting.length} tasks` : taskName(plan, waiting[0]);
        log.info(`Trying ${which} again (retry ${attempt} of ${retries}).`);
        retried += waiting.length;
      }
      await this.#watching(count - waiting.length, (it) => this.#engine.run(waiting, it));
      const finished = folder.finishedTasks();
      waiting = waiting.filter((task) => !finished.has(task));
    }
    if (signal?.aborted) throw new InterruptedError();
    return { resumed, retried };
  }

  /** A result is of no more use if its mapset has gone, or if what the task read has changed. */
  #needsRun(): (task: number) => boolean {
    const { folder } = this;
    const [finished, stampOf] = [folder.finishedTasks(), stamper(folder.mapset)];
    return (task) => {
      const result = finished.has(task) ? folder.resultOf(task) : undefined;
      return !result || !folder.mapset.hasSibling(result.mapset) ||
        stampOf(result) !== result.stamp;
    };
  }

  /** Stops every task as soon as one shows that the outputs are named wrongly. */
  async #watching(before: number, run: (watcher: Watcher) => Promise<void>): Promise<void> {
    const { folder, host: { surroundings: { signal } } } = this;
    const report = this.#progressReporter();
    const stop = new AbortController();
    await run({
      signal: AbortSignal.any([stop.signal, ...signal ? [signal] : []]),
      onProgress(ended) {
        if (folder.outputFault === undefined) report(before + ended);
        else stop.abort();
      },
    });
    const fault = folder.outputFault;
    if (fault !== undefined) {
      throw new SwardError(`${fault}\nCheck the names of the outputs. No map was changed.`);
    }
  }

  /** A bar on a terminal. Elsewhere, as in a log, a line for each tenth of a long batch. */
  #progressReporter(): (done: number) => void {
    const { surroundings: { onProgress }, context: { log, work } } = this.host;
    const count = this.#tasks.length;
    let told = { tenth: 0, at: performance.now() };
    return (done) => {
      if (onProgress) return void work.checkpoint(done, count).catch(() => {});
      const [tenth, at] = [Math.floor(10 * done / count), performance.now()];
      if (tenth === told.tenth || at - told.at < 5000 || done === count) return;
      told = { tenth, at };
      log.info(`${done} of ${count} tasks have ended.`);
    };
  }

  get #slurm(): SlurmEngine {
    const { request: { slurm, jobs, threads }, host: { context, surroundings } } = this;
    const settings = { ...slurm, jobs, threads };
    return new SlurmEngine(this.folder, settings, context.log, surroundings.environment);
  }

  /** The journal gets the text that ran, since the file may be edited or lost before a replay. */
  #record(script: string): void {
    const { host, host: { context }, plan } = this;
    host.recordInput(script);
    context.recordOption("input", "-", "r");
    context.recordOption("name", plan.name);
    context.recordOption("seed", plan.seed);
  }

  #tidy(isCommitted: boolean): void {
    try {
      if (isCommitted) this.folder.remove();
      else if (!this.folder.mayHaveJobs) this.folder.removeFailedAttempts();
    } catch (error) {
      if (!isSystemError(error)) throw error;
      this.host.context.log.warn(
        `The tasks' files were not all removed: ${causeOf(error)}. Remove them with: g.batch -c`,
      );
    }
  }
}

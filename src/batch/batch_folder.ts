// MAPSET/.sward/batch/KEY_RUN: a batch's plan, logs and results. Tasks on any host meet here, and
// share nothing but files. No process id is used, and each attempt has a mapset of its own.
import { createHash } from "node:crypto";
import { SwardError } from "../base/errors.ts";
import {
  exists,
  listFolder,
  readTextIfPresent,
  removeIfPresent,
  replaceFile,
  syncPath,
  uniqueWord,
} from "../base/files.ts";
import { basename, dirname } from "../base/paths.ts";
import type { CellSummary } from "../stats/summary.ts";
import { claimFile } from "../store/commit/file_locks.ts";
import { Mapset } from "../store/project/mapset.ts";
import { type Item, type Resource, STATE_FOLDER } from "../store/project/names.ts";
import { type BatchPlan, isSweep } from "./plan.ts";

/** What a finished task leaves. */
export interface TaskResult {
  /** The mapset that holds its maps. */
  readonly mapset: string;
  readonly outputs: readonly Item[];
  /** What it read outside that mapset. */
  readonly reads: readonly Resource[];
  readonly filesRead: readonly string[];
  /** Of those, as they were when it ended. */
  readonly stamp: string;
  readonly warnings: readonly string[];
  /** By name, for rasters whose rows can be joined as they are stored. */
  readonly summaries: readonly (readonly [string, CellSummary])[];
}

export class BatchFolder {
  readonly mapset: Mapset;
  /** The same for every run of one batch. */
  readonly key: string;
  /** New each time that the batch starts from nothing, so that a stray task of old cannot count. */
  readonly run: string;

  constructor(readonly path: string) {
    this.mapset = new Mapset(dirname(dirname(dirname(path))));
    [this.key, this.run] = basename(path).split("_");
  }

  /** A batch is known by its file's name and by what it makes. */
  static keyOf({ name, outputs, split }: BatchPlan): string {
    const identity = [basename(name), outputs.toSorted(), isSweep(split) && split.variable];
    return createHash("sha256").update(JSON.stringify(identity)).digest("hex").slice(0, 12);
  }

  static all(mapset: Mapset): BatchFolder[] {
    return listFolder(rootOf(mapset)).filter((name) => /^[0-9a-f]+_[0-9a-f]+$/.test(name))
      .map((name) => new BatchFolder(`${rootOf(mapset)}/${name}`));
  }

  /** It is on disk only after `writePlan`. */
  static fresh(mapset: Mapset, key: string): BatchFolder {
    return new BatchFolder(`${rootOf(mapset)}/${key}_${uniqueWord()}`);
  }

  /** Keeps other processes, on any host, from running a batch; undefined if one is running it. */
  static claim(mapset: Mapset, key: string): Disposable | undefined {
    Deno.mkdirSync(rootOf(mapset), { recursive: true });
    return claimFile(`${rootOf(mapset)}/${key}.lock`);
  }

  get logs(): string {
    return `${this.path}/logs`;
  }

  /** False if its making or its removal was cut short. */
  get isWhole(): boolean {
    return exists(this.#done) && exists(`${this.path}/plan.json`);
  }

  /** Whether Slurm may have jobs of it. They can outlive the process that submitted them. */
  get mayHaveJobs(): boolean {
    return exists(`${this.path}/slurm`);
  }

  set mayHaveJobs(may: boolean) {
    if (may) Deno.writeTextFileSync(`${this.path}/slurm`, "");
    else removeIfPresent(`${this.path}/slurm`);
  }

  /** Tasks need the secrets in a plan, and other users must not read them. */
  writePlan(plan: BatchPlan, hasSecrets = false): void {
    for (const path of [this.logs, this.#done]) Deno.mkdirSync(path, { recursive: true });
    replaceFile(`${this.path}/plan.json`, JSON.stringify(plan), hasSecrets ? 0o600 : undefined);
  }

  readPlan(): BatchPlan | undefined {
    return readJson(`${this.path}/plan.json`);
  }

  newMapsetPath(index: number): string {
    return `${this.mapset.projectPath}/${this.#mapsetPrefix}${index}_${uniqueWord()}`;
  }

  /**
   * Makes this the task's result, unless another attempt was first. Renaming a folder onto one
   * that holds a file fails on every file system, and is a single step on NFS too.
   */
  claimResult(index: number, result: TaskResult): boolean {
    const [draft, target] = [`${this.#done}/.${uniqueWord()}`, `${this.#done}/${index}`];
    Deno.mkdirSync(draft);
    replaceFile(`${draft}/result.json`, JSON.stringify(result));
    syncPath(draft);
    try {
      Deno.renameSync(draft, target);
      syncPath(this.#done);
    } catch (error) {
      removeIfPresent(draft);
      if (!exists(target)) throw error;
    }
    // NFS may report a failure for a rename that it made, so the file has the last word.
    return this.resultOf(index)?.mapset === result.mapset;
  }

  resultOf(index: number): TaskResult | undefined {
    return readJson(`${this.#done}/${index}/result.json`);
  }

  /** Why the outputs cannot be had from a task that ran well. No retry would mend that. */
  get outputFault(): string | undefined {
    return readTextIfPresent(`${this.#done}/output_fault`);
  }

  set outputFault(message: string | undefined) {
    if (message === undefined) removeIfPresent(`${this.#done}/output_fault`);
    else replaceFile(`${this.#done}/output_fault`, message);
  }

  dropResult(index: number): void {
    removeIfPresent(`${this.#done}/${index}`);
  }

  finishedTasks(): Set<number> {
    // An NFS client keeps an old listing for up to a minute, unless it changes the folder itself.
    const nudge = `${this.#done}/.${uniqueWord()}`;
    Deno.mkdirSync(nudge);
    Deno.removeSync(nudge);
    return new Set(listFolder(this.#done).filter((name) => /^\d+$/.test(name)).map(Number));
  }

  /** Removes the mapsets of attempts that did not finish. No task may be running. */
  removeFailedAttempts(): void {
    const kept = this.finishedTasks().values().map((index) => this.resultOf(index)?.mapset);
    this.#removeMapsets(new Set(kept));
  }

  remove(): void {
    // The results go first, so that none is ever left without its maps.
    removeIfPresent(this.#done);
    this.#removeMapsets(new Set());
    removeIfPresent(this.path);
  }

  get #done(): string {
    return `${this.path}/done`;
  }

  get #mapsetPrefix(): string {
    return `tmp_batch_${this.run}_`;
  }

  #removeMapsets(kept: ReadonlySet<string | undefined>): void {
    const { projectPath } = this.mapset;
    for (const name of listFolder(projectPath)) {
      // A mapset that is being made has a dot before its name.
      const isOurs = name.replace(/^\./, "").startsWith(this.#mapsetPrefix);
      if (isOurs && !kept.has(name)) removeIfPresent(`${projectPath}/${name}`);
    }
  }
}

function rootOf(mapset: Mapset): string {
  return `${mapset.path}/${STATE_FOLDER}/batch`;
}

function readJson<Shape>(path: string): Shape | undefined {
  const text = readTextIfPresent(path);
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    throw new SwardError(`"${path}" is damaged. Run the batch again from the start.`);
  }
}

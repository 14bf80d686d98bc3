// Committed transactions, kept so that they can be undone and redone.
import { SwardError } from "../base/errors.ts";
import {
  ifPresent,
  listFolder,
  readTextIfPresent,
  removeIfPresent,
  syncPaths,
} from "../base/files.ts";
import { checksum } from "../base/streams.ts";
import { STATE_FOLDER } from "./names.ts";
import type { StateFolder } from "./state_folder.ts";
import { type Change, isChange, otherSide, type Side } from "./swap.ts";
import { changedTable } from "./table/table_swap.ts";
import { STEP_INPUT, type Transaction, TRASH } from "./transaction.ts";

export type Stack = "undo" | "redo";

/** A step's folder is named for its id, which is its place in the journal, and its size. */
export interface Step {
  readonly stack: Stack;
  readonly id: number;
  readonly bytes: number;
  /** Relative to the mapset. */
  readonly folder: string;
}

export interface StepPlan extends Change {
  /** The command line that made the step. */
  readonly line: string;
}

export const DEFAULT_UNDO_MEGABYTES = 2048;
export const MOST_STEPS = 500;
/** Files up to this size are known by their content, which GRASS often rewrites unchanged. */
const HASHED_BYTES = 1 << 14;

/** Oldest first. */
export function listSteps(state: StateFolder, stack: Stack): Step[] {
  return listFolder(`${state.path}/${stack}`).filter((name) => /^\d+-\d+$/.test(name))
    .map((name) => {
      const [id, bytes] = name.split("-").map(Number);
      return { stack, id, bytes, folder: `${STATE_FOLDER}/${stack}/${name}` };
    }).sort((a, b) => a.id - b.id);
}

export function readPlan(state: StateFolder, step: Step): StepPlan {
  const plan = readJson(`${state.mapsetPath}/${step.folder}/plan.json`);
  if (isChange(plan)) return plan as StepPlan;
  throw new SwardError(`The step in ${state.mapsetPath}/${step.folder} is damaged.`);
}

/** Makes a transaction durable and visible. `journalLine` is given the id of the new step. */
export async function commitTransaction(
  transaction: Transaction,
  line: string,
  journalLine: (step: number) => string,
): Promise<void> {
  const { state, change, folder } = transaction;
  const staging = `${state.mapsetPath}/${folder}`;
  const staged = [staging, `${state.path}/staging`, `${staging}/plan.json`];
  const stamps = change.paths.map((_, index) => stampOf(`${staging}/${index}.new`, staged));
  const tableFiles = change.tables.map((_, index) => `${staging}/tables${index}.new`);
  Deno.writeTextFileSync(`${staging}/plan.json`, JSON.stringify({ ...change, line, stamps }));
  await syncPaths([...staged, ...tableFiles]);
  await transaction.writeBehind.finish();

  state.whileWriting(() => {
    const id = state.journalSize();
    // Steps are numbered by the journal, so they cannot outlive it.
    if (id === 0) removeIfPresent(`${state.path}/undo`);
    const bytes = sumOf(change.paths, (path) => sizeOf(`${state.mapsetPath}/${path}`)) +
      2 * sumOf(tableFiles, sizeOf) + sizeOf(`${staging}/${STEP_INPUT}`);
    state.commit({
      ...change,
      folder,
      incoming: "new",
      arrives: stamps.map((stamp) => stamp !== null),
      destination: `${STATE_FOLDER}/undo/${id}-${bytes}`,
      journalOffset: id,
      journalLine: journalLine(id),
    });
    try {
      dropOldSteps(state);
    } catch {
      // The command has succeeded, and the next one tries this again.
    }
  });
}

/** Undoes or redoes a step, by the stack that it is on. Call it in `whileWriting`. */
export function turnStep(state: StateFolder, step: Step, journalLine: string): void {
  const { paths, tables } = readPlan(state, step);
  const incoming: Side = step.stack === "undo" ? "old" : "new";
  const folder = `${state.mapsetPath}/${step.folder}`;
  const stamps = paths.map((_, index) => stampOf(`${folder}/${index}.${incoming}`));
  if (incoming === "old") Deno.writeTextFileSync(`${folder}/old.json`, JSON.stringify({ stamps }));
  const to: Stack = step.stack === "undo" ? "redo" : "undo";
  state.commit({
    paths,
    tables,
    folder: step.folder,
    incoming,
    arrives: stamps.map((stamp) => stamp !== null),
    destination: `${STATE_FOLDER}/${to}/${step.id}-${step.bytes}`,
    journalOffset: state.journalSize(),
    journalLine,
  });
}

/** A path or table that is no longer as the step left it, which turning the step would lose. */
export function findOutsideChange(
  state: StateFolder,
  step: Step,
): { path: string } | { table: string } | undefined {
  const { paths, tables } = readPlan(state, step);
  const folder = `${state.mapsetPath}/${step.folder}`;
  const inPlace = otherSide(step.stack === "undo" ? "old" : "new");
  const { stamps = [] } = (readJson(`${folder}/${inPlace === "new" ? "plan" : "old"}.json`) ??
    {}) as { stamps?: (string | null)[] };
  const path = paths.find((path, index) =>
    stampOf(`${state.mapsetPath}/${path}`) !== stamps[index]
  );
  if (path !== undefined) return { path };
  for (const [index, change] of tables.entries()) {
    const table = changedTable(state.mapsetPath, change, `${folder}/tables${index}.${inPlace}`);
    if (table !== undefined) return { table };
  }
  return undefined;
}

export function undoMegabytes(state: StateFolder): number {
  const stored = Number(readTextIfPresent(`${state.path}/undo_limit`) ?? NaN);
  return stored >= 0 ? stored : DEFAULT_UNDO_MEGABYTES;
}

/** Drops steps that a later command has made impossible to redo, and the oldest past the limits. */
export function dropOldSteps(state: StateFolder): void {
  const steps = listSteps(state, "undo");
  const newest = steps.at(-1)?.id ?? -1;
  const dropped = listSteps(state, "redo").filter((step) => step.id < newest);
  const limit = undoMegabytes(state) * 2 ** 20;
  let bytes = sumOf(steps, (step) => step.bytes);
  while (steps.length > (limit ? MOST_STEPS : 0) || bytes > limit) {
    bytes -= steps[0].bytes;
    dropped.push(steps.shift()!);
  }
  // Renamed first, so that a crash cannot leave a step that lacks some of its files.
  const trash = `${state.path}/staging/${TRASH}`;
  for (const step of dropped) {
    removeIfPresent(trash);
    Deno.renameSync(`${state.mapsetPath}/${step.folder}`, trash);
  }
  if (dropped.length) removeIfPresent(trash);
}

/** Tells one version of a file or folder from another; null if there is none. */
function stampOf(path: string, visited?: string[]): string | null {
  const info = ifPresent(() => Deno.lstatSync(path));
  if (!info) return null;
  if (info.isSymlink) return `link ${Deno.readLinkSync(path)}`;
  visited?.push(path);
  if (info.isDirectory) {
    // GRASS adds these two to a raster's folder when it merely uses the map.
    return listFolder(path).map((name) => [name, stampOf(`${path}/${name}`, visited)])
      .filter(([name]) => name !== "reclassed_to" && name !== "histogram").join(";");
  }
  if (info.size > HASHED_BYTES) {
    return `${info.size}@${info.mtime?.getTime()}`;
  }
  return `${info.size}#${checksum(Deno.readFileSync(path))}`;
}

function sizeOf(path: string): number {
  const info = ifPresent(() => Deno.lstatSync(path));
  if (!info?.isDirectory) return info?.size ?? 0;
  return sumOf(listFolder(path), (name) => sizeOf(`${path}/${name}`));
}

function sumOf<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + measure(item), 0);
}

function readJson(path: string): unknown {
  try {
    return JSON.parse(Deno.readTextFileSync(path));
  } catch {
    return undefined;
  }
}

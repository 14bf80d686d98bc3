// Committed transactions, kept so that they can be undone and redone.
import { SwardError } from "../../base/errors.ts";
import { listFolder, readJson, readTextIfPresent, removeIfPresent } from "../../base/files.ts";
import { counted, formatTrimmed } from "../../base/numbers.ts";
import { hideInScript } from "../../base/secrets.ts";
import { STATE_FOLDER } from "../project/names.ts";
import { keysOf } from "./read_set.ts";
import type { StateFolder } from "./state_folder.ts";
import { type Change, isChange } from "./swap.ts";
import { TRASH } from "./transaction.ts";

export type StepStack = "undo" | "redo";

/** A step's folder is named for its id, which is its place in the journal, and its size. */
export interface Step {
  readonly stack: StepStack;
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
export const MAX_STEPS = 500;

/** Oldest first. */
export function listSteps(state: StateFolder, stack: StepStack): Step[] {
  return listFolder(`${state.path}/${stack}`).filter((name) => /^\d+-\d+$/.test(name))
    .map((name) => {
      const [id, bytes] = name.split("-").map(Number);
      return { stack, id, bytes, folder: `${STATE_FOLDER}/${stack}/${name}` };
    }).sort((a, b) => a.id - b.id);
}

/** The steps that can be undone, or redone, in the order in which they would be. */
export function stepsToTurn(state: StateFolder, stack: StepStack): Step[] {
  const done = listSteps(state, "undo");
  const newest = done.at(-1)?.id ?? -1;
  return stack === "undo"
    ? done.reverse()
    : listSteps(state, "redo").filter(({ id }) => id > newest);
}

export function readPlan(state: StateFolder, step: Step): StepPlan {
  const plan = readJson(`${state.mapsetPath}/${step.folder}/plan.json`);
  // Earlier releases recorded some secrets.
  if (isChange(plan)) return { ...plan, line: hideInScript(`${(plan as StepPlan).line}`) };
  throw new SwardError(`The step in ${state.mapsetPath}/${step.folder} is damaged.`);
}

export function undoMegabytes(state: StateFolder): number {
  const stored = Number(readTextIfPresent(`${state.path}/undo_limit`) ?? NaN);
  return stored >= 0 ? stored : DEFAULT_UNDO_MEGABYTES;
}

export function megabytesOf(steps: readonly Step[]): number {
  return steps.reduce((sum, step) => sum + step.bytes, 0) / 2 ** 20;
}

export interface DropSettings {
  readonly limit?: number;
  /** A table whose earlier rows the newest step lacks. */
  readonly irreversible?: string;
  readonly warn?: (text: string) => void;
}

/**
 * Drops the steps that can no longer be turned, then the farthest redo steps and the oldest undo
 * steps until the rest are within the limits. It needs no free space. Call it in `whileWriting`.
 */
export function dropOldSteps(
  state: StateFolder,
  { limit = undoMegabytes(state), irreversible, warn }: DropSettings = {},
): void {
  const [all, undone] = [listSteps(state, "undo"), listSteps(state, "redo")];
  const redo = undone.filter(({ id }) => id > (all.at(-1)?.id ?? -1));
  const tooLarge = (step: Step): string =>
    `its ${formatTrimmed(megabytesOf([step]), 1)} MB pass the limit of ${limit} MB, which ` +
    "g.undo limit= sets";
  let undo = limit > 0 ? all : [];
  for (const step of undo.toReversed()) {
    const isIrreversible = irreversible !== undefined && step === all.at(-1);
    if (!undo.includes(step) || (!isIrreversible && megabytesOf([step]) <= limit)) continue;
    const kept = withoutStep(state, undo, step);
    const others = undo.length - kept.length - 1;
    const cause = isIrreversible
      ? `it changed the virtual table "${irreversible}"`
      : tooLarge(step);
    warn?.(
      `g.undo cannot take back "${readPlan(state, step).line}": ${cause}.` +
        (others
          ? ` Nor can it take back ${counted(others, "earlier step")} on the same data.`
          : ""),
    );
    undo = kept;
  }
  while (redo.length && (limit === 0 || megabytesOf([...undo, ...redo]) > limit)) {
    const step = redo.pop()!;
    const cause = megabytesOf([step]) > limit
      ? tooLarge(step)
      : `the steps pass their limit of ${limit} MB`;
    if (limit > 0) warn?.(`g.redo cannot put back "${readPlan(state, step).line}": ${cause}.`);
  }
  while (undo.length > MAX_STEPS || megabytesOf(undo) > limit) undo = undo.slice(1);

  const kept = new Set([...undo, ...redo]);
  // In this order, and renamed first, a crash leaves only whole steps that can be turned.
  const trash = `${state.path}/staging/${TRASH}`;
  const dropped = [...undone.toReversed(), ...all].filter((step) => !kept.has(step));
  for (const step of dropped) {
    removeIfPresent(trash);
    Deno.renameSync(`${state.mapsetPath}/${step.folder}`, trash);
  }
  if (dropped.length) removeIfPresent(trash);
}

/** An earlier step can be undone only if no step that is lost has changed the same map or table. */
function withoutStep(state: StateFolder, steps: readonly Step[], lost: Step): Step[] {
  const keysIn = (step: Step): string[] => keysOf(readPlan(state, step), "");
  const changed = new Set(keysIn(lost));
  return steps.toReversed().filter((step) => {
    if (step.id >= lost.id) return step !== lost;
    const keys = keysIn(step);
    if (!keys.some((key) => changed.has(key))) return true;
    for (const key of keys) changed.add(key);
    return false;
  }).reverse();
}

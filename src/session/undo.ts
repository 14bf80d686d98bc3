import { SwardError } from "../base/errors.ts";
import { counted } from "../base/numbers.ts";
import { describe, itemAtPath } from "../store/names.ts";
import {
  findOutsideChange,
  listSteps,
  readPlan,
  type Stack,
  type Step,
  turnStep,
} from "../store/steps.ts";
import type { Store } from "../store/store.ts";

/** Undoes or redoes `count` steps, each whole, and gives their command lines. */
export function turnSteps(
  store: Store,
  stack: Stack,
  count: number,
  journalLine: (step: number) => string,
): string[] {
  const { state } = store.transaction;
  return state.whileWriting(() => {
    const done = listSteps(state, "undo");
    const newest = done.at(-1)?.id ?? -1;
    const steps = stack === "undo"
      ? done.reverse()
      : listSteps(state, "redo").filter(({ id }) => id > newest);
    if (steps.length === 0) throw new SwardError(`There is nothing to ${stack}.`);
    if (steps.length < count) {
      throw new SwardError(
        `There ${steps.length === 1 ? "is" : "are"} only ${
          counted(steps.length, "step")
        } to ${stack}.`,
      );
    }
    return steps.slice(0, count).map((step, turned) => {
      const { line } = readPlan(state, step);
      const changed = outsideChange(store, step);
      if (changed) {
        const before = turned
          ? ` The ${counted(turned, "step")} before it ${turned === 1 ? "was" : "were"} ${stack}ne.`
          : "";
        throw new SwardError(
          `Cannot ${stack} "${line}": another program has changed ${changed} since, and that ` +
            `change would be lost.${before}`,
        );
      }
      turnStep(state, step, journalLine(step.id));
      return line;
    });
  });
}

function outsideChange(store: Store, step: Step): string | undefined {
  const change = findOutsideChange(store.transaction.state, step);
  if (!change) return undefined;
  if ("table" in change) return describe({ kind: "table", name: change.table });
  const item = itemAtPath(change.path, store.mapset.name);
  return item ? describe(item) : change.path === "WIND" ? "the region" : `the file ${change.path}`;
}

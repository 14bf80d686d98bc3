import { SwardError } from "../base/errors.ts";
import { counted } from "../base/numbers.ts";
import type { CommitSettings } from "../store/commit/commit.ts";
import { turnStep } from "../store/commit/step_turning.ts";
import { dropOldSteps, readPlan, type StepStack, stepsToTurn } from "../store/commit/steps.ts";
import { Store } from "../store/store.ts";
import { UndoObstacle } from "../store/table/table_obstacles.ts";

/** Undoes or redoes `count` steps, each whole, and gives their command lines. */
export function turnSteps(
  { mapset, settings, transaction: { state } }: Store,
  stack: StepStack,
  count: number,
  commitOf: (step: number) => Omit<CommitSettings, "line">,
): string[] {
  const [steps, lines] = state.whileReading(() => {
    const steps = stepsToTurn(state, stack);
    return [steps, steps.slice(0, count).map((step) => readPlan(state, step).line)];
  });
  if (steps.length === 0) throw new SwardError(`There is nothing to ${stack}.`);
  if (steps.length < count) {
    const verb = steps.length === 1 ? "is" : "are";
    throw new SwardError(`There ${verb} only ${counted(steps.length, "step")} to ${stack}.`);
  }
  for (const [turned, line] of lines.entries()) {
    using store = new Store(mapset, settings);
    try {
      if (turnStep(store, steps[turned], commitOf(steps[turned].id))) continue;
      throw new UndoObstacle("another command has changed the mapset meanwhile.");
    } catch (error) {
      if (!(error instanceof UndoObstacle)) throw error;
      const before = turned
        ? ` The ${counted(turned, "step")} before it ${turned === 1 ? "was" : "were"} ${stack}ne.`
        : "";
      throw new SwardError(`Cannot ${stack} "${line}": ${error.message}${before}`);
    }
  }
  try {
    state.whileWriting(() => dropOldSteps(state, commitOf(0)));
  } catch {
    // The steps are turned, and the next commit tries this again.
  }
  return lines;
}

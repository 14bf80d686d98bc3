import { SwardError } from "../base/errors.ts";
import { ifPresent } from "../base/files.ts";
import { counted } from "../base/numbers.ts";
import { readText } from "../base/text.ts";
import type { BatchEngine } from "./engine.ts";
import { type BatchPlan, taskCount, taskName } from "./plan.ts";

const SHOWN = { logs: 3, names: 10, lines: 12, bytes: 8192 };

export const HOW_TO_RESUME =
  "Finished tasks are kept: add --resume (in g.batch, -r) to run the rest.";

/** Names the failed tasks, and shows how the logs of the first few end. */
export function failureOf(
  plan: BatchPlan,
  failed: readonly number[],
  attempts: number,
  engine: BatchEngine,
): SwardError {
  const count = taskCount(plan);
  const logs = failed.slice(0, SHOWN.logs).flatMap((task) => [
    `The log of ${taskName(plan, task)} is ${engine.logOf(task)}`,
    ...endOf(engine.logOf(task)).map((line) => `    ${line}`),
  ]);
  const others = failed.slice(SHOWN.logs);
  const names = others.slice(0, SHOWN.names).map((task) => taskName(plan, task)).join("; ");
  const tries = counted(attempts, "attempt");
  return new SwardError([
    `${failed.length} of ${counted(count, "task")} failed, after ${tries}. No map was changed.`,
    ...logs,
    ...others.length ? [`Also failed: ${names}${others.length > SHOWN.names ? "; ..." : ""}`] : [],
    ...failed.length < count ? [HOW_TO_RESUME] : [],
  ].join("\n"));
}

/** The last lines of the last attempt. */
function endOf(path: string): string[] {
  using file = ifPresent(() => Deno.openSync(path));
  if (!file) {
    return ["There is none: the task never started, or its host does not share the folder."];
  }
  file.seekSync(Math.max(0, file.statSync().size - SHOWN.bytes), Deno.SeekMode.Start);
  const lines = readText(file).split("\n").filter(Boolean);
  const start = Math.max(0, lines.findLastIndex((line) => /^Running .* in process /.test(line)));
  const shown = lines.slice(start).slice(-SHOWN.lines);
  return lines.slice(start).some((line) => /error/i.test(line))
    ? shown
    : [...shown, "(It ends with no error, so the task was probably killed.)"];
}

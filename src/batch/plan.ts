// All that a batch's tasks need to know, as plain data, and what follows from it for each task.
import { createHash } from "node:crypto";
import { SwardError } from "../base/errors.ts";
import { formatCount } from "../base/numbers.ts";
import { quoteWord } from "../base/quote.ts";
import { replaceSecrets } from "../base/secrets.ts";
import type { Region } from "../grid/region.ts";
import type { Sweep } from "../interface/batch_request.ts";
import { checkNewName, type Item } from "../store/project/names.ts";
import type { Tiling } from "./tiling.ts";

/** Each task has a mapset in the project's folder, and a few files in the batch's. */
const MAX_TASKS = 1_000_000;

export interface BatchPlan {
  /** Sward's. */
  readonly version: string;
  /** The working folder. */
  readonly folder: string;
  readonly name: string;
  /** The session file, after commands that set the variables that it takes from outside. */
  readonly script: string;
  readonly region: Region;
  readonly masks: readonly Item[];
  readonly searchPath: readonly string[];
  readonly split: Tiling | Sweep;
  readonly outputs: readonly string[];
  readonly seed: number;
  readonly overwrite: boolean;
  readonly programRefusal?: string;
}

type Tasks = Pick<BatchPlan, "split" | "outputs">;

export function isSweep(split: object): split is Sweep {
  return "variable" in split;
}

export function taskCount({ split }: Tasks): number {
  return isSweep(split) ? split.values.length : split.rows.tiles * split.cols.tiles;
}

/** For messages: `tile 2,3` or `year=1990`. */
export function taskName({ split }: Tasks, index: number): string {
  if (isSweep(split)) {
    return `${split.variable}=${quoteWord(replaceSecrets(split.variable, split.values[index]))}`;
  }
  return `tile ${Math.floor(index / split.cols.tiles) + 1},${index % split.cols.tiles + 1}`;
}

export function hasSecretValues({ split }: Tasks): boolean {
  return isSweep(split) && split.values.some((it) => replaceSecrets(split.variable, it) !== it);
}

export function variablesOf(split: object, index: number): Record<string, string> {
  return isSweep(split) ? { [split.variable]: split.values[index] } : {};
}

export function outputsOf({ split, outputs }: Tasks, index: number): readonly string[] {
  if (!isSweep(split)) return outputs;
  return outputs.map((output) =>
    output.replace(/\$(\w+)|\$\{(\w+)\}/g, (typed, bare, braced) => {
      if ((bare ?? braced) === split.variable) return split.values[index];
      throw new SwardError(
        `The output "${output}" holds ${typed}, and the variable is \${${split.variable}}.`,
      );
    })
  );
}

/** The seed for the `count`th command of a task that would choose its own. */
export function seedFor({ seed }: BatchPlan, index: number, count: number): number {
  return createHash("sha256").update(`${seed} ${index} ${count}`).digest().readUInt32LE() >>> 1;
}

/** Refuses too many tasks, illegal names, and a name that two tasks of a sweep would both make. */
export function checkTasks(tasks: Tasks): void {
  const count = taskCount(tasks);
  if (count > MAX_TASKS) {
    throw new SwardError(
      `That is ${formatCount(count)} tasks, and the limit is ${formatCount(MAX_TASKS)}.`,
    );
  }
  const { split } = tasks;
  const makers = new Map<string, number>();
  for (let index = 0; index < (isSweep(split) ? count : 1); index++) {
    for (const name of outputsOf(tasks, index)) {
      checkNewName("raster", name);
      const other = makers.get(name) ?? index;
      makers.set(name, index);
      if (other === index || !isSweep(split)) continue;
      const remedy = split.values[other] === split.values[index]
        ? "Give each value once."
        : `Put \${${split.variable}} in each output's name, within single quotes.`;
      throw new SwardError(
        `${taskName(tasks, other)} and ${taskName(tasks, index)} would both make "${name}". ` +
          remedy,
      );
    }
  }
}

const DECIDING: readonly [keyof BatchPlan, string][] = [
  ["version", "the version of Sward"],
  ["script", "the session file, or a variable in it,"],
  ["region", "the region"],
  ["masks", "the mask"],
  ["searchPath", "the search path"],
  ["split", "the choice of tiles or values"],
  ["folder", "the working folder"],
  ["seed", "the seed"],
];

/** What keeps the results of one plan's tasks from serving the other, if anything does. */
export function differenceBetween(a: BatchPlan, b: BatchPlan): string | undefined {
  return DECIDING.find(([key]) => JSON.stringify(a[key]) !== JSON.stringify(b[key]))?.[1];
}

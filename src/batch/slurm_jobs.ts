// Tasks as Slurm's job arrays: the options and the script of each.
import { SwardError } from "../base/errors.ts";
import { quoteWords } from "../base/quote.ts";
import type { SlurmSettings } from "../interface/batch_request.ts";
import type { BatchFolder } from "./batch_folder.ts";
import { taskCommand } from "./engine.ts";

export interface ArraySettings extends SlurmSettings {
  readonly jobs?: number;
  readonly threads?: number;
}

/** An array's indexes must stay below the cluster's limit, so they count from `first`. */
export interface JobArray {
  readonly first: number;
  readonly tasks: readonly number[];
}

/** With any of these, the jobs could not be followed or would not be the tasks. */
const RESERVED = [
  ...["array", "chdir", "clusters", "error", "job-name", "open-mode", "output", "parsable"],
  ...["test-only", "wait", "wrap"],
];

/** Jobs are followed and cancelled by this name, which is known even before sbatch has answered. */
export function jobNameOf(folder: BatchFolder): string {
  return `sward-${folder.run}`;
}

/** `tasks` are in rising order. */
export function arraysOf(tasks: readonly number[], maxTasks: number): JobArray[] {
  const arrays: { first: number; tasks: number[] }[] = [];
  for (const task of tasks) {
    const last = arrays.at(-1);
    if (last && task - last.first < maxTasks) last.tasks.push(task);
    else arrays.push({ first: task, tasks: [task] });
  }
  return arrays;
}

/** They go on sbatch's command line, where nothing is quoted and no SBATCH_ variable overrules them. */
export function sbatchOptions(
  folder: BatchFolder,
  { first, tasks }: JobArray,
  { partition, time, memory, threads, jobs, extra }: ArraySettings,
): string[] {
  const chosen = { partition, time, "mem": memory, "cpus-per-task": threads };
  return [
    "--export=ALL",
    ...Object.entries(chosen).flatMap(([name, value]) => value ? [`--${name}=${value}`] : []),
    // --quiet would withhold the job's number, and nothing else that sbatch prints is shown.
    ...extraOptions(extra).filter((option) => !/^--qu(i|ie|iet)?$/.test(option)),
    `--job-name=${jobNameOf(folder)}`,
    `--array=${rangesOf(tasks.map((task) => task - first))}${jobs ? `%${jobs}` : ""}`,
    `--chdir=${folder.logs}`,
    `--output=${asPattern(folder.logs)}/${logName("%A", "%a")}`,
    "--open-mode=append",
    "--parsable",
  ];
}

/** Slurm fills in `%j` and the like anywhere in a log's path, and nowhere if it has a backslash. */
function asPattern(path: string): string {
  if (!path.includes("\\")) return path.replaceAll("%", "%%");
  throw new SwardError(`Slurm cannot write logs to "${path}", since that holds a backslash.`);
}

export function logName(job: string, index: string | number): string {
  return `slurm-${job}_${index}.log`;
}

/** It holds no value of the user's: a task reads those from the plan. */
export function jobScript(folder: BatchFolder, { first }: JobArray): string {
  return [
    "#!/bin/sh",
    'export SWARD_NPROCS="${SLURM_CPUS_PER_TASK:-1}"',
    `exec ${quoteWords(taskCommand(folder))} "$((${first} + SLURM_ARRAY_TASK_ID))"`,
    "",
  ].join("\n");
}

/** Each option starts with `--` and runs up to the next, so that a value may hold blanks. */
export function extraOptions(text = ""): string[] {
  return text.trim().split(/\s+(?=--)/).filter(Boolean).map((option) => {
    const [, name, value] = /^--([a-z][a-z-]*)(?:(?:=|\s+)(.*))?$/s.exec(option) ?? [];
    if (!name) throw new SwardError(`Give sbatch's options as --name=value, not "${option}".`);
    // sbatch takes the start of a name for the whole.
    const reserved = RESERVED.find((it) => it.startsWith(name));
    if (reserved) throw new SwardError(`A batch cannot be run with sbatch's --${reserved}.`);
    return value === undefined ? `--${name}` : `--${name}=${value}`;
  });
}

function rangesOf(numbers: readonly number[]): string {
  const ranges: string[] = [];
  for (let start = 0, end = 0; start < numbers.length; start = ++end) {
    while (numbers[end + 1] === numbers[end] + 1) end++;
    ranges.push(end > start ? `${numbers[start]}-${numbers[end]}` : `${numbers[start]}`);
  }
  return ranges.join();
}

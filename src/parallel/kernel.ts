import type { OpenFiles } from "../base/open_files.ts";

/**
 * Work that is cut into tasks, any of which may run on any thread. `Setup`, `Task` and `Result`
 * are plain data. A result must depend on its setup and task alone, and own its typed arrays:
 * they are moved to the main thread, not copied.
 */
export interface Kernel<Setup, Task, Result> {
  readonly module: string;
  readonly name: string;
  /** Runs once on each thread. A thread gets its tasks in rising order. */
  readonly prepare: (setup: Setup, files: OpenFiles) => (task: Task) => Result;
}

/** Declares a kernel. Export it from `module` (pass `import.meta.url`) under the name `name`. */
export function defineKernel<Setup, Task, Result>(
  module: string,
  name: string,
  prepare: Kernel<Setup, Task, Result>["prepare"],
): Kernel<Setup, Task, Result> {
  return { module, name, prepare };
}

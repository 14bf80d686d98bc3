import { selfCommand } from "../session/self_command.ts";
import type { BatchFolder } from "./batch_folder.ts";

/** Where tasks run. Whether one succeeded is told by the batch's folder, and not by its engine. */
export interface BatchEngine {
  /** Runs each task once, and returns when none is running; also after an abort. */
  run(tasks: readonly number[], watcher: Watcher): Promise<void>;
  /** The log of a task's last attempt. */
  logOf(task: number): string;
  /** What `run` would do, as shell commands. */
  describe(tasks: readonly number[]): Promise<string>;
}

export interface Watcher {
  readonly signal?: AbortSignal;
  /** Gets how many of the tasks have ended. */
  onProgress(ended: number): void;
}

/** The words that run a task, but for its number. */
export function taskCommand(folder: BatchFolder): string[] {
  return [...selfCommand(), "batch", "--task", folder.path];
}

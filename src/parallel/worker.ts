// The program of a worker thread: for each job that it is given, takes tasks until none is left.
import { OpenFiles } from "../base/open_files.ts";
import type { Kernel } from "./kernel.ts";
import { type Assignment, type Reply, TaskQueue } from "./task_queue.ts";

interface WorkerScope {
  onmessage: (event: MessageEvent<Assignment>) => void;
  postMessage(reply: Reply, transfer?: ArrayBuffer[]): void;
  close(): void;
}

/** Fifteen workers and the main thread share the process's limit. */
const MAX_OPEN_FILES = 32;

const scope = self as unknown as WorkerScope;

scope.onmessage = async ({ data: { module, name, setup, tasks, counters } }) => {
  const files = new OpenFiles(MAX_OPEN_FILES);
  const queue = new TaskQueue(tasks.length, counters);
  let index: number | undefined;
  try {
    const kernel: Kernel<unknown, unknown, unknown> = (await import(module))[name];
    const perform = kernel.prepare(setup, files);
    while ((index = queue.waitAndTake()) !== undefined) {
      const result = perform(tasks[index]);
      scope.postMessage({ index, result }, [...buffersIn(result, new Set())]);
    }
  } catch {
    if (index !== undefined) scope.postMessage({ index, handedBack: true });
  } finally {
    files.close();
  }
};

function buffersIn(value: unknown, found: Set<ArrayBuffer>): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer) found.add(value.buffer);
  } else if (typeof value === "object" && value !== null) {
    for (const part of Object.values(value)) buffersIn(part, found);
  }
  return found;
}

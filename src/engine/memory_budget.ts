// How much memory a command may use for threads, caches and what it would otherwise put on disk.
import { memoryLimit } from "../base/memory.ts";
import type { Work } from "../parallel/work.ts";

const MEGABYTE = 2 ** 20;
/** Below this, buffers would be too small to work with. */
const MIN_BUDGET_BYTES = 8 * MEGABYTE;
/** A command may have a few caches at once, besides its threads' bands. */
const SHARE_OF_ONE_CACHE = 1 / 4;

/** In bytes: `memory=` if it is given, and never over half of what the machine and its cgroup have free. */
export function memoryBudget(megabytes = Infinity): number {
  return Math.max(MIN_BUDGET_BYTES, Math.min(megabytes * MEGABYTE, memoryLimit().free / 2));
}

/** The bytes that a cache may take, if it has no use for more than `wanted`. */
export function allowance({ memoryBytes }: Work, wanted: number): number {
  return Math.floor(Math.min(wanted, memoryBytes * SHARE_OF_ONE_CACHE));
}

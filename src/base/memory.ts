// Running out of memory or stack, as an error for the user.
import { SwardError } from "./errors.ts";

const MEGABYTE = 2 ** 20;
const TOO_LARGE =
  /allocation failed|Invalid (typed array|array buffer) length: \d{9}|Invalid (array|string) length|(Map|Set) maximum size|Cannot create a string longer|out of memory|Cannot allocate|could not allocate/i;
const WAY_OUT = "Use a smaller region or input, or write the result to a file.";
/** Below this no limit is near, and asking for it takes time. */
const MIN_CHECKED_HEAP_BYTES = 32 * MEGABYTE;
const [MIN_WATCHED_BYTES, GROWTH_BYTES] = [384 * MEGABYTE, 48 * MEGABYTE];
/** Of the time. */
const MAX_COLLECTING_SHARE = 0.1;
const FULL_HEAP_SHARE = 0.8;
/** The part of the limit that is only for new objects. */
const YOUNG_BYTES = 96 * MEGABYTE;

/** Passes other errors on. */
export function explainExhaustion(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof SwardError) return error;
  if (error instanceof RangeError && /call stack/.test(error.message)) {
    return new SwardError(
      "Out of stack, which is 1 MB: the input is nested too deeply, or has a list of some 100,000 " +
        "items. Split it over several commands.",
      { cause: error },
    );
  }
  if (!TOO_LARGE.test(error.message)) return error;
  const used = Math.round(Deno.memoryUsage().rss / MEGABYTE);
  return new SwardError(`Out of memory with ${used} MB in use (${error.message}). ${WAY_OUT}`, {
    cause: error,
  });
}

/** In bytes: the most that this process may have, by the machine and its cgroup, and what is left of it. */
export function memoryLimit(): { limit: number; free: number; freeSwap: number } {
  const { available, swapFree, total } = Deno.systemMemoryInfo();
  const limit = Math.min(total, process.constrainedMemory() || Infinity);
  if (limit === total) return { limit, free: available, freeSwap: swapFree };
  return { limit, free: Math.min(available, limit - Deno.memoryUsage().rss), freeSwap: 0 };
}

let collect: (() => void) | undefined;

/** Frees what can no longer be reached, now. Left to itself, V8 does not count shared memory. */
export function collectGarbage(): void {
  if (!collect) {
    process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
    collect = process.getBuiltinModule("node:vm").runInNewContext("globalThis.gc");
  }
  collect?.();
}

/** Collects whenever a large process has grown, since V8 would let dead arrays pile up to half of it again. */
export class GarbageWatch {
  #nextBytes = MIN_WATCHED_BYTES;
  #nextTime = 0;

  check(): void {
    const began = performance.now();
    if (began < this.#nextTime) return;
    const { rss } = Deno.memoryUsage();
    this.#nextBytes = Math.min(this.#nextBytes, Math.max(rss + GROWTH_BYTES, MIN_WATCHED_BYTES));
    if (rss < this.#nextBytes) return;
    collectGarbage();
    this.#nextBytes = Deno.memoryUsage().rss + GROWTH_BYTES;
    this.#nextTime = began + (performance.now() - began) / MAX_COLLECTING_SHARE;
  }
}

/** Throws before V8 finds its heap full, which would abort the process. */
export function checkHeap(): void {
  const { heapUsed } = Deno.memoryUsage();
  if (heapUsed < MIN_CHECKED_HEAP_BYTES) return;
  const { getHeapSpaceStatistics, getHeapStatistics } = process.getBuiltinModule("node:v8");
  const young = getHeapSpaceStatistics().filter(({ space_name }) => space_name.startsWith("new_"))
    .reduce((sum, space) => sum + space.space_used_size, 0);
  const limit = getHeapStatistics().heap_size_limit - YOUNG_BYTES;
  if (heapUsed - young < FULL_HEAP_SHARE * limit) return;
  throw new SwardError(
    `Out of memory: this needs more than Deno's heap of ${Math.round(limit / MEGABYTE)} MB. ` +
      `${WAY_OUT} DENO_V8_FLAGS=--max-old-space-size=MB sets the size.`,
  );
}

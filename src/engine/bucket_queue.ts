import { NumberList } from "../base/lists.ts";
import type { Store } from "../store/store.ts";
import { KeyLists } from "./key_lists.ts";
import { PriorityQueue } from "./priority_queue.ts";
import { Spool } from "./spool.ts";

const BUCKETS = 2048;
/** Each takes four bytes. */
const MAX_LISTED_KEYS = 1 << 23;
/** A key and an item are a word each. */
const CHUNK_WORDS = 512;

/**
 * Gives items in the order of a `PriorityQueue`, for keys that are 32-bit integers and mostly rise.
 * Only the lowest keys are sorted, so that this stays small and fast. The others wait unsorted in
 * buckets, whose full chunks go to a spool.
 */
export class BucketQueue implements Disposable {
  length = 0;
  readonly #sorted: PriorityQueue | KeyLists;
  readonly #chunks: Int32Array;
  readonly #filled: Int32Array;
  /** For each bucket, the offsets of its chunks in the spool. */
  readonly #spooled = new Map<number, NumberList<Float64Array>>();
  readonly #spool: Spool;
  readonly #bucketsPerKey: number;
  /** The buckets up to this one have been sorted. */
  #current = -1;

  /** Keys must be from `low` to `high`. */
  constructor(store: Store, private readonly low: number, high: number) {
    const keys = Math.max(1, high - low + 1), buckets = Math.min(BUCKETS, keys);
    this.#sorted = keys <= MAX_LISTED_KEYS ? new KeyLists(low, keys) : new PriorityQueue();
    this.#bucketsPerKey = buckets / keys;
    this.#chunks = new Int32Array(buckets * CHUNK_WORDS);
    this.#filled = new Int32Array(buckets);
    this.#spool = new Spool(store);
  }

  push(key: number, item: number): void {
    this.length++;
    const bucket = (key - this.low) * this.#bucketsPerKey | 0;
    if (bucket <= this.#current) return this.#sorted.push(key, item);
    if (this.#filled[bucket] === CHUNK_WORDS) this.#putAside(bucket);
    const at = bucket * CHUNK_WORDS + this.#filled[bucket];
    this.#chunks[at] = key;
    this.#chunks[at + 1] = item;
    this.#filled[bucket] += 2;
  }

  /** The queue must not be empty. */
  pop(): number {
    while (this.#sorted.length === 0) this.#open(++this.#current);
    this.length--;
    return this.#sorted.pop();
  }

  [Symbol.dispose](): void {
    this.#spool[Symbol.dispose]();
  }

  #chunkOf(bucket: number): Int32Array {
    const start = bucket * CHUNK_WORDS;
    return this.#chunks.subarray(start, start + this.#filled[bucket]);
  }

  #putAside(bucket: number): void {
    let offsets = this.#spooled.get(bucket);
    if (!offsets) this.#spooled.set(bucket, offsets = new NumberList(Float64Array, 8));
    offsets.push(this.#spool.append(this.#chunkOf(bucket)));
    this.#filled[bucket] = 0;
  }

  #open(bucket: number): void {
    const chunk = new Int32Array(CHUNK_WORDS);
    for (const offset of this.#spooled.get(bucket)?.view() ?? []) {
      this.#pushAll(this.#spool.read(offset, chunk));
    }
    this.#spooled.delete(bucket);
    this.#pushAll(this.#chunkOf(bucket));
  }

  #pushAll(words: Int32Array): void {
    for (let at = 0; at < words.length; at += 2) this.#sorted.push(words[at], words[at + 1] >>> 0);
  }
}

import assert from "node:assert/strict";
import { BucketQueue } from "../../src/engine/bucket_queue.ts";
import { PriorityQueue } from "../../src/engine/priority_queue.ts";
import { scratch } from "../support/scratch.ts";

Deno.test("a bucket queue gives items in the order of a heap, for any span of keys", async () => {
  using gis = await scratch();
  let state = 1;
  const random = () => (state = state * 48271 % 2147483647) / 2147483647;
  for (const [low, high] of [[7, 7], [-3, 40], [0, 5e6], [-(2 ** 31), 2 ** 31 - 1]]) {
    gis.look((store) => {
      using queue = new BucketQueue(store, low, high);
      const heap = new PriorityQueue();
      for (let step = 0; step < 40_000 || heap.length > 0; step++) {
        if (step < 40_000 && (heap.length === 0 || random() < 0.7)) {
          // Most keys crowd at the top, so that full chunks are put aside.
          const key = high - Math.floor(random() ** 9 * (high - low + 1));
          for (const each of [queue, heap]) each.push(key, 2 ** 32 - 1 - step);
        } else assert.equal(queue.pop(), heap.pop());
      }
      assert.equal(queue.length, 0);
    });
  }
});

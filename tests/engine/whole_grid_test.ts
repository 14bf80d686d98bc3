import assert from "node:assert/strict";
import { PriorityQueue } from "../../src/engine/priority_queue.ts";
import { COL_STEPS, ROW_STEPS, ScratchGrid } from "../../src/engine/scratch_grid.ts";
import { Work } from "../../src/parallel/work.ts";
import { scratch } from "../support/scratch.ts";
import { dice } from "../trust/seeded.ts";

for (const [where, bytes] of [["in memory", Infinity], ["on disk", 0]]) {
  Deno.test(`a scratch grid ${where} behaves as plain arrays do`, async () => {
    using gis = await scratch();
    const [rows, cols] = [1001, 203], { below } = dice(1);
    gis.look((store) => {
      const work = new Work({ files: store.files, threads: 1, memory: () => bytes });
      using grid = new ScratchGrid({ store, work }, { rows, cols }, {
        level: { type: Float64Array, initial: 0.5 },
        visits: { type: Uint8Array },
      });
      const { level, visits } = grid.fields, places = new Int32Array(8);
      assert.equal(level.length < rows * cols, bytes === 0);
      const levels = new Float64Array(rows * cols).fill(0.5), counts = new Uint8Array(rows * cols);
      for (let step = 0; step < 20_000; step++) {
        const [row, col] = [below(rows), below(cols)], place = grid.around(row, col, places);
        places.forEach((next, i) => {
          const [r, c] = [row + ROW_STEPS[i], col + COL_STEPS[i]];
          assert.equal(next >= 0, r >= 0 && r < rows && c >= 0 && c < cols);
          if (next < 0) return;
          level[place] += level[next] + visits[next]++;
          levels[row * cols + col] += levels[r * cols + c] + counts[r * cols + c]++;
        });
      }
      const whole = { firstRow: 0, rowCount: rows };
      assert.deepEqual(grid.getRows(level, whole, new Float64Array(rows * cols)), levels);
      assert.deepEqual(grid.getRows(visits, whole, new Uint8Array(rows * cols)), counts);
    });
  });
}

Deno.test("a priority queue gives the lowest key first, and equal keys in their order", () => {
  const queue = new PriorityQueue(), { below } = dice(2), waiting = [];
  for (let item = 2 ** 32 - 6000; item < 2 ** 32 || waiting.length; item++) {
    if (item < 2 ** 32) {
      const key = below(50) - 20.5;
      queue.push(key, item);
      waiting.splice(waiting.findLastIndex(([other]) => other <= key) + 1, 0, [key, item]);
      if (below(3)) continue;
    }
    assert.deepEqual([queue.lowestKey, queue.pop()], waiting.shift());
  }
  assert.equal(queue.length, 0);
});

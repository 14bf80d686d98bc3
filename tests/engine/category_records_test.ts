import assert from "node:assert/strict";
import * as fc from "fast-check";
import { CategoryRecords } from "../../src/engine/category_records.ts";

Deno.test("records hold what a Map would, for any categories", () => {
  const category = fc.oneof(fc.integer(), fc.integer({ min: -3, max: 40 }).map((it) => it << 16));
  fc.assert(
    fc.property(fc.array(category, { maxLength: 600, size: "max" }), (categories) => {
      const [records, expected] = [new CategoryRecords([0, 7]), new Map()];
      for (const it of categories) {
        assert.equal(records.find(it) >= 0, expected.has(it));
        const at = records.placeOf(it);
        records.values[at]++;
        expected.getOrInsert(it, [0, 7])[0]++;
      }
      assert.deepEqual([...records], [...expected].sort(([a], [b]) => a - b));
    }),
    { seed: 1, numRuns: 30 },
  );
});

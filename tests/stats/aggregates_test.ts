import assert from "node:assert/strict";
import * as fc from "fast-check";
import { NULL_CELL, stats } from "../../mod.ts";

const near = (got, expected) =>
  assert.ok(
    Math.abs(got - expected) <= 1e-6 * Math.max(1, Math.abs(expected)),
    `${got}, not ${expected}`,
  );

Deno.test("moments are those of the definitions, in any parts and far from zero", async () => {
  const parts = fc.array(fc.array(fc.integer({ min: -50, max: 50 })), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(parts, fc.constantFrom(0, 1e12), (lists, offset) => {
      const all = lists.flat();
      fc.pre(new Set(all).size > 1);
      const merged = lists
        .map((list) =>
          new stats.Moments().add(Float64Array.from([NaN, ...list], (it) => it + offset))
        )
        .reduce((total, part) => total.merge(structuredClone(part)), new stats.Moments());
      const meanOf = (values) => values.reduce((sum, it) => sum + it) / values.length;
      const central = (power) => meanOf(all.map((it) => (it - meanOf(all)) ** power));
      assert.deepEqual(
        [merged.count, merged.cells, merged.min, merged.max],
        [
          all.length,
          all.length + lists.length,
          Math.min(...all) + offset,
          Math.max(...all) + offset,
        ],
      );
      near(merged.mean, meanOf(all) + offset);
      near(merged.variance, central(2));
      near(merged.skewness, central(3) / central(2) ** 1.5);
      near(merged.kurtosis, central(4) / central(2) ** 2 - 3);
    }),
    { seed: 1 },
  );
  assert.equal(new stats.Moments().add(Int32Array.of(NULL_CELL, 2, 4)).mean, 3);
});

Deno.test("order statistics leave out nulls, and are null of nothing", () => {
  const values = Float64Array.of(9, NaN, 1, 4, 4, 1, 100);
  const sorted = values.subarray(0, stats.sortPresent(values));
  const of = (sorted) => [
    ...[stats.median(sorted), stats.mode(sorted), stats.diversity(sorted)],
    ...[stats.percentile(75, sorted), stats.percentile(100, sorted), stats.trimmedMean(20, sorted)],
  ];
  assert.deepEqual([...sorted], [1, 1, 4, 4, 9, 100]);
  assert.deepEqual(of(sorted), [4, 4, 4, 54.5, 100, 4.5]);
  assert.deepEqual(of(new Float64Array()), Array(6).fill(NaN));
});

// Vector files are written and read a window at a time.
import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";

Deno.test("features keep their vertices across windows, also one that is longer than a window", async () => {
  using gis = await scratch();
  // Line n has so many steps of length 1. The longest takes 1.6 MB.
  const steps = Array.from({ length: 3000 }, (_, n) => n === 1700 ? 100_000 : 1 + n % 50);
  await gis.writeVector(
    "lines",
    steps.map((count, n) => ({
      type: "line",
      x: Array.from({ length: count + 1 }, (_, i) => i),
      y: Array(count + 1).fill(n),
      attributes: { n },
    })),
  );
  const { rows } = await gis.run("v.to.db", { map: "lines", option: "length", columns: ["size"] });
  assert.deepEqual(rows.map(({ values }) => values[0]), steps);
  const stored = await gis.run("v.db.select", { map: "lines", columns: ["size"] });
  assert.deepEqual(stored.records.map(({ size }) => size), steps);
});

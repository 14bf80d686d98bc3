import assert from "node:assert/strict";
import * as linalg from "../../src/linalg/mod.ts";

Deno.test("a result owes nothing to the call before it, and is not changed by the next", () => {
  const diagonal = (n, value) => linalg.fromFunction(n, n, (i, j) => i === j ? value : 0);
  const dense = linalg.fromFunction(120, 120, (i, j) => (i === j ? 200 : 0) + (i * j) % 3);
  linalg.invert(dense);
  const halves = linalg.invert(diagonal(80, 2));
  linalg.invert(dense);
  assert.deepEqual(halves.data.map(Math.abs), diagonal(80, 0.5).data);
  assert.deepEqual([...new Set(linalg.svd(diagonal(70, 4)).values)], [4]);
});

import assert from "node:assert/strict";
import * as node from "node:path";
import * as fc from "fast-check";
import * as ours from "../../src/base/paths.ts";

Deno.test("paths agree with node:path, but for spare slashes", () => {
  const path = fc.array(fc.constantFrom("/", "/", ".", "..", "a", "b.tif", "é "), { maxLength: 7 })
    .map((parts) => parts.join(""));
  const tidy = (text) => text.replace(/\/+/g, "/").replace(/(.)\/$/, "$1");
  fc.assert(
    fc.property(path, path, (a, b) => {
      for (const name of ["join", "resolve", "relative"]) {
        assert.equal(ours[name](a, b), tidy(node[name](a, b)), name);
      }
      for (const name of ["dirname", "basename", "extname"]) {
        assert.equal(tidy(ours[name](a)), tidy(node[name](a)), name);
      }
    }),
    { seed: 1, numRuns: 5000 },
  );
});

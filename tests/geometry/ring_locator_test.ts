import assert from "node:assert/strict";
import * as fc from "fast-check";
import { locateAlong } from "../../src/geometry/ring.ts";
import { ringLocator } from "../../src/geometry/ring_locator.ts";

Deno.test("the index of a ring locates as a walk along it does", () => {
  const place = fc.tuple(fc.nat(30), fc.nat(30));
  const places = (maxLength) => fc.array(place, { minLength: 3, maxLength, size: "max" });
  fc.assert(
    fc.property(places(200), places(30), (corners, probes) => {
      // The ring drifts north, so that runs are skipped, and starts at the second vertex.
      const ring = [[0, 0], ...corners.map(([x, y], i) => [x, y % 3 + (i >> 3)])];
      const [x, y] = [0, 1].map((axis) => Float64Array.from([...ring, ring[1]], (it) => it[axis]));
      const locate = ringLocator(x, y, 1, ring.length);
      for (const it of probes) {
        assert.equal(locate(...it), locateAlong(x, y, 1, ring.length, ...it));
      }
    }),
    { seed: 20 },
  );
});

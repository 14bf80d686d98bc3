import assert from "node:assert/strict";
import * as fc from "fast-check";
import { innerPoints } from "../../src/geometry/inner_point.ts";
import { arrange } from "../../src/geometry/planar/mod.ts";
import { PART, ShapesBuilder } from "../../src/geometry/shapes.ts";
import { trials } from "../support/trials.ts";

/** By adding up the angles under which the point sees the edges. */
function windingAt(ring, [x, y]) {
  const turns = ring.map(([ax, ay], i) => {
    const [bx, by] = ring[(i + 1) % ring.length];
    return Math.atan2(
      (ax - x) * (by - y) - (ay - y) * (bx - x),
      (ax - x) * (bx - x) + (ay - y) * (by - y),
    );
  });
  return Math.round(turns.reduce((sum, it) => sum + it) / (2 * Math.PI));
}

Deno.test("each face has the winding number of each ring, however they cross and retrace", async () => {
  const vertex = fc.tuple(fc.nat(5), fc.nat(5));
  const ring = fc.tuple(fc.array(vertex, { minLength: 3, maxLength: 8 }), fc.boolean())
    .map(([points, isDoubled]) => isDoubled ? [...points, ...points] : points);
  const rules = { nonzero: (winding) => winding, evenodd: (winding) => winding & 1 };
  let faces = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(ring, { minLength: 1, maxLength: 3 }), async (rings) => {
      const builder = new ShapesBuilder();
      for (const points of rings) {
        for (const [x, y] of points) builder.addVertex(x, y);
        builder.endPart(PART.shell);
      }
      for (const [fillRule, counted] of Object.entries(rules)) {
        const { boundaries, topology, windingsOf, covers } = await arrange(
          builder.finish(),
          [...rings.keys()],
          { pause: () => Promise.resolve(), fillRule },
        );
        const pointIn = innerPoints(boundaries, topology);
        for (let face = 0; face + 1 < covers.starts.length; face++, faces++) {
          const expected = rings.map((
            points,
            part,
          ) => [part, counted(windingAt(points, pointIn(face)))]);
          assert.deepEqual(windingsOf(face), new Map(expected.filter(([, winding]) => winding)));
        }
      }
    }),
    { seed: 1, numRuns: trials(300) },
  );
  assert.ok(faces > 1000);
});

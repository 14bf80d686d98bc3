import assert from "node:assert/strict";
import * as fc from "fast-check";
import { listAt } from "../../src/base/lists.ts";
import { categoriesAt, FEATURE } from "../../src/geometry/features.ts";
import { featuresFromShapes } from "../../src/geometry/planar/from_shapes.ts";
import { Ring } from "../../src/geometry/ring.ts";
import { PART, ShapesBuilder } from "../../src/geometry/shapes.ts";
import { buildTopology } from "../../src/geometry/topology.ts";
import { shoelace, starPolygon } from "../support/polygons.ts";

const RUNS = Number(Deno.env.get("SWARD_PROPERTY_RUNS") ?? 150);

/** Cleans polygons, each a list of rings, and measures each category from the rebuilt topology. */
async function clean(polygons, settings = {}) {
  const shapes = new ShapesBuilder();
  polygons.forEach((rings, i) => {
    shapes.category = i + 1;
    rings.forEach((ring, j) => {
      for (const [x, y] of ring) shapes.addVertex(x, y);
      shapes.endPart(j ? PART.hole : PART.shell);
    });
  });
  const { features, report } = await featuresFromShapes(
    shapes.finish(),
    { overlapLayer: 2, ...settings },
    async () => {},
  );
  const topology = buildTopology(features);
  const ring = new Ring(features);
  const sizes = polygons.map(() => 0);
  topology.centroidOf.forEach((centroid, area) => {
    let size = ring.load(topology.outlines, area).signedArea();
    for (const isle of listAt(topology.islesOf, area)) {
      size += ring.load(topology.isles, isle - 1).signedArea();
    }
    for (const [layer, category] of centroid ? categoriesAt(features, centroid - 1) : []) {
      if (layer === 1) sizes[category - 1] += size;
    }
  });
  features.types.forEach((type, i) => {
    if (type === FEATURE.centroid) assert.ok(topology.areaOfCentroid[i] > 0, "a stray centroid");
    else assert.ok(topology.left[i] && topology.right[i], "a boundary of no area");
  });
  const boundaries = features.types.filter((type) => type === FEATURE.boundary).length;
  return { sizes, report, boundaries, areas: topology.centroidOf.length };
}

const box = (w, s, e, n) => [[w, s], [e, s], [e, n], [w, n]];

function keepsAreas(arbitrary, tolerance) {
  return fc.assert(
    fc.asyncProperty(arbitrary, async (rings) => {
      const { sizes } = await clean(rings.map((ring) => [ring]));
      rings.forEach((ring, i) =>
        assert.ok(Math.abs(sizes[i] - shoelace(ring)) <= tolerance, `${sizes[i]} for ${i + 1}`)
      );
    }),
    { seed: 6, numRuns: RUNS },
  );
}

Deno.test("triangles on a coarse, turned grid, which touch and overlap along edges, keep their areas", () => {
  const corner = fc.tuple(fc.nat(6), fc.nat(6));
  const triangles = fc.array(fc.tuple(corner, corner, corner), { minLength: 2, maxLength: 10 });
  const placed = fc.tuple(triangles, fc.nat(12), fc.constantFrom(0, 4_500_000))
    .map(([rings, turn, origin]) => {
      const [cos, sin] = [Math.cos(turn / 2), Math.sin(turn / 2)];
      return rings.map((ring) =>
        ring.map(([x, y]) => [origin + x * cos - y * sin, origin + x * sin + y * cos])
      );
    });
  return keepsAreas(placed, 1e-5);
});

Deno.test("copies of a polygon that differ only in their last digits keep their areas", () => {
  const noise = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 40, maxLength: 40 });
  const copies = fc.tuple(
    starPolygon,
    fc.array(noise, { minLength: 2, maxLength: 6 }),
    fc.integer({ min: 5, max: 15 }),
  ).map(([ring, shifts, digits]) =>
    shifts.map((shift) =>
      ring.map((point, i) => point.map((it, axis) => it + shift[2 * i + axis] / 10 ** digits))
    )
  );
  return keepsAreas(copies, 5e-3);
});

Deno.test("an edge that two polygons share is stored once, also where only one has a vertex", async () => {
  const { boundaries, sizes, report } = await clean([[box(0, 0, 4, 4)], [box(4, 1, 6, 3)]]);
  assert.deepEqual([boundaries, sizes, report.overlaps], [3, [16, 4], 0]);
});

Deno.test("invalid rings give the areas that they enclose", async () => {
  const bowTie = [[0, 0], [4, 4], [4, 0], [0, 4]];
  assert.deepEqual((await clean([[bowTie]])).sizes, [8]);
  const spiked = [[0, 0], [4, 0], [9, 0], [4, 0], [4, 4], [0, 4]];
  assert.deepEqual((await clean([[spiked]])).boundaries, 1);
  const keyhole = [[0, 0], [1, 1], [1, 3], [3, 3], [3, 1], [1, 1], [0, 0], [4, 0], [4, 4], [0, 4]];
  assert.deepEqual((await clean([[keyhole]])).sizes, [12]);
  const strayHole = [box(0, 0, 4, 4), box(3, 1, 6, 2)];
  assert.deepEqual((await clean([strayHole])).sizes, [15]);
  assert.equal((await clean([[[[0, 0], [1, 1], [2, 2]]]])).report.smallRings, 1);
});

Deno.test("snapping closes a gap, and says when it swallows a polygon", async () => {
  const polygons = [[box(0, 0, 4, 4)], [box(4.01, 0.01, 8, 3)], [box(20, 20, 20.01, 20.01)]];
  const { boundaries, areas, report } = await clean(polygons, { snap: 0.1 });
  assert.deepEqual([boundaries, areas, report.lostPolygons], [3, 2, 1]);
});

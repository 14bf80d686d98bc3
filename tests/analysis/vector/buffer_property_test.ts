// Buffers against their definition: a point is inside if it is within the distance of the input.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { starPolygon } from "../../support/polygons.ts";
import { scratch } from "../../support/scratch.ts";
import {
  area,
  assertSound,
  latticeBox,
  latticePath,
  latticePoint,
  placing,
} from "../../support/shapes.ts";
import { trials } from "../../support/trials.ts";
import { line, point } from "../../support/vectors.ts";

const pathsOf = (shape) => shape.rings ?? [shape];

function* segmentsOf(shape) {
  for (const { x, y } of pathsOf(shape)) {
    for (let i = Math.min(1, x.length - 1); i < x.length; i++) {
      yield [x[Math.max(0, i - 1)], y[Math.max(0, i - 1)], x[i], y[i]];
    }
  }
}

function holds(shape, [x, y]) {
  let isInside = false;
  for (const [x0, y0, x1, y1] of shape.rings ? segmentsOf(shape) : []) {
    if (y0 > y !== y1 > y && x < x0 + (x1 - x0) * (y - y0) / (y1 - y0)) isInside = !isInside;
  }
  return isInside;
}

/** Negative inside an area. `measure` makes the buffer's ellipse a circle. */
function signedDistance(shape, [x, y], measure) {
  let least = Infinity;
  for (const [x0, y0, x1, y1] of segmentsOf(shape)) {
    const [px, py] = measure(x - x0, y - y0), [dx, dy] = measure(x1 - x0, y1 - y0);
    const along = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy) || 0));
    least = Math.min(least, Math.hypot(px - along * dx, py - along * dy));
  }
  return holds(shape, [x, y]) ? -least : least;
}

/** Tries a grid of points, and those just off the result's vertices, where slivers would be. */
async function assertBuffers(gis, shapes, distance, { keeps = false, ratio = 1, angle = 0 } = {}) {
  const ellipse = ratio === 1 ? "" : `minordistance=${ratio * distance} angle=${angle}`;
  await gis.exec(`v.buffer ${keeps ? "-t" : ""} a output=b distance=${distance} ${ellipse} --o`);
  await assertSound(gis, "b");
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of(angle * Math.PI / 180));
  const measure = (x, y) => [x * cos + y * sin, (y * cos - x * sin) / ratio];
  const found = await Array.fromAsync(gis.areas("b")), slack = 0.011 * Math.abs(distance);
  const gapsAt = (place) => shapes.map((it) => signedDistance(it, place, measure) - distance);

  const vertices = found.flatMap(pathsOf).flatMap(({ x, y }) => Array.from(x, (e, i) => [e, y[i]]));
  for (const vertex of vertices.filter((_, i) => i % Math.ceil(vertices.length / 200) === 0)) {
    const gaps = gapsAt(vertex), gap = Math.min(...keeps ? gaps.map(Math.abs) : gaps);
    assert.ok(Math.abs(gap) <= slack, `The vertex ${vertex} is off by ${gap}`);
  }
  const [xs, ys] = ["x", "y"].map((axis) => {
    const all = shapes.flatMap(pathsOf).flatMap((path) => [...path[axis]]);
    const margin = Math.max(0, distance * Math.max(1, ratio));
    const [min, max] = [Math.min(...all) - margin, Math.max(...all) + margin];
    return Array.from({ length: 13 }, (_, i) => min + (max - min) * (i + Math.SQRT1_2) / 13);
  });
  for (const place of xs.flatMap((x) => ys.map((y) => [x, y + 0.01]))) {
    const gaps = gapsAt(place);
    if (gaps.some((gap) => Math.abs(gap) <= slack)) continue;
    const near = shapes.filter((_, i) => gaps[i] < 0).flatMap((it) => it.categories.map(String));
    assert.deepEqual(
      found.filter((it) => holds(it, place)).flatMap((it) => it.categories.map(String)).sort(),
      keeps ? [...new Set(near)].sort() : near.length ? ["1,1"] : [],
      `At ${place}`,
    );
  }
}

const numbered = (shapes) => shapes.map((it, i) => ({ ...it, categories: [[1, i + 1]] }));

const style = fc.record({
  keeps: fc.boolean(),
  ratio: fc.constantFrom(1, 1, 0.4, 2),
  angle: fc.constantFrom(0, 30, 90),
});

/** Short steps that turn every way, so that a wide buffer's curves pile up. */
const scribble = fc.array(fc.tuple(fc.nat(6), fc.nat(6)), { minLength: 30, maxLength: 60 })
  .map((steps) => steps.map(([x, y], i) => [x + i, y]));

const jaggedRing = fc.array(fc.integer({ min: 36, max: 40 }), { minLength: 90, maxLength: 120 })
  .map((radii) =>
    radii.map((radius, i) =>
      [Math.cos, Math.sin].map((of) => 40 + radius * of(2 * Math.PI * i / radii.length))
    )
  );

Deno.test("the buffers of points and lines hold what is within the distance", async () => {
  using gis = await scratch();
  const path = fc.oneof(latticePath, latticePath.map((it) => [...it, it[0]]), scribble);
  await fc.assert(
    fc.asyncProperty(
      fc.array(path, { minLength: 1, maxLength: 3 }),
      fc.array(latticePoint, { maxLength: 8 }),
      fc.constantFrom(1.5, 5, 10, 37, 300),
      placing,
      style,
      async (paths, points, distance, place, style) => {
        const shapes = numbered([
          ...paths.map((it) => line(it.map(place))),
          ...points.map((it) => point(...place(it))),
        ]);
        await gis.writeVector("a", shapes, { overwrite: true });
        await assertBuffers(gis, shapes, distance, style);
      },
    ),
    { seed: 20, numRuns: trials(25) },
  );
});

Deno.test("areas grow and shrink by the distance, with their holes", async () => {
  using gis = await scratch();
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.oneof(starPolygon, latticeBox, jaggedRing), { minLength: 1, maxLength: 3 }),
      fc.constantFrom(-20, -10, -5, -1.5, 1.5, 5, 10, 37, 300),
      placing,
      style,
      async (rings, distance, place, style) => {
        // The second ring is a hole in the first, so that overlaps give holes and pinches.
        const [first, second, third] = rings.map((it) => it.map(place));
        const polygons = [
          area(second ? [first, second] : [first]),
          ...third ? [area([third])] : [],
        ];
        await gis.writeVector("a", polygons, { overwrite: true });
        const shapes = await Array.fromAsync(gis.areas("a"));
        if (shapes.length > 0) await assertBuffers(gis, shapes, distance, style);
      },
    ),
    { seed: 20, numRuns: trials(25) },
  );
});

Deno.test("a crowd of buffers is united in stages, with the same result", async () => {
  using gis = await scratch();
  const shapes = numbered(
    Array.from({ length: 300 }, (_, i) => point(...[Math.cos, Math.sin].map((of) => 14 * of(i)))),
  );
  await gis.writeVector("a", shapes);
  await assertBuffers(gis, shapes, 10);
  assert.equal((await Array.fromAsync(gis.areas("b")))[0].rings.length, 2);
});

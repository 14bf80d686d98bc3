import assert from "node:assert/strict";
import * as fc from "fast-check";
import * as geos from "../../support/geos.ts";
import { areasOf, pathsOf, starPolygon, tableOf } from "../../support/polygons.ts";
import { scratch } from "../../support/scratch.ts";
import {
  area,
  assertNear,
  assertSound,
  latticeBox,
  latticePath,
  latticePoint,
  placing,
  wktOf,
} from "../../support/shapes.ts";
import { trials } from "../../support/trials.ts";
import { box, line, point, polygon } from "../../support/vectors.ts";

async function withMaps(input, clip = [area([box(0.5, 0, 3.5, 3.5)])]) {
  const gis = await scratch();
  await gis.writeVector("a", input);
  await gis.writeVector("c", clip);
  return gis;
}

Deno.test("an area keeps its row when the clip map has no table", async () => {
  using gis = await withMaps([
    area([box(0, 0, 4, 4)], { attributes: { crop: "rye" } }),
    area([box(7, 0, 8, 4)], { attributes: { crop: "oats" } }),
  ]);
  await gis.exec("v.clip a clip=c output=b");
  assert.deepEqual(await areasOf(gis, "b"), [["1/1", 10.5]]);
  assert.deepEqual(tableOf(gis, "b"), { columns: ["cat", "crop"], rows: [[1, "rye"]] });
});

Deno.test("points, lines and areas are clipped together, with any categories or none", async () => {
  using gis = await withMaps([
    point(1, 1, { categories: [] }),
    line([[0, 2], [0, 2], [9, 2]], { categories: [[1, 4], [1, 5], [2, 6]] }),
    line([[2, 2], [2, 2]]),
    ...polygon(box(3, 3, 5, 5), [4, 4], { categories: [[2, 9]] }),
    line([[1, 3], [2, 3]], { type: "boundary" }),
  ]);
  await gis.exec("v.clip a clip=c output=b");
  assert.match(gis.messages(), /Left out of "a": 1 boundary of no area, 1 line of no length\./);
  assert.deepEqual(await pathsOf(gis, "b", "point"), [[[1, 1]]]);
  assert.deepEqual(await pathsOf(gis, "b"), [[[0.5, 2], [3.5, 2]]]);
  assert.deepEqual(await areasOf(gis, "b"), [["2/9", 0.25]]);
  const [dot, path] = await Array.fromAsync(gis.features("b"));
  assert.deepEqual([dot.categories, path.categories], [[], [[1, 4], [1, 5], [2, 6]]]);
});

Deno.test("-d cuts also between areas of one category, and -r takes the region", async () => {
  const clip = [box(1, 0, 2, 4), box(2, 0, 3, 4)].map((it) => area([it], { categories: [[1, 1]] }));
  using gis = await withMaps([area([box(0, 1, 9, 2)])], clip);
  await gis.exec("v.clip a clip=c output=whole; v.clip -d a clip=c output=cut");
  await gis.exec("g.region w=4 e=20 s=1.5 n=9; v.clip -r a output=local");
  assert.deepEqual(await areasOf(gis, "whole"), [["1/1", 2]]);
  assert.deepEqual(await areasOf(gis, "cut"), [["1/1", 1], ["1/1", 1]]);
  assert.deepEqual(await areasOf(gis, "local"), [["1/1", 2.5]]);
});

Deno.test("points keep their heights, and are inside on the edge of a hole", async () => {
  const points = [0, 2, 3].map((x) => point(x, 3, { z: [7] }));
  using gis = await withMaps(points, [area([box(0, 0, 6, 6), box(2, 2, 4, 4)])]);
  await gis.exec("v.clip a clip=c output=b");
  assert.deepEqual(await pathsOf(gis, "b", "point"), [[[0, 3, 7]], [[2, 3, 7]]]);
});

Deno.test("both loops of a ring that crosses itself are clipped", async () => {
  const bowTie = polygon([[0, 0], [0, 4], [3, 1], [3, 3]], [0.5, 2]);
  using gis = await withMaps(bowTie, [area([box(1, -1, 9, 9)])]);
  await gis.exec("v.clip a clip=c output=b");
  assert.deepEqual(await areasOf(gis, "b"), [["1/1", 1], ["1/1", 1]]);
});

Deno.test("an empty map clips to nothing, and cannot clip", async () => {
  using gis = await withMaps([]);
  await gis.exec("v.clip a clip=c output=b");
  assert.match(gis.messages(), /Nothing is left, so "b" is empty/);
  await gis.refuses("v.clip c clip=a output=d", /"a" has no areas with a category in layer 1/);
  await gis.refuses("v.clip a clip=c output=c --o", /"c" is the input/);
  await gis.refuses("v.clip a output=d", /Give clip= or -r/);
});

Deno.test("clipping agrees with GEOS", async () => {
  using gis = await scratch();
  const rings = fc.array(fc.oneof(starPolygon, latticeBox), { minLength: 1, maxLength: 3 });
  const property = async (inputRings, clipRings, paths, points, place, flag) => {
    const [polygons, clip] = [inputRings, clipRings]
      .map((all) => all.map((ring) => area([ring.map(place)])));
    const lines = paths.map((it) => line(it.map(place)));
    const dots = points.map((it) => point(...place(it)));
    const input = [...polygons, ...lines, ...dots].map((it, i) => ({
      ...it,
      categories: [[1, i + 1]],
    }));
    await gis.writeVector("a", input, { overwrite: true });
    await gis.writeVector("c", clip, { overwrite: true });
    await gis.exec(`v.clip ${flag} a clip=c output=b --o`);
    await assertSound(gis, "b");
    const found = [
      ...await Array.fromAsync(gis.areas("b")),
      ...(await Array.fromAsync(gis.features("b"))).filter((it) => it.type !== "centroid"),
    ];
    const stencil = geos.union(...clip.map(wktOf));
    // Off the lattice, rounding decides whether what lies along an edge is inside.
    const isExact = clipRings.flat().flatMap(place).every(Number.isInteger);
    const edges = clip.map(({ rings }) => rings[0]);
    for (const [i, shape] of input.entries()) {
      const isMoot = !shape.rings && !isExact &&
        edges.some((edge) => grazes(shape, edge) || (shape.x.length > 1 && grazes(edge, shape)));
      if (isMoot) continue;
      const parts = found.filter((it) => it.categories.some(([, cat]) => cat === i + 1));
      const measure = shape.rings ? geos.area : geos.length;
      if (shape.type === "point") {
        const isOutside = geos.relate(`POINT (${shape.x} ${shape.y})`, stencil).startsWith("FF");
        assert.equal(parts.length, isOutside ? 0 : 1);
        continue;
      }
      // A line goes by segments, since GEOS counts once what is passed twice.
      const whole = shape.rings ? [shape] : segmentsOf(shape);
      assertNear(
        Math.sumPrecise(parts.map((it) => measure(wktOf(it)))),
        Math.sumPrecise(whole.map((it) => measure(geos.intersection(wktOf(it), stencil)))),
      );
    }
  };
  await fc.assert(
    fc.asyncProperty(
      rings,
      rings,
      fc.array(latticePath, { maxLength: 3 }),
      fc.array(latticePoint, { maxLength: 6 }),
      placing,
      fc.constantFrom("", "-d"),
      property,
    ),
    { seed: 20, numRuns: trials(25) },
  );
});

function segmentsOf({ x, y }) {
  return x.slice(1).map((_, i) => ({ x: x.slice(i, i + 2), y: y.slice(i, i + 2) }))
    .filter(({ x, y }) => x[0] !== x[1] || y[0] !== y[1]);
}

/** Whether a vertex of one path is next to the other. */
function grazes({ x, y }, other) {
  return x.some((east, i) => {
    const spot = area([box(east - 1e-6, y[i] - 1e-6, east + 1e-6, y[i] + 1e-6)]);
    return !/^FF.FF/.test(geos.relate(wktOf(spot), wktOf(other)));
  });
}

import assert from "node:assert/strict";
import { areasOf, tableOf } from "../../support/polygons.ts";
import { scratch } from "../../support/scratch.ts";
import { area, assertNear, assertSound } from "../../support/shapes.ts";
import { box, line, point, polygon } from "../../support/vectors.ts";

async function withMap(features, settings) {
  const gis = await scratch("", settings);
  await gis.writeVector("a", features);
  return gis;
}

async function buffered(gis, options) {
  await gis.exec(`v.buffer input=a output=b ${options} --o`);
  await assertSound(gis, "b");
  return await areasOf(gis, "b");
}

async function assertSize(gis, options, size, share = 1e-9) {
  const areas = await buffered(gis, options);
  assert.equal(areas.length, 1);
  assertNear(areas[0][1], size, share * size);
}

const pairs = (text) => text.split(", ").map((it) => it.split(" ").map(Number));

Deno.test("a small closed line leaves no false hole", async () => {
  using octagon = await withMap([line(pairs("1 0, 2 0, 3 1, 3 2, 2 3, 1 3, 0 2, 0 1, 1 0"))]);
  await assertSize(octagon, "distance=10", 417.7, 0.003);
  await assertSize(octagon, "distance=5", 133.8, 0.003);
  using other = await withMap([
    line(pairs("25 44, 31 44, 32 38, 29 37, 25 37, 25 38, 24 40, 24 44, 25 44")),
  ]);
  await assertSize(other, "distance=100", 34_100, 0.004);
});

Deno.test("the ends of a line are round, square or flat", async () => {
  using gis = await withMap([line(pairs("0 0, 0 0, 4 0, 10 0"))]);
  await assertSize(gis, "distance=1", 20 + 24 * Math.sin(Math.PI / 24));
  await assertSize(gis, "distance=1 tolerance=1e-6", 20 + Math.PI, 1e-6);
  await assertSize(gis, "-s distance=1", 24);
  await assertSize(gis, "-c distance=1", 20);
  await assertSize(gis, "-sc distance=1", 20);
  await assertSize(gis, "-c distance=1 minordistance=3", 60);
  await assertSize(gis, "-s distance=1 minordistance=3 angle=90", 32);
});

Deno.test("a long zigzag keeps its flat ends, though it is buffered in stretches", async () => {
  const teeth = Array.from({ length: 101 }, (_, i) => [50 + i, i % 2]);
  using gis = await withMap([line([[0, 0], ...teeth, [200, 0]])]);
  // The tips add a strip of 98 by 1 and a circular segment. Between tips, a scallop of 1 / 60 is missing.
  const added = 98 + (400 * Math.acos(19 / 20) - 19 * Math.sqrt(39)) - 99 / 60;
  await assertSize(gis, "-c distance=20 tolerance=1e-5", 200 * 40 + added, 1e-5);
  await assertSize(gis, "-s distance=20 tolerance=1e-5", 240 * 40 + added, 1e-5);
});

Deno.test("a point's buffer is a circle, an ellipse or a rectangle", async () => {
  using gis = await withMap([point(3, 4)]);
  const inscribed = (sides) => sides / 2 * Math.sin(2 * Math.PI / sides);
  await assertSize(gis, "distance=2", 4 * inscribed(23));
  await assertSize(gis, "distance=10 minordistance=5 angle=30", 50 * inscribed(32));
  await assertSize(gis, "-s distance=2 minordistance=1 angle=30", 8);
  await assertSize(gis, "distance=-1 tolerance=5", inscribed(9));
  assert.match(gis.messages(), /lowered to 0.076.*\n.*sign is dropped for 1 other feature/);
});

Deno.test("-t cuts overlaps, and keeps the categories of all layers and the table", async () => {
  using gis = await withMap([
    point(0, 0, { categories: [[1, 1], [2, 7]], attributes: { name: "Ash" } }),
    point(1, 0, { categories: [[1, 2]], attributes: { name: "Elm" } }),
    point(9, 0, { categories: [] }),
  ]);
  assert.deepEqual(
    await buffered(gis, "-st distance=1"),
    [["", 4], ["1/1 1/2 2/7", 2], ["1/1 2/7", 2], ["1/2", 2]],
  );
  assert.deepEqual(tableOf(gis, "b").rows, [[1, "Ash"], [2, "Elm"]]);
  assert.deepEqual(await buffered(gis, "-s distance=1"), [["1/1", 4], ["1/1", 6]]);
  assert.deepEqual(await buffered(gis, `-st distance=1 where="name = 'Ash'"`), [["1/1", 4]]);
  assert.match(gis.messages(), /1 point with no category in layer 1/);
});

Deno.test("a column gives each category its distance", async () => {
  const row = (category, d) => ({ categories: [[1, category]], attributes: { d, t: "x" } });
  using gis = await withMap([
    point(0, 0, { ...row(1, 1), categories: [[1, 1], [1, 2]] }),
    point(20, 0, row(2, 2)),
    point(40, 0, row(3, null)),
    point(60, 0, row(4, -9999)),
    area([box(80, 0, 90, 10)], row(5, -2)),
    area([box(90, 0, 92, 10)], row(6, -2)),
  ]);
  assert.deepEqual(
    await buffered(gis, "-st column=d scale=0.5"),
    [["1/1 1/2", 1], ["1/2", 3], ["1/2", 4], ["1/5", 64]],
  );
  assert.match(
    gis.messages(),
    /2 points with no usable distance.*\n.*Nothing is left of 1 feature/,
  );
  await gis.refuses("v.buffer a output=c column=t", /holds no distances/);
  await gis.refuses("v.buffer a output=c column=d scale=0", /scale= must be above 0/);
  await gis.refuses("v.buffer a output=c column=d distance=1", /cannot be used with distance=/);
  await gis.refuses("v.buffer a output=c distance=1 minordistance=0", /minordistance= must be/);
  await gis.refuses("v.buffer a output=c distance=1e200", /too far/);
  await gis.refuses("v.buffer a output=a distance=1 --o", /is the input/);
});

Deno.test("boundaries and centroids are buffered as lines and points", async () => {
  using gis = await withMap(polygon(box(0, 0, 10, 10), [5, 5]));
  await assertSize(gis, "type=centroid -s distance=1", 4);
  await assertSize(gis, "type=boundary distance=1", 76 + Math.PI, 1e-3);
});

Deno.test("a ring that crosses itself is repaired, and both its loops count", async () => {
  using gis = await withMap(polygon(pairs("0 0, 0 40, 30 10, 30 30"), [5, 20]));
  // Right triangles with inscribed circles of radius 20 (√2 - 1) and half that.
  const radius = 20 * (Math.SQRT2 - 1), [large, small] = [radius, radius / 2];
  const sizes = (await buffered(gis, "distance=-1")).map(([, size]) => size).sort((a, b) => a - b);
  assertNear(sizes[0], 100 * (1 - 1 / small) ** 2);
  assertNear(sizes[1], 400 * (1 - 1 / large) ** 2);
  await assertSize(gis, "distance=0.001", 500, 1e-3);
  assert.equal(gis.messages().match(/Repaired 1 area whose boundaries cross/g).length, 2);
});

Deno.test("lines of no length, empty maps and degrees are told of", async () => {
  using gis = await withMap([line(pairs("1 1, 1 1"))], { latLong: true });
  await assertSize(gis, "-s distance=0.5", 1);
  assert.match(gis.messages(), /distance is in degrees.*\n.*1 line of no length/);
  assert.deepEqual(await buffered(gis, "distance=0"), []);
  assert.match(gis.messages(), /1 line with no usable distance/);
  await gis.writeVector("a", [], { overwrite: true });
  assert.deepEqual(await buffered(gis, "distance=1"), []);
  assert.match(gis.messages(), /"b" is empty/);
});

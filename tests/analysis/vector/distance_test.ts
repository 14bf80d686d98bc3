import assert from "node:assert/strict";
import * as fc from "fast-check";
import { geodesicDistance, WGS84 } from "../../../src/grid/ellipsoid.ts";
import { searchOrder } from "../../../src/store/vector/sidx_file.ts";
import { scratch } from "../../support/scratch.ts";
import { box, line, point, polygon } from "../../support/vectors.ts";
import { assertClose, outlinesOf, tableOf } from "../../support/analysis.ts";

const cat = (category) => ({ categories: [[1, category]] });

async function measure(gis, from, to, upload, more = {}) {
  const { rows } = await gis.run("v.distance", { from, to, upload, flags: "p", ...more });
  return rows.map((row) => upload.map((name) => row[name]));
}

function store(gis, name, paths) {
  const features = paths.map((path, i) =>
    path.length === 1 ? point(...path[0], cat(i + 1)) : line(path, cat(i + 1))
  );
  return gis.writeVector(name, features, { overwrite: true });
}

function toSegment([x, y], [ax, ay], [bx, by]) {
  const share = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
  const t = Math.min(1, Math.max(0, share || 0));
  return Math.hypot(ax + t * (bx - ax) - x, ay + t * (by - ay) - y);
}

/** The distance between two paths, from every pair of their segments. */
function bruteDistance(one, other) {
  const segmentsOf = (path) => path.map((vertex, i) => [path[Math.max(0, i - 1)], vertex]);
  const side = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  return Math.min(
    ...segmentsOf(one).flatMap(([a, b]) =>
      segmentsOf(other).map(([c, d]) =>
        side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0
          ? 0
          : Math.min(toSegment(b, c, d), toSegment(d, a, b))
      )
    ),
  );
}

const pairs = (most) => fc.tuple(...[0, 1].map(() => fc.integer({ min: -most, max: most })));
const walks = fc.array(
  fc.tuple(
    pairs(150),
    fc.oneof(fc.constant([]), fc.array(pairs(15), { maxLength: 50, size: "max" })),
  )
    .map(([start, steps]) =>
      steps.reduce((path, [x, y]) => [...path, [path.at(-1)[0] + x, path.at(-1)[1] + y]], [start])
    ),
  { minLength: 1, maxLength: 25, size: "max" },
);

Deno.test("points and lines are as far apart as brute force finds, within any limits", async () => {
  using gis = await scratch();
  const limits = fc.constantFrom([-1, -1], [0.001, -1], [20.1, 60.1], [-1, 30.1]);
  const property = fc.asyncProperty(walks, walks, limits, async (a, b, [dmin, dmax]) => {
    await store(gis, "a", a);
    await store(gis, "b", b);
    const all = a.map((one) =>
      b.map((other) => bruteDistance(one, other)).filter((it) =>
        it >= dmin && (dmax < 0 || it <= dmax)
      )
    );
    const nearest = all.map((distances) => distances.length ? Math.min(...distances) : null);
    assertClose(await measure(gis, "a", "b", ["dist"], { dmin, dmax }), nearest);
    assertClose(await measure(gis, "a", "b", ["dist"], { dmin, dmax, flags: "pa" }), all);
  });
  await fc.assert(property, { numRuns: 15, seed: 1 });
});

Deno.test("in lat/long the nearest point is found across the date line and the poles", async () => {
  using gis = await scratch("", { latLong: true });
  const degrees = (most) => fc.integer({ min: -10 * most, max: 10 * most }).map((it) => it / 10);
  const places = fc.array(fc.tuple(degrees(180), degrees(90)), { minLength: 40, maxLength: 40 });
  const property = fc.asyncProperty(places, places, async (a, b) => {
    await store(gis, "a", a.map((it) => [it]));
    await store(gis, "b", b.map((it) => [it]));
    const nearest = a.map((one) => Math.min(...b.map((it) => geodesicDistance(WGS84, one, it))));
    assertClose(await measure(gis, "a", "b", ["dist"]), nearest, 1e-8);
  });
  await fc.assert(property, { numRuns: 5, seed: 1 });
  await store(gis, "a", [[[-179.5, 0]]]);
  await store(gis, "b", [[[170, 0], [179.5, 0]], [[-177, 0]]]);
  const degree = 6378137 * Math.PI / 180;
  assertClose(await measure(gis, "a", "b", ["cat", "dist", "to_along"]), [1, degree, 9.5 * degree]);
});

Deno.test("each upload value describes the nearest place on a line", async () => {
  using gis = await scratch();
  await store(gis, "a", [[[13, 4]], [[-3, -4]], [[5, -1], [5, 1]]]);
  await store(gis, "b", [[[0, 0], [10, 0], [10, 10]]]);
  assert.equal(
    await gis.read("v.distance -p a to=b upload=cat,dist,to_x,to_y,to_along,to_angle sep=comma"),
    "from_cat,cat,dist,to_x,to_y,to_along,to_angle\n" +
      "1,1,3,10,4,14,1.570796\n2,1,5,0,0,0,0.000000\n3,1,0,5,0,5,0.000000\n",
  );
});

Deno.test("an area is at distance 0 from what it holds, but not from what is in its hole", async () => {
  using gis = await scratch();
  await gis.writeVector("ring", [
    ...polygon(box(0, 0, 20, 20), [1, 1], cat(9)),
    ...polygon(box(5, 5, 15, 15)),
  ]);
  await store(gis, "paths", [[[2, 2]], [[5, 9]], [[7, 10]], [[23, 24]], [[-5, 1], [30, 1]]]);
  await gis.writeVector("areas", [
    ...polygon(box(2, 2, 3, 3), [2.5, 2.5], cat(1)),
    ...polygon(box(8, 8, 9, 9), [8.5, 8.5], cat(2)),
    ...polygon(box(24, 0, 25, 1), [24.5, 0.5], cat(3)),
  ]);
  await gis.writeVector("around", polygon(box(-9, -9, 40, 40), [0, -5], cat(1)));
  const expected = { paths: [0, 0, 2, 5, 0], areas: [0, 3, 4], around: [0] };
  for (const [map, distances] of Object.entries(expected)) {
    assertClose(await measure(gis, map, "ring", ["dist"]), distances);
    assertClose(await measure(gis, "ring", map, ["dist"], { flags: "pa" }), distances);
  }
  assertClose(await measure(gis, "around", "ring", ["dist"], { from_type: ["centroid"] }), [5]);
});

Deno.test("heights count only if both maps have them", async () => {
  using gis = await scratch();
  await gis.writeVector("high", [point(0, 0, { z: [12], ...cat(1) })]);
  await gis.writeVector("low", [point(3, 4, { z: [0], ...cat(1) })]);
  await store(gis, "flat", [[[3, 4]]]);
  assert.deepEqual(await measure(gis, "high", "low", ["dist"]), [[13]]);
  assert.deepEqual(await measure(gis, "high", "flat", ["dist"]), [[5]]);
});

async function withWells() {
  const gis = await scratch();
  const well = (x, y, category) =>
    point(x, y, { ...cat(category), attributes: { owner: "old", metres: -0.5 } });
  await gis.writeVector("wells", [well(90, 0, 1), well(1, 1, 2), well(14, 5, 3), well(6, 5, 4)]);
  await gis.writeVector("plots", [
    ...polygon(box(0, 0, 4, 4), [2, 2], { ...cat(7), attributes: { name: "O'Neil", size: 16.5 } }),
    ...polygon(box(5, 0, 10, 9), [7, 2], { ...cat(8), attributes: { name: null, size: null } }),
  ]);
  return gis;
}

Deno.test("v.what.vect copies text, keeps NULL, and clears what has no match", async () => {
  using gis = await withWells();
  await gis.exec(`v.what.vect wells column=owner query_map=plots query_column=name
    v.what.vect wells column=metres query_map=plots query_column=size dmax=4`);
  assert.deepEqual(tableOf(gis, "wells").slice(1), [
    [1, null, null],
    [2, "O'Neil", 16.5],
    [3, null, null],
    [4, null, null],
  ]);
  await gis.exec("g.undo 2");
  assert.deepEqual(tableOf(gis, "wells")[1], [1, "old", -0.5]);
});

Deno.test("values go into the map's table, or with table= into that of the joining lines", async () => {
  using gis = await withWells();
  await gis.exec(`v.distance wells to=plots upload=cat,dist column=owner,metres dmax=9
    v.distance wells to=plots upload=dist dmax=9 output=links table=gaps`);
  assert.deepEqual(tableOf(gis, "wells").slice(1), [
    [1, null, null],
    [2, "7", 0],
    [3, "8", 4],
    [4, "8", 0],
  ]);
  assert.deepEqual(await outlinesOf(gis, "links"), ["1: 1 1", "2: 14 5, 10 5", "3: 6 5"]);
  assert.deepEqual(tableOf(gis, "links"), [["cat", "from_cat", "dist"], [1, 2, 0], [2, 3, 4], [
    3,
    4,
    0,
  ]]);
});

Deno.test("features that share a category get the least distance, and a matrix has each", async () => {
  using gis = await scratch();
  await gis.writeVector("a", [point(9, 0, cat(1)), point(2, 0, cat(1)), point(5, 0, cat(2))]);
  await store(gis, "b", [[[0, 0]], [[6, 0]]]);
  assert.deepEqual(await measure(gis, "a", "b", ["cat", "dist"]), [[1, 2], [2, 1]]);
  assert.equal(
    await gis.read("v.distance -pas a to=b upload=dist"),
    "from_cat|to_cat|dist\n |1|2\n1|9|3\n1|2|4\n2|5|1\n",
  );
  assert.deepEqual(JSON.parse(await gis.read("v.distance -p a to=b upload=dist format=json")), [
    { from_cat: 1, to_cat: 1, dist: 2 },
    { from_cat: 2, to_cat: 2, dist: 1 },
  ]);
});

Deno.test("a damaged spatial index gives no order, or a whole one", async () => {
  using gis = await scratch();
  await store(gis, "a", Array.from({ length: 20 }, (_, i) => [[i * 7 % 20, i]]));
  const bytes = Deno.readFileSync(`${gis.path}/vector/a/sidx`), whole = [...Array(20).keys()];
  assert.deepEqual([...searchOrder(bytes, "features", 20).sort()], whole);
  for (let at = 0; at < bytes.length; at++) {
    for (const damaged of [bytes.subarray(0, at), bytes.with(at, 255), bytes.with(at, 1)]) {
      const order = searchOrder(damaged, "features", 20);
      if (order) assert.deepEqual([...order.sort()], whole);
    }
  }
});

Deno.test("v.distance refuses what cannot be stored, and changes nothing", async () => {
  using gis = await withWells();
  const refusals = {
    "upload=dist": /Give column=, table= or -p/,
    "upload=dist,cat column=metres": /a name for each of dist,cat/,
    "upload=dist column=meters": /no column "meters".*metres/,
    "upload=cat column=cat": /"cat" ties the rows/,
    "upload=to_attr column=owner": /needs to_column=/,
    "upload=to_attr to_column=name column=metres": /"name" is .* does not fit "metres"/,
    "upload=dist column=metres -a": /-a needs -p or table=/,
    "upload=dist -p dmin=5 dmax=1": /dmin= cannot be above dmax=/,
    "upload=dist -pas dmax=1": /-s prints one/,
    "upload=dist -p to_type=line": /"plots" has nothing of to_type=line/,
    "upload=dist -p from_layer=2": /category in layer 2/,
    "upload=dist table=plots": /"plots" already exists/,
    "upload=cat table=t output=o": /two columns "cat"/,
    "upload=dist column=metres output=plots --o": /"plots" is an input/,
  };
  for (const [words, pattern] of Object.entries(refusals)) {
    await gis.refuses(`v.distance from=wells to=plots ${words}`, pattern);
  }
});

import assert from "node:assert/strict";
import { geodesicDistance, WGS84 } from "../../../src/grid/ellipsoid.ts";
import { assertClose, draw } from "../../support/analysis.ts";
import { scratch } from "../../support/scratch.ts";
import { trials } from "../../support/trials.ts";
import { dice, seeds } from "../../trust/seeded.ts";

const METRICS = {
  euclidean: Math.hypot,
  squared: (x, y) => x * x + y * y,
  maximum: Math.max,
  manhattan: (x, y) => x + y,
};

/** Measures to the targets, and checks each distance and value against all of them. */
async function checkByBruteForce(gis, [rows, cols], targets, options, between, stride = 1) {
  const cells = new Float64Array(rows * cols).fill(NaN);
  targets.forEach(([row, col], index) => cells[row * cols + col] = index);
  await gis.writeRaster("a", cells, { overwrite: true });
  await gis.exec(`r.grow.distance a distance=d value=v ${options} --o`);
  const [distances, values] = [
    (await gis.readRaster("d")).cells,
    (await gis.readRaster("v")).cells,
  ];
  for (let i = 0; i < cells.length; i += stride) {
    const all = targets.map((target) => between([Math.floor(i / cols), i % cols], target));
    const least = Math.min(...all);
    assertClose([distances[i], all[values[i]]], [least, least]);
  }
}

function planar(metric, width, height) {
  return (a, b) => METRICS[metric](Math.abs(a[1] - b[1]) * width, Math.abs(a[0] - b[0]) * height);
}

Deno.test("distances are the least to any target, in each metric and on oblong cells", async () => {
  using gis = await scratch("g.region n=8 s=0 w=0 e=10 res=1");
  const missedBySweeps = [[0, 4], [0, 8], [1, 2], [2, 1], [6, 6]];
  await checkByBruteForce(gis, [8, 10], missedBySweeps, "", planar("euclidean", 1, 1));
  for (const seed of seeds(trials(16))) {
    const { below, pick, times } = dice(seed), metric = Object.keys(METRICS)[seed % 4];
    const [rows, cols] = [1 + below(40), 1 + below(40)];
    const [width, height] = [pick([1, 0.3, 7]), pick([1, 2.5])];
    await gis.exec(`g.region n=${rows * height} e=${cols * width} rows=${rows} cols=${cols}`);
    const targets = times(1, pick([3, 60]), () => [below(rows), below(cols)]);
    await checkByBruteForce(
      gis,
      [rows, cols],
      targets,
      `metric=${metric}`,
      planar(metric, width, height),
    );
  }
});

Deno.test("targets are found across bands", async () => {
  using gis = await scratch("g.region n=120000 s=0 w=0 e=9000 rows=120 cols=9000");
  const { below, times } = dice(1), targets = times(9, 9, () => [below(120), below(9000)]);
  await checkByBruteForce(gis, [120, 9000], targets, "", planar("euclidean", 1, 1000), 97);
});

Deno.test("geodesic distances are the least, over the poles and the date line too", async () => {
  using gis = await scratch("", { latLong: true });
  for (const seed of seeds(trials(6))) {
    const { below, pick, times } = dice(seed), [rows, cols] = [2 + below(40), 1 + below(30)];
    const [north, south, span] = pick([[90, -90, 360], [88, 30, 300], [46, 45, 2]]);
    await gis.exec(`g.region n=${north} s=${south} w=0 e=${span} rows=${rows} cols=${cols}`);
    const place = ([row, col]) => [col * span / cols, north - (row + 0.5) * (north - south) / rows];
    const targets = times(5, 40, () => [below(rows), below(cols)]);
    const between = (a, b) => geodesicDistance(WGS84, place(a), place(b));
    await checkByBruteForce(gis, [rows, cols], targets, "metric=geodesic", between);
  }
});

Deno.test("r.grow and r.circle are right where GRASS is not", async () => {
  using gis = await scratch();
  await draw(gis, "a", [".7..", "...."]);
  await gis.exec("r.grow a output=rim old=-1; r.circle rings coordinates=0.5,1.5");
  assert.deepEqual(await gis.rows("rim"), [[7, null, 7, null], [null, 7, null, null]]);
  assert.deepEqual(await gis.rows("rings"), [[0, 1, 2, 3], [1, 1, 2, 3]]);
  await draw(gis, "full", ["12345"]);
  await gis.exec("r.grow full output=same radius=-2");
  assert.deepEqual(await gis.rows("same"), [[1, 2, 3, 4, 5]]);
  await gis.exec(`r.mapcalc "MASK = col() > 1"; r.grow full output=b radius=-2 old=9; r.mask -r`);
  assert.deepEqual(await gis.rows("b"), [[null, null, 9, 9, 9]]);
});

Deno.test("r.thin gives the same line wherever it lies among the words of a row", async () => {
  using gis = await scratch();
  const shape = ["11111....1", "111111.111", "1111111111", ".111111.11", "..11111..."];
  await draw(gis, "a", shape);
  await gis.exec("r.thin a output=alone");
  const alone = await gis.rows("alone");
  await gis.exec("g.region w=-27 e=45 n=35; r.thin a output=among; g.region raster=a");
  await gis.exec('r.mapcalc "cut = among"');
  assert.deepEqual(await gis.rows("cut"), alone);
  await gis.exec("r.thin a output=partly iterations=1");
  assert.match(gis.messages(), /Raise iterations=/);
});

Deno.test("an input of nulls gives nulls and a warning, and a bad option is named", async () => {
  using gis = await scratch();
  await draw(gis, "a", ["..", ".."]);
  for (
    const line of [
      "r.grow.distance a distance=o",
      "r.grow.distance a value=o",
      "r.buffer a output=o distances=5",
      "r.grow a output=o",
      "r.thin a output=o",
      "r.clump a output=o threshold=0.1 minsize=2",
      "r.reclass.area a output=o value=1 mode=lesser",
      "r.reclass.area a output=o value=1 mode=lesser method=rmarea",
      "r.cross a,a output=o",
      "r.circle o coordinates=50,50 max=1",
    ]
  ) {
    await gis.exec(`${line} --o`);
    assert.deepEqual(await gis.rows("o"), [[null, null], [null, null]], line);
    assert.match(gis.messages(), /Every cell .*is null/, line);
  }
  for (
    const [line, pattern] of [
      ["r.grow.distance a", /distance=.*value=/],
      ["r.grow.distance a distance=b value=b", /both name "b"/],
      ["r.grow.distance -n a value=b", /value= has nothing/],
      ["r.grow.distance a distance=b metric=geodesic", /only for lat\/long/],
      ["r.grow.distance a distance=b minimum_distance=2 maximum_distance=1", /minimum_distance=/],
      ["r.buffer a output=b distances=5,0", /distances= must be above 0/],
      ["r.thin a output=b iterations=0", /iterations=/],
      ["r.clump a output=b threshold=1", /threshold=/],
      ["r.reclass.area a output=b value=1 mode=greater method=rmarea", /mode=lesser/],
      ["r.cross a output=b", /two maps/],
      ["r.circle -b b coordinates=0,0", /min=.*max=/],
      ["r.circle b coordinates=0,0 multiplier=1e10", /multiplier=/],
    ]
  ) await gis.refuses(line, pattern);
});

Deno.test("the results are the same on one thread and on two", async () => {
  using gis = await scratch("g.region n=1050 s=0 w=0 e=2000 res=1");
  await gis.exec('r.mapcalc "a = if(row() / 7 * (col() / 9) % 11 > 7, row() / 99, null())"');
  for (const line of ["r.grow.distance a value=", "r.clump -d a output="]) {
    await gis.exec(`${line}one nprocs=1 --o; ${line}two nprocs=2 --o`);
    const [one, two] = [await gis.readRaster("one"), await gis.readRaster("two")];
    assert.ok(one.cells.every((value, i) => value === two.cells[i]), line);
  }
});

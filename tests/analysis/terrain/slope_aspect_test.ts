import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";
import { picture } from "../../support/vectors.ts";
import { assertClose } from "../../support/analysis.ts";

const REGION = "g.region n=30 s=-30 w=-15 e=15 nsres=20 ewres=10";
const DEGREES = 180 / Math.PI;

async function centreOf(gis, ...names) {
  return await Promise.all(names.map(async (name) => (await gis.rows(name))[1][1]));
}

Deno.test("a quadratic surface gives its own derivatives, slope, aspect and curvatures", async () => {
  using gis = await scratch(`${REGION}
    r.mapcalc "z = -0.3 * x() - 0.4 * y() - 0.01 * x() ^ 2 - 0.02 * y() ^ 2 - 0.005 * x() * y()"
    r.slope.aspect z slope=s aspect=a pcurvature=p tcurvature=t dx=dx dy=dy dxx=dxx dyy=dyy \\
      dxy=dxy precision=DCELL`);
  assertClose(await centreOf(gis, "dx", "dy", "dxx", "dyy", "dxy"), [0.3, 0.4, 0.02, 0.04, 0.005]);
  assertClose(
    await centreOf(gis, "s", "a"),
    [Math.atan(0.5), Math.atan2(4, 3)].map((it) => it * DEGREES),
  );
  assert.deepEqual(picture((await gis.rows("s")).map((row) => row.map((it) => it && 1))), [
    "...",
    ".1.",
    "...",
  ]);
  await gis.exec(`r.mapcalc "z = -0.5 * x() - 0.01 * x() ^ 2 - 0.02 * y() ^ 2" --o
    r.slope.aspect z pcurvature=p tcurvature=t precision=DCELL --o`);
  assertClose(await centreOf(gis, "p", "t"), [0.02 / 1.25 ** 1.5, 0.04 / 1.25 ** 0.5]);
});

Deno.test("aspect runs from east, or with -n from north, and flat ground has its own value", async () => {
  using gis = await scratch(REGION);
  const expected = { "-x()": [360, 90], "-y()": [90, 0], "x() + y()": [225, 225], "7": [0, -9999] };
  for (const [surface, aspects] of Object.entries(expected)) {
    await gis.exec(`r.mapcalc "z = ${surface}" --o; r.slope.aspect z aspect=a --o
      r.slope.aspect -n z aspect=n precision=CELL --o`);
    assert.deepEqual(await centreOf(gis, "a", "n"), aspects, surface);
  }
});

Deno.test("format=, zscale=, min_slope= and integer precision change the values", async () => {
  using gis = await scratch(`${REGION}; r.mapcalc "z = x() / 8"
    r.slope.aspect z slope=a format=percent zscale=2
    r.slope.aspect z slope=b aspect=c format=percent min_slope=13
    r.slope.aspect z slope=d dx=e precision=CELL`);
  assert.deepEqual(await centreOf(gis, "a", "b", "c", "d", "e"), [25, 0, 0, 7, -12500]);
  assert.match(await gis.read("r.category d"), /^7\t7 degrees\n$/);
});

Deno.test("-e counts missing neighbours as level with the cell", async () => {
  using gis = await scratch(`${REGION}; r.mapcalc "z = if(row() + col() == 6, null(), -x())"
    r.slope.aspect -e z dx=dx`);
  assert.deepEqual(
    await gis.rows("dx"),
    [[3, 6, 3], [4, 7, 4], [3, 4, null]]
      .map((row) => row.map((it) => it && it / 8)),
  );
});

Deno.test("the outputs are on the grid of the heights, unless -a is given", async () => {
  using gis = await scratch(`g.region n=10 s=0 w=0 e=10 res=1; r.mapcalc "z = x()"
    g.region n=8.5 s=2.5 w=1.2 e=7.2 res=2; r.slope.aspect z slope=own; r.slope.aspect -a z slope=a`);
  const boundsOf = async (map) => {
    const { north, south, west, east, rows, cols } = await gis.run("r.info", { map });
    return [north, south, west, east, rows, cols];
  };
  assert.deepEqual(await boundsOf("own"), [9, 2, 1, 8, 7, 7]);
  assert.deepEqual(await boundsOf("a"), [8.5, 2.5, 1.2, 7.2, 3, 3]);
});

Deno.test("the mask counts only with -m", async () => {
  using gis = await scratch(`g.region n=3 s=0 w=0 e=6 res=1; r.mapcalc "z = x()"
    r.mapcalc "MASK = col() < 5"; r.slope.aspect z dx=all; r.slope.aspect -m z dx=some; r.mask -r`);
  assert.deepEqual((await gis.rows("all"))[1], [null, -1, -1, -1, -1, null]);
  assert.deepEqual((await gis.rows("some"))[1], [null, -1, -1, null, null, null]);
});

Deno.test("in lat/long, the runs are metres on the ellipsoid", async () => {
  using gis = await scratch(
    `g.region n=60.015 s=59.985 w=0 e=0.03 res=0.01; r.mapcalc "z = -1000 * (x() + y())"
    r.slope.aspect z dx=dx dy=dy precision=DCELL`,
    { latLong: true },
  );
  // The lengths of a degree at 60°, from the radii of curvature of WGS 84.
  assertClose((await centreOf(gis, "dx", "dy")).map((it) => 1000 / it), [55800.0, 111412.3], 1e-6);
});

Deno.test("rows at the joins of bands and threads see their neighbours", async () => {
  using gis = await scratch(`g.region n=900 s=0 w=0 e=1200 res=1
    r.mapcalc "z = rand(0, 100)" seed=1; r.slope.aspect z dx=dx dy=dy dxx=xx dyy=yy nprocs=2
    r.mapcalc "same = dy * 8 == z[1,-1] + 2 * z[1,0] + z[1,1] - z[-1,-1] - 2 * z[-1,0] - z[-1,1]"`);
  assert.equal((await gis.run("r.univar", { map: "same" })).sum, 898 * 1198);
});

Deno.test("a no-data value taken for a height does not make millions of labels", async () => {
  using gis = await scratch(`${REGION}; r.mapcalc "z = if(col() == 1, -3.4e38, 1)"
    r.slope.aspect z slope=s format=percent`);
  assert.ok(Deno.statSync(`${gis.path}/cats/s`).size < 1e6);
});

Deno.test("r.slope.aspect refuses clashing names and impossible numbers", async () => {
  using gis = await scratch(`${REGION}; r.mapcalc "z = x()"`);
  await gis.refuses("r.slope.aspect z", /Give slope=, aspect=/);
  await gis.refuses("r.slope.aspect z slope=s aspect=s", /slope= and aspect= both name "s"/);
  await gis.refuses("r.slope.aspect z slope=z --o", /elevation= and slope= both name "z"/);
  await gis.refuses("r.slope.aspect z slope=s zscale=0", /zscale= must be above 0/);
  await gis.refuses("r.slope.aspect z slope=s min_slope=-1", /cannot be negative/);
});

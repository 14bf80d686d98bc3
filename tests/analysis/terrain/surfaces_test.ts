import assert from "node:assert/strict";
import { assertClose, draw, tableOf } from "../../support/analysis.ts";
import { scratch } from "../../support/scratch.ts";
import { putPoints, scatter } from "../../support/surfaces.ts";

const THREE_BY_THREE = "g.region w=0 e=3 s=0 n=3 res=1";
const TOOLS = [
  "v.surf.idw spots column=z output=out --o",
  "v.surf.rst spots zcolumn=z elevation=out --o",
];

async function largestGap(gis, expression) {
  await gis.exec(`r.mapcalc "gap = if(isnull(out), 1e30, abs(out - (${expression})))" --o`);
  return (await gis.run("r.univar", { map: "gap" })).max;
}

Deno.test("a NULL value is left out and counted, not taken for 0", async () => {
  using gis = await scratch(THREE_BY_THREE);
  const corners = [[0.5, 0.5], [0.5, 2.5], [2.5, 0.5], [2.5, 2.5]].map((place) => [...place, 10]);
  await putPoints(gis, "spots", [...corners, [1.5, 1.5, ""]]);
  for (const line of TOOLS) {
    await gis.exec(line);
    assertClose(await gis.rows("out"), Array(9).fill(10));
    assert.match(gis.messages(), /Left out 1 feature with a NULL value/);
  }
});

Deno.test("one point gives a level surface, and points in a row give one through them", async () => {
  using gis = await scratch(THREE_BY_THREE);
  await putPoints(gis, "spots", [[1, 1, 7], [9, 9, 100]]);
  for (const line of TOOLS) {
    await gis.exec(line);
    assertClose(await gis.rows("out"), Array(9).fill(7));
    assert.match(gis.messages(), /Left out 1 point outside the region/);
  }
  await gis.refuses("v.surf.rst -c spots zcolumn=z cvdev=errors", /at least 2 points/);
  await putPoints(gis, "spots", [[0.5, 1.5, 1], [1.5, 1.5, 5], [2.5, 1.5, 3]]);
  await gis.exec(`${TOOLS[1]} smooth=0`);
  const rows = await gis.rows("out");
  assertClose([rows[1], rows[0]], [[1, 5, 3], rows[2]], 1e-6);
});

Deno.test("of points at one place, IDW takes the mean and the spline the first", async () => {
  using gis = await scratch(THREE_BY_THREE);
  await putPoints(gis, "spots", [[0.5, 2.5, 2], [0.5, 2.5, 6], [2.5, 0.5, 9]]);
  await gis.exec(`${TOOLS[0]} power=900`);
  assertClose((await gis.rows("out"))[0].slice(0, 2), [4, 4]);
  await gis.exec(`${TOOLS[1]} smooth=0 dmin=0`);
  assertClose((await gis.rows("out"))[0][0], 2, 1e-6);
  assert.match(gis.messages(), /Left out 1 point within dmin=0 /);
});

Deno.test("points crowded into one cell or one row of cells are fitted", async () => {
  using gis = await scratch("g.region w=0 e=8 s=0 n=1 res=1");
  const crowd = scatter(30, 1, () => 3);
  await putPoints(gis, "spots", [...crowd, ...crowd.map(([x, y]) => [8 * x, 1 - y, 3])]);
  await gis.exec(`${TOOLS[1]} dmin=0 segmax=4 npmin=8 treeseg=tree`);
  assertClose(await gis.rows("out"), Array(8).fill(3));
});

Deno.test("where= chooses points with no zcolumn=, and a point on a seam is listed once", async () => {
  using gis = await scratch("g.region w=0 e=4 s=0 n=4 res=1");
  await putPoints(gis, "spots", [[2, 2, 1], [2, 1, 1], [1, 2, 1], [3, 3, 1], [0.5, 0.5, 0]]);
  const result = await gis.run("v.surf.rst", {
    ...{ input: "spots", where: "z > 0", deviations: "off", segmax: 2, npmin: 5 },
  });
  const deviations = tableOf(gis, "off").slice(1).map((row) => row[1]);
  assert.deepEqual([deviations.length, result.zmax_data], [4, 4]);
  assertClose(result.rmsdevi, Math.hypot(...deviations) / 2);
});

Deno.test("the top of a dome has no aspect, but has its mean curvature", async () => {
  using gis = await scratch(THREE_BY_THREE);
  const ring = [[0.5, 1.5], [2.5, 1.5], [1.5, 0.5], [1.5, 2.5]].map((place) => [...place, 0]);
  await putPoints(gis, "spots", [...ring, [1.5, 1.5, 1]]);
  await gis.exec(`v.surf.rst spots zcolumn=z aspect=a pcurvature=p mcurvature=m
    v.surf.rst -d spots zcolumn=z pcurvature=dxx`);
  const middle = async (name) => (await gis.rows(name))[1][1];
  assert.deepEqual([await middle("a"), await middle("p")], [0, 0]);
  assert.ok(await middle("m") > 0);
  assertClose(await middle("m"), await middle("dxx"), 1e-6);
});

Deno.test("in lat/long, longitudes wrap and slopes are per metre", async () => {
  using gis = await scratch("g.region w=179 e=181 s=59 n=61 rows=41 cols=41", { latLong: true });
  // At 60 degrees north on WGS 84, a degree of longitude is 55,800 m.
  const points = scatter(150, 2, (x) => 558 * x).map((
    [x, y, z],
  ) => [x + (x > 1 ? -181 : 179), y + 59, z]);
  await putPoints(gis, "spots", points);
  await gis.exec("v.surf.rst -d spots zcolumn=z slope=dx smooth=0.001 tension=10 segmax=200");
  assert.match(gis.messages(), /distances are measured in degrees/);
  assertClose((await gis.rows("dx"))[20][20], -0.01, 1e-4);
  await gis.exec(TOOLS[0]);
  assert.doesNotMatch(gis.messages(), /outside/);
});

Deno.test("bad points and options are refused by name", async () => {
  using gis = await scratch("g.region w=0 e=100 s=0 n=100 res=1");
  await putPoints(gis, "spots", scatter(60, 100, (x, _, random) => x * random()));
  await gis.exec(`v.db.addcolumn spots columns="name text, none double, below double"
    v.db.update spots column=name value=ten
    v.db.update spots column=below value=-1`);
  const spline = "v.surf.rst spots elevation=out";
  for (
    const [line, pattern] of [
      [`${spline} zcolumn=name`, /"name" must hold numbers/],
      [`${spline} zcolumn=none`, /has no point .* with a value/],
      [`${spline} smooth_column=below`, /category 1 has -1/],
      [`${spline} npmin=40`, /npmin=40 must be above segmax=40/],
      [`${spline} tension=0`, /tension= must be above 0/],
      [`${spline} tension=1e300`, /tension is too high/],
      [`${spline} zcolumn=z tension=0.01 smooth=0`, /Raise tension= or smooth=/],
      [`${spline} zcolumn=z zscale=1e100`, /too large for an FCELL/],
      [`${spline} slope=out`, /both name "out"/],
      [`${spline} scalex=2`, /theta/],
      [`${spline} -c cvdev=errors`, /elevation/],
      ["v.surf.idw spots output=out npoints=0", /at least 1/],
      ["v.surf.idw spots output=out layer=2", /has no point/],
    ]
  ) await gis.refuses(line, pattern);
  await gis.exec("g.region w=200 e=300");
  for (const line of TOOLS) await gis.refuses(line, /g.region vector=spots/);
});

Deno.test("a map with no holes is copied, and one with no values is refused", async () => {
  using gis = await scratch();
  await draw(gis, "whole", ["123", "456", "789"]);
  await gis.exec('r.fillnulls whole output=out method=rst; r.mapcalc "none = null()"');
  assert.deepEqual(await gis.rows("out"), [[1, 2, 3], [4, 5, 6], [7, 8, 9]]);
  assert.match(gis.messages(), /no null cells/);
  await gis.refuses("r.fillnulls none output=other", /has no values/);
});

Deno.test("filling keeps large integers, reads past the region, and counts what a mask cuts off", async () => {
  using gis = await scratch("g.region w=0 e=9 s=0 n=9 res=1");
  await gis.exec(`r.mapcalc "holed = if(row() == 5 && col() == 5, null(), 16777217)"
    g.region w=4 e=5 s=4 n=5; r.fillnulls holed output=out; g.region raster=holed`);
  assert.equal((await gis.rows("out"))[4][4], 16777217);
  await gis.exec('r.mapcalc "MASK = isnull(holed)"; r.fillnulls holed output=out --o');
  assert.match(gis.messages(), /1 cell stayed null/);
});

Deno.test("a large hole in a plane is filled with the plane", async () => {
  using gis = await scratch(`g.region w=0 e=160 s=0 n=160 res=1
    r.mapcalc "holed = if((x() - 80)^2 + (y() - 80)^2 < 70^2, null(), x() + 2 * y())"`);
  for (const method of ["bicubic", "bilinear"]) {
    await gis.exec(`r.fillnulls holed output=out method=${method} --o`);
    assertClose(await largestGap(gis, "x() + 2 * y()"), 0, 1e-5);
  }
  await gis.exec("r.fillnulls holed output=out segmax=40 npmin=60 --o");
  assert.ok(!(await gis.rows("out")).flat().includes(null));
  assert.match(gis.messages(), /may show steps/);
});

Deno.test("a hole that is longer than a tile is filled from its far ends", async () => {
  using gis = await scratch(`g.region w=0 e=2000 s=0 n=4 res=1
    r.mapcalc "holed = if(x() > 250 && x() < 1750, null(), x() / 10)"`);
  await gis.exec("r.fillnulls holed output=out method=bilinear");
  assertClose(await largestGap(gis, "x() / 10"), 0, 1e-5);
});

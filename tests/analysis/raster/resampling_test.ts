// Resampling, zones and quantiles. What real GRASS gets right is in the recorded cases aggregates-*.
import assert from "node:assert/strict";
import { directly, putGrid } from "../../support/aggregates.ts";
import { assertClose, draw } from "../../support/analysis.ts";
import { scratch } from "../../support/scratch.ts";
import { jsonOf, linesOf } from "../../support/small_maps.ts";

/** The cells that a line writes. */
async function cellsOf(gis, line) {
  await gis.exec(`${line} output=out --o`);
  return (await gis.rows("out")).flat();
}

Deno.test("r.resamp.stats takes its quantile, and shares out a sum on any grid", async () => {
  using gis = await scratch();
  await putGrid(gis, "a", "1 2 3 / 4 5 6 / 7 8 9");
  await gis.exec("g.region res=3");
  assert.deepEqual(await cellsOf(gis, "r.resamp.stats a method=quantile quantile=0.75"), [7]);
  await putGrid(gis, "a", "1 1 1");
  await gis.exec("g.region cols=2");
  assert.deepEqual(await cellsOf(gis, "r.resamp.stats -w a method=sum"), [1.5, 1.5]);
  assert.deepEqual(await cellsOf(gis, "r.resamp.stats a method=sum"), [2, 1]);
  await gis.exec("g.region cols=12");
  assertClose(await cellsOf(gis, "r.resamp.stats -w a method=sum"), Array(12).fill(0.25));
});

Deno.test("-w counts each cell that is overlapped, and none that only rounding reaches", async () => {
  using gis = await scratch();
  await putGrid(gis, "a", "1 2 7");
  await gis.exec("g.region cols=2");
  assert.deepEqual(await cellsOf(gis, "r.resamp.stats -w a method=range"), [1, 5]);
  assert.deepEqual(await cellsOf(gis, "r.resamp.stats -w a method=diversity"), [2, 2]);
  await gis.exec(`g.region w=0.1 e=3.1 cols=30; r.mapcalc "b = col()"; g.region cols=10`);
  assert.deepEqual(await cellsOf(gis, "r.resamp.stats -wn b method=range"), Array(10).fill(2));
});

Deno.test("coarse cells are right when they hold more than is read or kept at once", async () => {
  using gis = await scratch(`g.region s=0 w=0 n=1500 e=3000 res=1
    r.mapcalc "a = col() + row() % 3"; g.region res=1500`);
  assertClose(await cellsOf(gis, "r.resamp.stats a"), [751.5, 2251.5]);
  assertClose(await cellsOf(gis, "r.resamp.stats a method=median"), [751.5, 2251.5]);
  await gis.exec("g.region cols=1");
  await gis.refuses("r.resamp.stats a output=x method=mode", /covers 4,500,000 of the map/);
});

Deno.test("interpolation leaves a null rim, and goes round the globe", async () => {
  using gis = await scratch("", { latLong: true });
  await putGrid(gis, "a", "1 2 / 3 4");
  await gis.exec("g.region res=0.5");
  const rim = Array(5).fill(null);
  assert.deepEqual(
    await cellsOf(gis, "r.resamp.interp a"),
    [...rim, 1.75, 2.25, null, null, 2.75, 3.25, ...rim],
  );
  await gis.exec(`g.region n=90 s=-90 w=-180 e=180 res=90; r.mapcalc "b = col()"; g.region res=45`);
  const row = [1.75, 1.25, 1.75, 2.25, 2.75, 3.25, 3.75, 3.25], pole = Array(8).fill(null);
  assert.deepEqual(await cellsOf(gis, "r.resamp.interp b"), [pole, row, row, pole].flat());
});

Deno.test("lanczos keeps a constant wherever the region ends", async () => {
  using gis = await scratch(`g.region s=0 w=0 n=9 e=9 res=1; r.mapcalc "a = 7"
    g.region s=3.4 w=3 n=6 e=5.6 rows=3 cols=3`);
  assertClose(await cellsOf(gis, "r.resamp.interp a method=lanczos"), Array(9).fill(7));
});

Deno.test("a region that misses the map gives nulls and a warning", async () => {
  using gis = await scratch(`g.region s=0 w=0 n=2 e=2 res=1; r.mapcalc "a = 1"
    g.region s=1e7 n=2e7 w=-2e7 e=-1e7 rows=1 cols=2`);
  for (
    const line of [
      ...["r.resample a", "r.resamp.interp a", "r.resamp.stats -w a"],
      ...["r.resamp.stats a method=median", "r.series a method=mode"],
      ...["r.stats.zonal a cover=a method=min", "r.mode a cover=a"],
    ]
  ) {
    assert.deepEqual(await cellsOf(gis, line), [null, null], line);
    assert.match(gis.messages(), /is null.*g\.region raster=a/, line);
  }
  await gis.refuses("r.quantile a", /Every cell of "a" is null/);
});

Deno.test("r.resample keeps the label of every value that remains", async () => {
  using gis = await scratch();
  await draw(gis, "a", ["1234"]);
  await gis.exec(`r.category a separator=: rules=- <<END\n1:one\n2:two\n3:three\n4:four\nEND
    g.region e=3; r.resample a output=b`);
  const text = Deno.readTextFileSync(`${gis.path}/cats/b`);
  assert.deepEqual(text.split("\n").slice(4, -1), ["1:one", "2:two", "3:three"]);
});

Deno.test("the spread of a zone keeps its digits, and an empty zone has no statistic", async () => {
  using gis = await scratch();
  await draw(gis, "zones", ["11122234444"]);
  await putGrid(gis, "a", "0.1 0.1 0.1 100000001 100000002 100000003 * 1 2 4 9");
  const ofZones = async (method) => {
    const cells = await cellsOf(gis, `r.stats.zonal zones cover=a method=${method}`);
    return [cells[0], cells[3], cells[6], cells[7]];
  };
  for (const method of ["variance", "variance2"]) {
    assert.deepEqual(await ofZones(method), [0, 1, null, Math.fround(38 / 3)]);
  }
  assertClose(await ofZones("stddev"), [0, 1, null, Math.sqrt(38 / 3)], 1e-7);
  assertClose(await ofZones("kurtosis"), [null, 2 / 3 - 3, null, -1.875], 1e-7);
  assert.deepEqual(await ofZones("range"), [0, 2, null, 8]);
  assert.deepEqual(await ofZones("count"), [3, 3, 0, 4]);
  await gis.refuses("r.stats.zonal a cover=a method=sum output=x", /base= takes a map of integers/);
});

Deno.test("zones may be many and far apart", async () => {
  using gis = await scratch(`g.region s=0 w=0 n=300 e=500 res=1
    r.mapcalc "zones = (col() + row() % 100 * 500) * 80000. - 2e9; a = row() + col()"
    r.mapcalc "zones = int(zones)" --o
    r.stats.zonal zones cover=a method=average output=mean
    r.mapcalc "ok = mean == col() + (row() - 1) % 100 + 101"`);
  assert.deepEqual(await linesOf(gis, "r.stats -c ok"), ["1 150000"]);
  await gis.refuses("r.mode zones cover=a output=x", /zones of "zones" span/);
});

Deno.test("r.stats.zonal -c takes the numbers in the labels", async () => {
  using gis = await scratch();
  await draw(gis, "zones", ["1112"]);
  await draw(gis, "a", ["1233"]);
  await gis.refuses("r.stats.zonal -c zones cover=a method=sum output=x", /"a" has none/);
  await gis.exec("r.category a separator=: rules=- <<END\n1:1.5\n2:20 m\n3:rock\nEND");
  assert.deepEqual(
    await cellsOf(gis, "r.stats.zonal -c zones cover=a method=average"),
    [10.75, 10.75, 10.75, null],
  );
});

Deno.test("r.mode takes zone 0 as any other, and rounds reals", async () => {
  using gis = await scratch();
  await draw(gis, "zones", ["00011"]);
  await putGrid(gis, "a", "2 6.9 7.2 4 3");
  assert.deepEqual(await cellsOf(gis, "r.mode zones cover=a"), [7, 7, 7, 3, 3]);
  assert.match(gis.messages(), /"a" holds reals/);
});

Deno.test("r.quantile is exact over more cells than it keeps", async () => {
  using gis = await scratch(`g.region s=0 w=0 n=550 e=500 res=1
    r.mapcalc "a = exp(rand(-9.0, 9.0))" seed=1`);
  const { median, perc90 } = directly((await gis.rows("a")).flat());
  const { quantiles } = await jsonOf(gis, "r.quantile a percentiles=90,50 format=json");
  assertClose(quantiles.map(({ value }) => value), [median, perc90], 1e-14);
  await gis.refuses("r.quantile a percentiles=120", /percentiles= must be from 0 to 100/);
});

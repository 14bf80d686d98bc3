// Expected values are those of GRASS 8.2.1.
import assert from "node:assert/strict";
import { formatExponent, formatFixed, formatGeneral } from "../../src/base/numbers.ts";
import { scratch } from "../support/scratch.ts";

Deno.test("bounds are kept and the cell size gives way", async () => {
  using gis = await scratch();
  assert.equal(
    await gis.read("g.region n=10 s=0 w=0 e=20 res=4 -g"),
    "projection=0\nzone=0\nn=10\ns=0\nw=0\ne=20\nnsres=3.33333333\newres=4\nrows=3\ncols=5\ncells=15\n",
  );
});

Deno.test("options apply in a fixed order, whatever the order typed", async () => {
  using gis = await scratch("g.region n=10");
  const { north, south } = await gis.run("g.region", { s: "n-2", n: "n+5" });
  assert.deepEqual([south, north], [13, 15]);
});

Deno.test("a saved region leaves the current one, and can be taken later", async () => {
  using gis = await scratch("g.region n=10; g.region n=20 save=tall");
  assert.equal((await gis.run("g.region", { flags: "p" })).north, 10);
  assert.equal((await gis.run("g.region", { region: "tall" })).north, 20);
  await gis.refuses("g.region save=tall", /Saved region "tall" exists/);
});

Deno.test("zoom= shrinks to the cells that are not null", async () => {
  using gis = await scratch(
    'g.region n=5 e=5 res=1; r.mapcalc "m = if(row() == 2 && col() > 3, 1, null())"',
  );
  const { north, south, east, west } = await gis.run("g.region", { zoom: "m" });
  assert.deepEqual([north, south, east, west], [4, 3, 5, 3]);
});

Deno.test("longitudes are moved by whole turns", async () => {
  using gis = await scratch("", { latLong: true });
  const span = async (w, e) =>
    (({ west, east }) => [west, east])(await gis.run("g.region", { w, e }));
  assert.deepEqual([await span(190, 200), await span("170E", "170W")], [[-170, -160], [170, 190]]);
  await gis.refuses("g.region n=95 res=1", /passes a pole/);
  await gis.refuses("g.region n=5:30", /n= takes a number or degrees such as 45:30N/);
});

Deno.test("a region that makes no sense, or is far too large, changes nothing", async () => {
  using gis = await scratch("g.region n=14000 e=19000 res=100");
  await gis.refuses("g.region n=-5", /north \(-5\) must be greater than its south \(0\)/);
  await gis.refuses("g.region res=0", /res= must be greater than 0/);
  await gis.refuses("g.region", /Give an option/);
  await gis.exec("g.region res=0.00001");
  await gis.refuses('r.mapcalc "m = 1"', /1,900,000,000 columns, and the limit is 20,000,000/);
});

Deno.test("a mask hides cells until it is removed, and a failed r.mask keeps the old one", async () => {
  using gis = await scratch(
    'g.region n=1 e=4 res=1; r.mapcalc "m = col()"; r.mask raster=m maskcats="1 3 thru 4"',
  );
  assert.deepEqual(await gis.rows("m"), [[1, null, 3, 4]]);
  assert.deepEqual(await gis.run("r.mask.status"), {
    present: true,
    name: "MASK@PERMANENT",
    is_reclass_of: "m@PERMANENT",
  });
  await gis.refuses("r.mask raster=m", /A mask is active/);
  await gis.refuses("r.mask raster=missing --overwrite", /no raster map "missing"/);
  await gis.exec("r.mask -i raster=m maskcats=1 --overwrite");
  assert.deepEqual(await gis.rows("m"), [[null, 2, 3, 4]]);
  await gis.exec("r.mask -r");
  assert.deepEqual(await gis.rows("m"), [[1, 2, 3, 4]]);
});

Deno.test("rasters stack from the bottom, and slices scale and truncate", async () => {
  using gis = await scratch(
    'g.region t=3 tbres=1; r.mapcalc "a = -1.8; b = 2.6"; r.to.rast3 a,b output=v',
  );
  assert.deepEqual((await gis.depths("v")).flat(2), [-1.8, 2.6, 2.6]);
  const { maps } = await gis.run("r3.to.rast", { input: "v", output: "s", type: "CELL", add: 0.5 });
  assert.deepEqual((await Promise.all(maps.map((name) => gis.rows(name)))).flat(2), [-1, 3, 3]);
});

Deno.test("numbers are printed as C prints them", () => {
  assert.deepEqual([0.5, 1.5, 2.5, -0, 1e21].map((it) => formatFixed(it, 0)), [
    "0",
    "2",
    "2",
    "-0",
    "1000000000000000000000",
  ]);
  assert.deepEqual([0.125, 0.375, -0.001].map((it) => formatFixed(it, 2)), [
    "0.12",
    "0.38",
    "-0.00",
  ]);
  assert.deepEqual([2.5, 1234.5].map((it) => formatExponent(it, 3)), ["2.500e+00", "1.234e+03"]);
  assert.deepEqual([100000, 1e6, 0.0001, 0.00001234, 0].map((it) => formatGeneral(it)), [
    "100000",
    "1e+06",
    "0.0001",
    "1.234e-05",
    "0",
  ]);
});

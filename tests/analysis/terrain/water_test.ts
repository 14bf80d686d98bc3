import assert from "node:assert/strict";
import { assertClose, tableOf } from "../../support/analysis.ts";
import { scratch } from "../../support/scratch.ts";

const VALLEY = "9 9 9 9 9 9 9 / 9 8 7 6 5 4 9 / 9 7 6 5 4 3 1 / 9 8 7 6 5 4 9 / 9 9 9 9 9 9 9";

function rowsOf(text) {
  return text.split("/").map((row) => row.trim().split(" ").map((it) => it === "*" ? null : +it));
}

/** Writes a DCELL map with cells of 1, and sets the region to it. */
async function put(gis, name, text) {
  const rows = rowsOf(text), cells = Float64Array.from(rows.flat(), (it) => it ?? NaN);
  await gis.exec(`g.region n=${rows.length} s=0 w=0 e=${rows[0].length} res=1`);
  await gis.writeRaster(name, cells, { overwrite: true });
}

Deno.test("a flow of 0 accumulates as 0, and a null flow counts as 0 with a warning", async () => {
  using gis = await scratch();
  await put(gis, "z", VALLEY);
  await gis.exec(`r.mapcalc "dry = col() > 3; gap = if(row() == 3 && col() == 3, null(), 1)"`);
  for (const flags of ["-a", "-am"]) {
    await gis.exec(`r.watershed ${flags} z flow=dry accumulation=a --o`);
    const rows = await gis.rows("a");
    assert.deepEqual(rows.flatMap((row) => row.slice(0, 3)), Array(15).fill(0));
    assertClose(rows[2][6], 10);
    await gis.exec(`r.watershed ${flags} z flow=gap accumulation=a drainage=d --o`);
    assert.match(gis.messages(), /"gap" is null in 1 cell, taken as 0/);
    assertClose((await gis.rows("a"))[2][6], 15);
    assert.ok(!(await gis.rows("d")).flat().includes(null));
  }
  // No water is no reason to doubt the amount downstream.
  await gis.exec(`g.region n=7 e=9; r.mapcalc "cone = (row() - 4) ^ 2 + (col() - 5) ^ 2" --o
    r.mapcalc "hill = -cone; odd = col() % 2"; r.watershed hill flow=odd accumulation=a --o`);
  assert.ok((await gis.rows("a"))[3].slice(1, -1).every((amount) => amount >= 0));
});

Deno.test("border cells point into a basin but add nothing to its accumulation", async () => {
  using gis = await scratch();
  await put(gis, "z", "9 9 9 9 9 9 / 9 5 4 3 2 1 / 9 9 9 9 9 9");
  await gis.exec(`r.watershed -s z drainage=d accumulation=a
    r.water.outlet d output=basin coordinates=4.5,1.5`);
  assert.deepEqual(await gis.rows("basin"), Array(3).fill([1, 1, 1, 1, 1, null]));
  assert.equal((await gis.rows("a"))[1][4], -4);
  assert.match(await gis.read("help r.water.outlet"), /passes\s+no\s+water\s+on/);
});

Deno.test("r.stream.extract and r.watershed each give GRASS's directions", async () => {
  using gis = await scratch();
  await put(gis, "z", "8 2 7 5 7 / 2 7 7 9 3 / 4 2 1 1 5 / 2 7 2 6 5 / 3 5 9 9 3");
  await gis.exec(`r.watershed -sa z accumulation=a drainage=d
    r.stream.extract z accumulation=a threshold=1 direction=e; g.region grow=-1`);
  assert.deepEqual(await gis.rows("d"), rowsOf("2 3 6 / 3 4 4 / 4 3 2"));
  assert.deepEqual(await gis.rows("e"), rowsOf("4 5 5 / 3 4 4 / 2 3 3"));
});

Deno.test("on a plane, the soil loss factors are McCool's for its slope and length", async () => {
  using gis = await scratch(`g.region n=50 s=0 w=0 e=80 res=10
    r.mapcalc "z = -0.2 * x(); bare = 100; wall = col() == 3"
    r.watershed -s z threshold=99 slope_steepness=s length_slope=ls
    r.watershed -s z threshold=99 disturbed_land=bare max_slope_length=25 length_slope=short
    r.watershed -s z threshold=99 disturbed_land=100 length_slope=tilled
    r.watershed -s z threshold=99 blocking=wall length_slope=walled stream=streams`);
  // The slope starts at the centre of the second column, and is measured to the cell's far edge.
  const factors = (length, proneness) => {
    const sine = Math.sin(Math.atan(0.2)), s = 16.8 * sine - 0.5;
    const ratio = proneness * sine / 0.0896 / (3 * sine ** 0.8 + 0.56);
    return [s, s * (length / 22.12848) ** (ratio / (1 + ratio))];
  };
  const at = async (name) => (await gis.rows(name))[2][6];
  assertClose([await at("s"), await at("ls")], factors(55, 0.5));
  assertClose(await at("short"), factors(25, 2)[1]);
  assertClose(await at("tilled"), factors(55, 2)[1]);
  assertClose(await at("walled"), factors(35, 0.5)[1]);
  assert.ok((await gis.rows("streams")).flat().every((it) => it === null));
});

Deno.test("mexp= weighs by the true slope, and a pruned stream leaves no row", async () => {
  using gis = await scratch(`g.region n=30 s=0 w=0 e=90 res=10
    r.mapcalc "z = if(row() == 2, -0.5 * x(), 9)"
    r.stream.extract z threshold=2 mexp=1 stream_raster=s
    r.stream.extract z threshold=2 stream_length=20 stream_vector=none`);
  assert.deepEqual((await gis.rows("s"))[1], rowsOf("* * * * 1 1 1 1 1")[0]);
  assert.equal(tableOf(gis, "none").length, 1);
});

Deno.test("-b takes the water along the middle of a flat valley", async () => {
  using gis = await scratch(`g.region n=9 s=0 w=0 e=20 res=1
    r.mapcalc "z = if(row() == 2 && col() == 20, 0, if(row() % 8 == 1 || col() % 19 == 1, 9, 5))"
    r.watershed -sa z accumulation=plain; r.watershed -sab z accumulation=drawn`);
  const [plain, drawn] = [await gis.rows("plain"), await gis.rows("drawn")];
  const column = drawn.map((row) => row[10]);
  assert.equal(column.indexOf(Math.max(...column)), 4);
  assert.ok(column[4] > plain[4][10]);
  assert.deepEqual([plain[1][19], drawn[1][19]], [7 * 18 + 1, 7 * 18 + 1]);
});

Deno.test("in lat/long, slopes and areas are in metres", async () => {
  using gis = await scratch(
    `g.region n=60.015 s=59.985 w=0 e=0.03 res=0.01
    r.mapcalc "z = if(row() == 2 && col() == 3, 4, if(row() == 3 && col() == 2, 2, 10))"
    r.watershed -s z drainage=d spi=p`,
    { latLong: true },
  );
  // Here 0.01° is 558.0 m to the east and 1114.1 m to the south, so east is the steeper.
  await gis.exec("r.watershed z drainage=d accumulation=a --o");
  assertClose(-1 - (await gis.rows("a"))[1][2], 1 / (1 + (8 / 1114.12 / (6 / 558)) ** 5), 1e-4);
  const lake = { elevation: "z", lake: "l", water_level: 3, coordinates: ["360.015", "59.99"] };
  assertClose((await gis.run("r.lake", lake)).volume, 558.17 * 1114.12, 1e-4);
});

Deno.test("r.fill.dir fills a pit, a wide hollow and hollows within hollows", async () => {
  using gis = await scratch();
  await put(gis, "z", "10 12 10 10 / 12 1 10 12 / 10 12 10 11");
  for (const type of ["int", "float", "double"]) {
    await gis.exec(`r.mapcalc "t = ${type}(z)" --o; r.fill.dir t output=f direction=d --o`);
    assert.deepEqual(await gis.rows("f"), rowsOf("10 12 10 10 / 12 10 10 12 / 10 12 10 11"));
  }
  await put(gis, "z", "9 9 9 9 9 9 9 / 9 1 1 5 2 2 7 / 9 9 9 9 9 9 9");
  await gis.exec("r.fill.dir z output=f direction=d areas=a --o");
  assert.deepEqual((await gis.rows("f"))[1], [9, 7, 7, 7, 7, 7, 7]);
  assert.deepEqual((await gis.rows("d"))[1], [180, 360, 360, 360, 360, 360, 360]);
  assert.deepEqual((await gis.rows("a"))[1], [-1, 1, 1, 1, 2, 2, -1]);
  await put(gis, "z", "9 9 9 / 9 1 9 / * 9 9");
  await gis.exec("r.fill.dir z output=f direction=d --o");
  assert.deepEqual([(await gis.rows("f"))[1][1], (await gis.rows("d"))[1][1]], [1, 225]);
  await gis.exec(`g.region n=360 e=360
    r.mapcalc "z = if(row() % 359 == 1 || col() % 359 == 1, 9, 1)" --o
    r.fill.dir z output=f direction=d --o`);
  assert.ok((await gis.readRaster("f")).cells.every((height) => height === 9));
});

Deno.test("a lake spreads only from its seeds, and can replace their map", async () => {
  using gis = await scratch();
  await put(gis, "z", "1 9 9 9 9 / 9 9 9 9 9 / 9 9 9 2 9 / 9 9 9 9 9");
  await gis.exec(`r.mapcalc "seed = if(z == 2, 1, null())"`);
  const result = await gis.run("r.lake", {
    elevation: "z",
    water_level: 5,
    seed: "seed",
    lake: "l",
  });
  assert.deepEqual(result, { max_depth: 3, area: 1, volume: 3 });
  await gis.exec("r.lake -no z water_level=4 seed=seed");
  assert.deepEqual(
    await gis.rows("seed"),
    rowsOf("* * * * * / * * * * * / * * * -2 * / * * * * *"),
  );
});

Deno.test("bad points and maps are refused by their cause", async () => {
  using gis = await scratch();
  await put(gis, "z", "9 9 9 9 / 9 5 * 1 / 9 9 9 9");
  await gis.exec(`r.watershed z drainage=d
    r.mapcalc "none = null(); minus = -1; huge = float(-3.4e38); degrees = 45 * d"`);
  const refusals = {
    "r.water.outlet d output=o coordinates=50,50": /50,50 is outside the region/,
    "r.water.outlet d output=o coordinates=2.5,1.5": /null or masked/,
    "r.water.outlet degrees output=o coordinates=1,1": /divide them by 45/,
    "r.lake z lake=o water_level=6 coordinates=-1,1": /outside the region/,
    "r.lake z lake=o water_level=6 coordinates=2.5,1.5": /null or masked/,
    "r.lake z lake=o water_level=5 coordinates=1.5,1.5": /at 5, which is not below/,
    "r.lake z lake=o water_level=5 seed=minus": /no cell above 0/,
    "r.watershed none drainage=o": /Every cell of "none"/,
    "r.stream.extract none threshold=1 direction=o": /Every cell of "none"/,
    "r.fill.dir none output=o direction=p": /Every cell of "none"/,
    "r.watershed huge drainage=o": /is no height/,
    "r.watershed z flow=minus accumulation=o": /0 or more, but "minus" holds -1/,
    "r.watershed z retention=minus accumulation=o": /from 0 to 100/,
    "r.watershed z threshold=1 disturbed_land=minus length_slope=o": /from 0 to 100/,
    "r.watershed z basin=o": /threshold/,
    "r.watershed z basin=o threshold=0": /above 0/,
    "r.watershed z tci=o spi=o": /both name "o"/,
    "r.stream.extract z accumulation=none threshold=1 direction=o": /"none" is null where "z"/,
  };
  for (const [line, pattern] of Object.entries(refusals)) await gis.refuses(line, pattern);
});

import assert from "node:assert/strict";
import { assertClose, draw, outlinesOf } from "../../support/analysis.ts";
import { scratch } from "../../support/scratch.ts";

const FROM_CORNER = "start_coordinates=0.5,0.5 --o";

Deno.test("a knight cannot jump a wall, but a diagonal passes where nulls touch at corners", async () => {
  using gis = await scratch();
  await draw(gis, "f", ["11.11", "11.11", "11.11"]);
  await gis.exec(`r.cost -k f output=c ${FROM_CORNER}`);
  assert.deepEqual((await gis.rows("c")).flatMap((row) => row.slice(2)), Array(9).fill(null));
  await draw(gis, "f", ["11.", "1.1", ".11"]);
  await gis.exec("r.cost f output=c start_coordinates=0.5,2.5 --o");
  const beyond = 1 + Math.SQRT2;
  assertClose(await gis.rows("c"), [[0, 1, null], [1, null, beyond], [null, beyond, beyond + 1]]);
});

Deno.test("knight's moves leave gaps in a path's cells, and none in its line", async () => {
  using gis = await scratch();
  await draw(gis, "f", ["11111", "11111", "11111"]);
  await gis.exec(`r.cost -k f output=c outdir=back ${FROM_CORNER}
    r.drain -d c direction=back output=way drain=way start_coordinates=4.5,2.5`);
  assert.equal((await gis.rows("way")).flat().filter(Boolean).length, 3);
  assert.deepEqual(await outlinesOf(gis, "way"), ["1: 4.5 2.5, 2.5 1.5, 0.5 0.5"]);
  await gis.exec("r.drain --help");
  assert.match(gis.messages(), /leaves\s+a\s+gap/);
});

Deno.test("a walk's coefficients multiply the signed rise, and the grid's error is stated", async () => {
  using gis = await scratch(`g.region n=1 s=0 w=0 e=2 res=1
    r.mapcalc "z = col() / 10.; f = 4 * col() - 3"`);
  for (
    const [east, terms, expected] of [[0.5, "6,10,-10", [0, 4.32]], [1.5, "10,-6,-6", [4.32, 0]], [
      1.5,
      "10,6,-6",
      [3.12, 0],
    ]]
  ) {
    await gis.exec(
      `r.walk z friction=f output=c start_coordinates=${east},0.5 walk_coeff=0.72,${terms} --o`,
    );
    assertClose(await gis.rows("c"), expected);
  }
  await draw(gis, "f", Array(4).fill("11111"));
  await gis.exec(`r.walk -k f friction=f output=c ${FROM_CORNER}`);
  assertClose((await gis.rows("c"))[2][4], 1.72 * (2 + Math.sqrt(5)));
  await gis.exec("r.walk --help");
  assert.match(gis.messages(), /2\.7%/);
});

Deno.test("in lat/long a walk is measured in metres, and r.cost warns that it counts degrees", async () => {
  using gis = await scratch(`g.region n=60.015 s=59.995 w=0 e=0.02 res=0.01; r.mapcalc "f = 0"`, {
    latLong: true,
  });
  await gis.exec("r.walk f friction=f output=c start_coordinates=-359.995,60 walk_coeff=1,0,0,0");
  // At 60 degrees on WGS 84, a degree of latitude is 111,412 m, and one of longitude 55,800 m.
  assertClose(await gis.rows("c"), [1114.12, Math.hypot(1114.12, 557.96), 0, 558], 2e-5);
  await gis.exec("r.cost f output=d start_coordinates=0.005,60");
  assert.match(gis.messages(), /longitude is 0\.5 of one of latitude/);
});

Deno.test("points outside the region or on nulls are named, and are an error if none is left", async () => {
  using gis = await scratch();
  await draw(gis, "f", ["11.1"]);
  for (const tool of ["r.cost f output=c", "r.walk f friction=f output=c"]) {
    await gis.refuses(`${tool} start_coordinates=9,9`, /start point 9,9 is outside the region/);
    await gis.refuses(`${tool} ${FROM_CORNER} stop_coordinates=9,9`, /stop point 9,9 is outside/);
    await gis.refuses(`${tool} start_coordinates=2.5,0.5`, /start is on a null or masked cell/);
  }
  await gis.refuses("r.drain f output=c start_coordinates=9,9,8,8", /2 start points, such as 9,9/);
  await gis.exec(`r.mapcalc "none = null()"`);
  await gis.refuses("r.cost f output=c start_raster=none", /null or masked in all/);
  await gis.exec(
    "r.cost f output=c nearest=n start_coordinates=9,9,0,0,0.7,0.7,2.5,1 stop_coordinates=4,0",
  );
  assert.match(gis.messages(), /9,9 is outside[^]*No route leaves 1 start[^]*1 stop point was not/);
  assert.deepEqual([await gis.rows("c"), await gis.rows("n")], [[[0, 1, 0, null]], [[
    1,
    1,
    3,
    null,
  ]]]);
  await gis.exec("r.drain f output=way start_coordinates=2.5,0.5");
  assert.match(gis.messages(), /No path leaves 1 start point/);
});

Deno.test("negative costs are refused, and so is a walk on which time runs back", async () => {
  using gis = await scratch(`g.region n=1 s=0 w=0 e=3 res=1
    r.mapcalc "f = if(col() == 3, -0.5, 0); z = col(); flat = 0"`);
  await gis.refuses(`r.cost f output=c ${FROM_CORNER}`, /negative cost -0.5 at 2.5,0.5/);
  await gis.refuses(`r.cost z output=c null_cost=-1 ${FROM_CORNER}`, /null_cost= cannot be/);
  await gis.refuses(`r.cost z output=c max_cost=-1 ${FROM_CORNER}`, /max_cost= cannot be/);
  await gis.refuses(`r.cost z output=c outdir=c ${FROM_CORNER}`, /both name "c"/);
  for (const more of ["", "outdir=back"]) {
    const walk = `r.walk output=c ${more} ${FROM_CORNER}`;
    await gis.refuses(`${walk} elevation=flat friction=f lambda=4`, /negative time/);
    // Only the way back down is negative.
    await gis.refuses(
      `${walk} elevation=z friction=flat walk_coeff=1,1,9,9`,
      /rise of -1.*negative time/,
    );
    await gis.exec(`${walk} elevation=flat friction=f`);
    assertClose(await gis.rows("c"), [0, 0.72, 1.19]);
  }
});

Deno.test("r.walk -n keeps the nulls of both maps, and a null height bars the way", async () => {
  using gis = await scratch();
  await draw(gis, "z", ["0.000"]);
  await draw(gis, "f", ["000.0"]);
  await gis.exec(`r.walk -n z friction=f output=c null_cost=0 ${FROM_CORNER}`);
  assert.match(gis.messages(), /height of 1 null cell/);
  assertClose(await gis.rows("c"), [0, null, 1.44, null, 2.88]);
  await gis.exec(`r.walk z friction=f output=c ${FROM_CORNER}`);
  assert.deepEqual(await gis.rows("c"), [[0, null, null, null, null]]);
});

Deno.test("a stop inside a patch of starts counts as reached", async () => {
  using gis = await scratch();
  await draw(gis, "s", ["111...."]);
  await gis.exec(`r.mapcalc "f = 1"; r.cost f output=c start_raster=s stop_coordinates=0.5,0.5`);
  assert.doesNotMatch(gis.messages(), /not reached/);
  assert.deepEqual(await gis.rows("c"), [[0, 0, 0, null, null, null, null]]);
});

Deno.test("r.path tells low degrees from bitmasks, ends circles, and refuses other values", async () => {
  using gis = await scratch();
  await draw(gis, "f", ["111", "111"]);
  // From the north-west corner, no way back is above 180 degrees.
  await gis.exec(`r.cost f output=c outdir=back start_coordinates=0.5,1.5
    r.cost -b f output=c outdir=bits start_coordinates=0.5,1.5 --o
    r.path back vector_path=one start_coordinates=2.5,0.5
    r.path bits vector_path=both start_coordinates=2.5,0.5`);
  assert.deepEqual(await outlinesOf(gis, "one"), ["1: 2.5 0.5, 1.5 1.5, 0.5 1.5"]);
  assert.deepEqual(await outlinesOf(gis, "both"), [
    "1: 2.5 0.5, 1.5 0.5, 0.5 1.5",
    "1: 2.5 0.5, 1.5 1.5, 0.5 1.5",
  ]);
  await gis.exec(`r.mapcalc "round = if(col() < 3, 360, 180); aspect = 300.5"
    r.path -n round raster_path=p vector_path=p ${FROM_CORNER}`);
  assert.match(gis.messages(), /1 path ends where the directions run in a circle/);
  assert.deepEqual((await gis.rows("p"))[1], [1, 2, 3]);
  for (const format of ["auto", "45degree", "bitmask"]) {
    await gis.refuses(
      `r.path aspect format=${format} raster_path=q ${FROM_CORNER}`,
      /300.5 at 0.5,0.5 points to no cell/,
    );
  }
  await gis.refuses(`r.drain -d c output=q ${FROM_CORNER}`, /-d needs direction=/);
});

Deno.test("both searches report progress, and leave no map when stopped", async () => {
  using gis = await scratch(`g.region n=300 s=0 w=0 e=300 res=1; r.mapcalc "f = 1"`);
  for (const more of ["", "outdir=back"]) {
    const stop = new AbortController(), fractions = [];
    // Reading ends at 1, so a later and lower fraction is the search's.
    const onProgress = (it) => it < fractions.at(-1) ? stop.abort() : fractions.push(it);
    await gis.refuses(`r.cost f output=c ${more} ${FROM_CORNER}`, /./, {
      signal: stop.signal,
      onProgress,
    });
    assert.ok(stop.signal.aborted);
  }
});

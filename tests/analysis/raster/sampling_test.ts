import assert from "node:assert/strict";
import { gapsBetweenPicks } from "../../../src/analysis/raster/sampling.ts";
import { scratch } from "../../support/scratch.ts";
import { jsonOf, linesOf, SMALL_MAPS } from "../../support/small_maps.ts";

const present = (rows) => rows.flat().filter((value) => value !== null);

Deno.test("over a run of seeds, every subset is drawn about as often as any other", () => {
  const counts = new Map();
  for (let seed = 0; seed < 2000; seed++) {
    const key = [...gapsBetweenPicks(5, 2, seed)].join();
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  assert.equal(counts.size, 10);
  // Chi-squared with 9 degrees of freedom is above 27.9 once in a thousand.
  assert.ok(counts.values().reduce((sum, count) => sum + (count - 200) ** 2 / 200, 0) < 27.9);
});

Deno.test("r.random picks as many cells as asked, and repeats for the seed that it chose", async () => {
  using gis = await scratch(`g.region n=3 s=0 w=0 e=3 res=1
    r.mapcalc "ring = if(row() == 2 && col() == 2, null(), 1); nothing = null()"
    r.random ring npoints=8 seed=1 raster=all`);
  assert.deepEqual(await gis.rows("all"), [[1, 1, 1], [1, null, 1], [1, 1, 1]]);
  await gis.refuses("r.random ring npoints=9 raster=out", /npoints=9 is too many.* 8 cells/);
  await gis.refuses("r.random nothing npoints=1 raster=out", /"nothing" has 0 cells/);
  for (const text of ["0", "2.5", "101%", "%", "some"]) {
    await gis.refuses(`r.random ring npoints=${text} raster=out`, /npoints= takes/);
  }

  await gis.exec(
    `g.region n=700 e=500; r.mapcalc "id = if(col() % 5, row() * 500 + col(), null())"`,
  );
  const { seed } = await gis.run("r.random", { input: "id", npoints: "2.5%", raster: "a" });
  assert.match(await gis.read("g.history"), new RegExp(`r.random .*seed=${seed}`));
  await gis.exec(`r.random id npoints=7000 raster=b vector=b seed=${seed} nprocs=1`);
  const picked = present(await gis.rows("a"));
  assert.equal(picked.length, 7000);
  assert.deepEqual(present(await gis.rows("b")), picked);
  assert.deepEqual((await linesOf(gis, "v.db.select -c b columns=value")).map(Number), picked);
});

Deno.test("r.random -n gives the nulls of a real cover a value below all others", async () => {
  using gis = await scratch(`${SMALL_MAPS}\nr.random -n z cover=d npoints=100% raster=out seed=1`);
  assert.equal((await gis.rows("out"))[1][1], -2);
});

Deno.test("r.profile is null outside the region, and reads corners as people write them", async () => {
  using gis = await scratch(SMALL_MAPS);
  assert.deepEqual(
    await linesOf(gis, "r.profile i coordinates=-0.5,2.5,2,2.5"),
    [" 0.000000 *", " 1.000000 -1", " 2.000000 0"],
  );
  assert.match(gis.messages(), /1 point is outside/);
  const fromFile = (text) => `r.profile i file=- <<END\n${text}\nEND`;
  assert.deepEqual(
    await linesOf(gis, fromFile('# route\n0.5, 0.5\n\n"1.5";0.5;\n2.5\t0.5')),
    [" 0.000000 1", " 1.000000 4"],
  );
  await gis.refuses(fromFile("1,1\n1,5;2,5"), /Line 2 of standard input/);
  await gis.refuses(fromFile("# none"), /holds no coordinates/);
  await gis.refuses("r.profile i coordinates=0,0,1,1 resolution=0", /resolution=/);
  await gis.refuses("r.profile i coordinates=0,0,1,1 resolution=1e-9", /larger resolution=/);
});

Deno.test("r.profile in lat/long measures from each point to the next", async () => {
  using gis = await scratch("g.region n=3 s=-1 w=-1 e=1 res=1; r.mapcalc one=1", { latLong: true });
  const points = await jsonOf(gis, "r.profile one coordinates=0,0,0,3 format=json");
  // The meridian's arcs on WGS 84.
  assert.deepEqual(points.map(({ distance }) => Math.round(distance)), [0, 110574, 221149]);
});

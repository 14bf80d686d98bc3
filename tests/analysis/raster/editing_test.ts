import assert from "node:assert/strict";
import { scratch, snapshot } from "../../support/scratch.ts";
import { linesOf, SMALL_MAPS } from "../../support/small_maps.ts";

const VOLUME = `${SMALL_MAPS}
r3.mapcalc "v = if(col() == row(), null(), col() + 10 * row() + 100.5 * depth())"
r.mapcalc "e = if(row() == 1, col() - 1, if(row() == 2, null(), col() * 1.1))"`;

Deno.test("r.null changes the whole map, and keeps all but its cells", async () => {
  using gis = await scratch(SMALL_MAPS);
  await gis.exec("r.colors f color=byr; echo 2:two | r.category f rules=- separator=:");
  Deno.writeFileSync(`${gis.path}/cell_misc/f/units`, Uint8Array.of(0xb0, 67, 10));
  Deno.writeTextFileSync(`${gis.path}/cell_misc/f/f_quant`, "truncate");
  const before = snapshot(gis.path);
  await gis.exec(`
    r.mask raster=z; g.region n=1
    r.null f setnull=-0.33333333,0.1-1.5,3-* null=9
    r.mask -r; g.region n=3`);
  assert.deepEqual((await gis.rows("f")).slice(0, 2), [[null, 0, null, null], [0, 9, null, 2]]);
  const after = snapshot(gis.path);
  for (const path of ["colr/f", "hist/f", "cell_misc/f/units", "cell_misc/f/f_quant"]) {
    assert.equal(after[path], before[path], path);
  }
  assert.deepEqual(await linesOf(gis, "r.category f values=2"), ["2\ttwo"]);
});

Deno.test("r.null refuses what it cannot do", async () => {
  using gis = await scratch(`${SMALL_MAPS}\necho '* = *' | r.reclass input=i output=same rules=-`);
  await gis.refuses("r.null same null=0", /is a reclass of "i@/);
  await gis.refuses("r.null i null=3e9", /must be within/);
  await gis.refuses("r.null -f i null=0", /is CELL/);
  await gis.refuses("r.null i setnull=low", /takes values and ranges/);
});

Deno.test("r.reclass lets a later rule win, and takes ranges far wider than the map", async () => {
  using gis = await scratch(SMALL_MAPS);
  await gis.exec(`r.reclass input=i output=c rules=- <<EOF
-2000000000 thru 2000000000 = 1 all
4 6 thru 7 = 2 some, of them
0 = NULL
EOF`);
  assert.deepEqual(await gis.rows("c"), [[1, null, 1, 1], [null, null, 2, 2], [1, 2, 2, 1]]);
  assert.deepEqual(await linesOf(gis, "r.category c"), ["1\tall", "2\tsome, of them"]);
});

Deno.test("r.category labels intervals, and keeps the title and small coefficients", async () => {
  using gis = await scratch(SMALL_MAPS);
  await gis.exec(`
    echo '* = *' | r.reclass input=z output=c rules=- title=Zones
    echo 2:3:low | r.category c rules=- separator=:
    r.category c format='$1.3 km' coefficients=0.001,0,0,0`);
  assert.deepEqual(await linesOf(gis, "r.category c"), ["2\tlow", "3\tlow", "5\t0.005 km"]);
  assert.equal((await gis.run("r.info", { map: "c" })).title, "Zones");
});

Deno.test("r.patch takes each cell, label and colour from the first map that has it", async () => {
  using gis = await scratch(SMALL_MAPS);
  await gis.exec(`
    echo 1:one | r.category i rules=- separator=:
    r.colors z color=byr -n; r.colors i color=grey
    r.patch input=z,i output=both; r.patch -z input=i,z,d output=i --overwrite`);
  assert.deepEqual(await linesOf(gis, "r.what -fr both coordinates=0.5,0.5,1.5,0.5"), [
    "0.5|0.5||1|one|046:046:046",
    "1.5|0.5||2||255:000:000",
  ]);
  assert.deepEqual(await gis.rows("i"), [[-1, 2, 1, 2], [0, 2, 4, 6], [1, 4, 7, 10]]);
});

Deno.test("r.patch joins many tiles over several bands", async () => {
  using gis = await scratch();
  const names = Array.from({ length: 10 }, (_, i) => `tile${i}`);
  for (const [i, name] of names.entries()) {
    await gis.exec(`g.region s=${i * 20} n=${i * 20 + 20} w=0 e=2000 res=1`);
    await gis.exec(`r.mapcalc "${name} = ${i}"`);
  }
  await gis.exec(`g.region s=0; r.patch input=${names} output=all`);
  assert.deepEqual(await linesOf(gis, "r.stats -c all"), names.map((_, i) => `${i} 40000`));
});

Deno.test("r3.cross.rast cuts the volume where GRASS does, whatever the region's depths", async () => {
  using gis = await scratch(VOLUME);
  await gis.exec("g.region b=1 t=2; r3.cross.rast input=v elevation=e output=cut");
  assert.deepEqual(await gis.rows("cut"), [
    [null, 213, 314.5, null],
    [null, null, null, null],
    [232, 333.5, null, null],
  ]);
});

Deno.test("r.to.rast3elev fills at, above and below a surface as GRASS does", async () => {
  using gis = await scratch(VOLUME);
  await gis.exec("r.to.rast3elev -l input=i elevation=e output=layered upper=7");
  assert.deepEqual((await gis.depths("layered")).map(([north]) => north), [
    [-1, 0, 1, 2],
    [7, 0, 1, 2],
    [7, 7, 1, 2],
  ]);
  await gis.refuses("r.to.rast3elev input=i,z elevation=e output=odd", /one elevation for each/);
});

Deno.test("r3.null, r3.univar and r3.info agree on a volume", async () => {
  using gis = await scratch(VOLUME);
  const { n, sum } = await gis.run("r3.univar", { map: "v" });
  assert.deepEqual([n, sum], [27, 6039]);
  const history = await gis.read("r3.info -h v");
  await gis.exec("r3.null v setnull=200-400 null=-1");
  assert.deepEqual(await linesOf(gis, "r3.info -r v"), ["min=-1.000000", "max=134.500000"]);
  assert.equal((await gis.run("r3.univar", { map: "v" })).sum, 1108.5 - 9);
  assert.equal(await gis.read("r3.info -h v"), history);
});

import assert from "node:assert/strict";
import { packTar } from "npm:modern-tar@0.8.7";
import { ROOT, scratch } from "../support/scratch.ts";

const MAPS = `g.region n=2 s=0 w=0 e=3 res=1
  r.mapcalc "a = if(col() == 2, null(), row() + col() / 2.0)"
  r.colors a color=grey; r.support a title=Heights units=m
  echo '1|1|Zürich' | v.in.ascii input=- output=towns columns='x double, y double, name text'`;
const ROWS = [[1.5, null, 2.5], [2.5, null, 3.5]];

Deno.test("a pack carries a map whole, whatever the region and the mask", async () => {
  using gis = await scratch(MAPS, { latLong: true });
  await gis.exec(`r.mapcalc 'MASK = row() == 1'; r.pack a; r.mask -r; v.pack -c towns output=t.pack
    r.unpack a.pack output=b; v.unpack t.pack output=copy`);
  assert.deepEqual(await gis.rows("b"), ROWS);
  assert.equal(await gis.read("r.colors.out b"), await gis.read("r.colors.out a"));
  assert.match(await gis.read("r.info -e b"), /title="Heights"[^]*units=m/);
  assert.equal(await gis.read("v.db.select copy"), "cat|x|y|name\n1|1|1|Zürich\n");
  await gis.refuses("r.unpack a.pack", /"a" exists/);
  await gis.refuses("v.pack towns output=t.pack", /exists/);
  await gis.exec("g.undo");
  assert.equal(await gis.read("g.list vector; db.tables -p"), "towns\ntowns\n");
});

Deno.test("the pack of a reclass map stands alone", async () => {
  using gis = await scratch(MAPS);
  await gis.exec(`echo '3 thru 4 = 7 high' | r.reclass a output=r rules=-; r.pack r
    g.remove -fb raster name=r,a; r.unpack r.pack`);
  assert.deepEqual(await gis.rows("r"), [[null, null, 7], [7, null, 7]]);
  assert.equal(await gis.read("r.category r"), "7\thigh\n");
});

Deno.test("GRASS's packs are read, a virtual raster's with its tiles", async () => {
  using gis = await scratch("g.region n=2 s=0 w=0 e=3 res=1", { crs: "EPSG:32633" });
  const files = `${ROOT}/testdata/grass/files`;
  await gis.exec(`r.unpack ${files}/mosaic.pack output=m; v.unpack ${files}/town.pack`);
  assert.deepEqual(await gis.rows("m"), [[1, 1, 2], [1, null, 2]]);
  assert.equal(await gis.read("v.db.select town"), "cat|x|y|name\n1|1|1|Bern\n");
  using other = await scratch("", { crs: "EPSG:32632" });
  await other.refuses(`v.unpack ${files}/town.pack`, /UTM zone 33N.*UTM zone 32N.*-o/s);
  assert.match(await other.read(`r.unpack -p ${files}/mosaic.pack`), /^zone: 33$/m);
});

Deno.test("a pack that is damaged, of the other kind or reaches outside changes nothing", async () => {
  using gis = await scratch(`${MAPS}; r.pack a; v.pack towns`);
  await gis.refuses("r.unpack towns.pack", /no raster map. Use v.unpack/);
  await gis.refuses("v.unpack a.pack", /no vector map. Use r.unpack/);
  const whole = Deno.readFileSync(gis.file("a.pack"));
  for (const bytes of [whole.subarray(0, whole.length >> 1), whole.subarray(9), new Uint8Array()]) {
    Deno.writeFileSync(gis.file("bad.pack"), bytes);
    await gis.refuses("r.unpack bad.pack output=b", /"bad.pack": it is damaged/);
  }
  const headers = [
    { name: "a/../../../evil" },
    { name: gis.file("evil") },
    { name: "a/cell", type: "symlink", linkname: gis.file("a.pack") },
  ];
  for (const header of headers) {
    Deno.writeFileSync(gis.file("bad.pack"), await packTar([{ header: { size: 0, ...header } }]));
    await gis.refuses("r.unpack bad.pack output=b", /is a link, or lies outside/);
  }
});

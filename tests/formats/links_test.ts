import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { scratch } from "../support/scratch.ts";
import { mapOf, writeRaster } from "./raster_files/support.ts";

const ROWS = [[1, 2, -9], [4, 5, 6]];
const NORTH_UP = { transform: [0, 1, 0, 2, 0, -1], inside: "<NoDataValue>-9</NoDataValue>" };

async function journalled(gis, command) {
  const entries = await gis.run("g.history", {});
  return entries.findLast((entry) => entry.command === command).filesRead;
}

Deno.test("a linked raster shows its file as it is now, through any region and the mask", async () => {
  using gis = await scratch();
  writeRaster(gis, "a", [ROWS], NORTH_UP);
  writeRaster(gis, "up", [ROWS], {
    ...NORTH_UP,
    transform: [0, 1, 0, 1e-9, 0, 1],
    type: "Float32",
  });
  await gis.exec("r.external a.vrt output=a; r.external -h up.vrt output=turned");
  assert.deepEqual((await mapOf(gis, "a")).rows, [[1, 2, null], [4, 5, 6]]);
  assert.deepEqual(await gis.rows("turned"), [[6, 5, 4], [null, 2, 1]]);
  assert.equal(await gis.read("r.info -r a"), "min=1\nmax=6\n");
  writeRaster(gis, "a", [[[7, 8, 9], [1, 1, 1]]], NORTH_UP);
  await gis.exec("g.region w=1 e=4; r.mapcalc 'MASK = row() == 1'; r.mapcalc 'b = a + turned'");
  assert.deepEqual(await gis.rows("b"), [[13, 13, null], [null, null, null]]);
  assert.ok((await journalled(gis, "r.mapcalc")).includes(gis.file("a.raw")));
});

Deno.test("a change to a linked raster gives it cells, and leaves the file alone", async () => {
  using gis = await scratch();
  writeRaster(gis, "a", [ROWS], NORTH_UP);
  const before = Deno.readFileSync(gis.file("a.raw"));
  await gis.exec("r.external a.vrt output=a; r.null a setnull=5");
  assert.deepEqual((await mapOf(gis, "a")).rows, [[1, 2, null], [4, null, 6]]);
  await gis.exec("g.undo; g.undo; r.pack a; r.mapcalc --o 'a = 0'; r.unpack a.pack output=b");
  assert.deepEqual(Deno.readFileSync(gis.file("a.raw")), before);
  Deno.removeSync(gis.file("a.vrt"));
  assert.deepEqual((await mapOf(gis, "b")).rows, [[1, 2, null], [4, 5, 6]]);
});

Deno.test("a link whose file has gone or changed its shape is refused, and can be removed", async () => {
  using gis = await scratch();
  writeRaster(gis, "a", [ROWS], NORTH_UP);
  await gis.exec("r.external -r a.vrt output=a");
  writeRaster(gis, "a", [[[1]]], NORTH_UP);
  await gis.refuses("r.univar a", /no longer has the rows.*r\.external again/);
  Deno.removeSync(gis.file("a.vrt"));
  await gis.refuses("r.univar a", /"a": it is a link to ".*a.vrt", which has gone/);
  await gis.exec("g.remove -f raster name=a");
});

Deno.test("a virtual raster lays its tiles over one another, and must not hold itself", async () => {
  using gis = await scratch(
    `g.region n=3 s=1 w=2 e=4 res=1; r.mapcalc 'over = if(col() == 2, 0.6, null())'
    g.region n=3 s=0 w=0 e=4; r.mapcalc 'mosaic = 0.0'`,
  );
  writeRaster(gis, "a", [ROWS], { ...NORTH_UP, transform: [1, 1, 0, 2, 0, -1] });
  await gis.exec("r.external a.vrt output=under");
  const list = (names) => Deno.writeTextFileSync(`${gis.path}/cell_misc/mosaic/vrt`, names);
  list("under@PERMANENT\nover@PERMANENT\n");
  assert.deepEqual(await gis.rows("mosaic"), [[null, null, null, 0.6], [null, 1, 2, 0.6], [
    null,
    4,
    5,
    6,
  ]]);
  await gis.exec("g.region n=2 s=1 w=2 e=4 res=0.5");
  assert.deepEqual(await gis.rows("mosaic"), [[2, 2, 0.6, 0.6], [2, 2, 0.6, 0.6]]);
  await gis.exec("r.mapcalc 'whole = 0'");
  Deno.writeTextFileSync(`${gis.path}/cell_misc/whole/vrt`, "over@PERMANENT\n");
  assert.deepEqual((await gis.rows("whole"))[0], [null, null, 1, 1]);
  list("mosaic@PERMANENT\n");
  await gis.refuses("r.univar mosaic", /made of itself/);
  list("lost@PERMANENT\n");
  await gis.refuses("r.univar mosaic", /"lost@PERMANENT", which has gone/);
});

Deno.test("a linked vector has the file's features, ids and rows, and is never changed", async () => {
  using gis = await scratch("g.region n=1 s=0 w=0 e=2 res=1");
  const square = (x) => `"POLYGON((${x} 0,${x + 1} 0,${x + 1} 1,${x} 1,${x} 0))"`;
  Deno.writeTextFileSync(gis.file("lots.csv"), `WKT,price\n${square(0)},10\n${square(1)},20\n`);
  await gis.exec(`v.in.ogr lots.csv output=own gdal_doo=AUTODETECT_TYPE=YES
    v.out.ogr -s own output=lots.gpkg output_layer=lots; v.out.ogr -s own output=l.shp format=ESRI_Shapefile
    v.external lots.gpkg; v.external l.shp where='price < 15'
    v.to.rast lots output=price attribute_column=price; v.to.rast l output=id use=cat`);
  // The records of a dbf file are in the order of their ids, from 0.
  const dbf = Deno.readTextFileSync(gis.file("l.dbf")),
    first = Number(dbf.indexOf(" 10") > dbf.indexOf(" 20"));
  assert.deepEqual([await gis.rows("price"), await gis.rows("id")], [[[10, 20]], [[first, null]]]);
  assert.ok((await journalled(gis, "v.to.rast")).includes(gis.file("l.dbf")));
  await gis.exec("v.external l.shp output=both");
  assert.match(await gis.read("v.db.select -c both columns=cat"), /^0\n1\n$/);
  assert.doesNotMatch(gis.messages(), /WARNING/);

  using editor = new DatabaseSync(gis.file("lots.gpkg"));
  editor.exec("PRAGMA journal_mode = WAL; DELETE FROM lots WHERE price = 10");
  await gis.exec("v.extract lots output=copy cats=1-9; g.proj -p georef=lots.gpkg");
  assert.match(await gis.read("v.db.select copy columns=fid,price"), /^fid\|price\n[12]\|20\n$/);
  await gis.refuses("v.db.update lots column=price value=0", /is a link.*v\.in\.ogr/);
});

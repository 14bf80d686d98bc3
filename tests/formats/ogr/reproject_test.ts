import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";
import { line, pathsOf, point, tableOf, writeGeoJson } from "../../support/polygons.ts";

/** The web's Mercator, from its formula. */
const mercator = (lon, lat) =>
  [lon * Math.PI / 180, Math.asinh(Math.tan(lat * Math.PI / 180))].map((it) => it * 6378137);

function assertNear(found, wanted) {
  assert.equal(found.length, wanted.length);
  found.flat().forEach((it, i) => assert.ok(Math.abs(it - wanted.flat()[i]) < 1e-6, `${it}`));
}

Deno.test("v.import and v.proj reproject, and let long segments bend", async () => {
  using gis = await scratch("", { crs: "EPSG:3857" });
  writeGeoJson(gis, "way.geojson", [[line([10, 50], [10.1, 50.1]), { n: 1 }], [
    line([20, 0], [20, 0.01]),
    { n: 2 },
  ]]);
  await gis.refuses("v.in.ogr way.geojson", /4326.*3857.*v\.import/s);
  await gis.refuses("v.to.rast way.geojson output=x use=cat", /4326.*3857.*v\.import/s);
  await gis.exec(`v.import way.geojson
    v.in.ogr way.geojson output=source location=world
    v.proj location=world mapset=PERMANENT input=source smax=0
    g.region n=1000 s=0 w=2226000 e=2227000; v.import way.geojson output=near extent=region`);
  const thirds = [0, 1, 2, 3].map((i) => mercator(10 + i / 30, 50 + i / 30));
  assertNear((await pathsOf(gis, "way"))[0], thirds);
  assertNear((await pathsOf(gis, "source"))[0], [thirds[0], thirds[3]]);
  assert.deepEqual(tableOf(gis, "source").rows, [[1, 1], [2, 2]]);
  assert.deepEqual(tableOf(gis, "near").rows, [[1, 2]]);
  writeGeoJson(gis, "far.geojson", [[point(0, 100)]]);
  await gis.refuses("v.import far.geojson", /1 vertex has no place.*0, 100/);
});

Deno.test("epsg= names the CRS of a table, and v.proj -w keeps a map whole across 180 degrees", async () => {
  using gis = await scratch("", { crs: "EPSG:4326" });
  Deno.writeTextFileSync(gis.file("a.csv"), `x,y\n${mercator(5, 40)}\n`);
  await gis.refuses("v.import a.csv", /no CRS.*epsg=/);
  await gis.exec("v.import a.csv epsg=3857");
  assertNear((await pathsOf(gis, "a", "point"))[0], [[5, 40]]);
  Deno.writeTextFileSync(
    gis.file("b.geojson"),
    JSON.stringify({
      ...line([500000, 0], [900000, 0]),
      crs: { type: "name", properties: { name: "EPSG:32660" } },
    }),
  );
  await gis.exec(
    "v.in.ogr b.geojson location=utm; v.proj -w location=utm mapset=PERMANENT input=b smax=0",
  );
  const [[[west], [east]]] = await pathsOf(gis, "b");
  assert.ok(Math.abs(west - 177) < 1e-9 && east > 180.5 && east < 180.7);
});

import assert from "node:assert/strict";
import { scratch, snapshot } from "../../support/scratch.ts";
import {
  areasOf,
  line,
  point,
  polygon,
  square,
  tableOf,
  writeGeoJson,
} from "../../support/polygons.ts";

async function withMap(features) {
  const gis = await scratch();
  writeGeoJson(gis, "in.json", features);
  await gis.exec("v.in.ogr -o in.json output=map");
  return gis;
}

async function exported(gis, words) {
  await gis.exec(`v.out.ogr map output=out.geojson format=GeoJSON --overwrite ${words}`);
  return JSON.parse(Deno.readTextFileSync(gis.file("out.geojson"))).features;
}

const filesOf = (gis) =>
  Object.keys(snapshot(gis.folder)).filter((it) => !/^project|^in\./.test(it)).sort();
const HOLED = polygon([[0, 0], [9, 0], [9, 9], [0, 9]], [[1, 1], [2, 1], [2, 2]]);

Deno.test("features are written once for each category, and the flags group or add some", async () => {
  using gis = await withMap([[HOLED], [square(8, 8, 10, 10)], [line([0, 0], [1, 5])], [
    point(3, 3),
  ]]);
  const summary = async (words) =>
    (await exported(gis, words)).map(({ properties: { cat }, geometry }) =>
      `${cat} ${geometry.type}`
    ).sort().join();
  assert.equal(await summary(""), "1 Polygon,1 Polygon,2 Polygon,2 Polygon,3 LineString,4 Point");
  assert.equal(await summary("-m -c type=area"), "1 MultiPolygon,2 MultiPolygon,null MultiPolygon");
  assert.equal(await summary("type=line output_type=boundary"), "3 Polygon");
  assert.equal(await summary("layer=2"), "2 Polygon");
  assert.equal(await summary("-n"), "");
  await gis.refuses("v.out.ogr map output=a.shp format=ESRI_Shapefile", /one kind.*type=/);
  await gis.refuses("v.out.ogr map output=a.shp format=shapefile", /ESRI_Shapefile/);
});

Deno.test("values and heights come out as they went in", async () => {
  const properties = {
    fid: 5,
    geom: 'it\'s "é"',
    big: 12345678901234,
    real: 0.1,
    day: "2020-01-02",
    at: "2020-01-02T03:04:05Z",
    none: null,
  };
  using gis = await withMap([[point(1, 2, 3), properties], [point(4, 5, 6), properties]]);
  const [first] = await exported(gis, "-s");
  assert.deepEqual([first.properties, first.geometry], [properties, point(1, 2, 3)]);
  assert.deepEqual((await exported(gis, "-2"))[0].geometry, point(1, 2));
  await gis.exec("v.out.ogr -s map output=a.gpkg; v.in.ogr a.gpkg output=back");
  assert.deepEqual(tableOf(gis, "back"), tableOf(gis, "map"));
});

Deno.test("a failed export leaves the old files, and a good one leaves no old sidecar", async () => {
  using gis = await withMap([[square(0, 0, 1, 1)], [point(3, 3)]]);
  const shapefile = "v.out.ogr map output=a.shp format=ESRI_Shapefile";
  await gis.exec(`${shapefile} type=area; echo old > a.qix; echo old > a.prj`);
  await gis.refuses(`${shapefile} type=area`, /exists/);
  await gis.refuses(`${shapefile} type=area lco=SHPT=POINT --overwrite`, /^Cannot write "a.shp"/);
  await gis.refuses(`${shapefile} -a type=point`, /^Cannot write "a.shp"/);
  await gis.refuses("v.out.ogr map output=no/a.gpkg", /no folder/);
  await gis.exec(`${shapefile} type=point --overwrite`);
  assert.deepEqual(filesOf(gis), ["a.cpg", "a.dbf", "a.shp", "a.shx"]);
});

Deno.test("-u adds a layer, and -a adds features", async () => {
  using gis = await withMap([[square(0, 0, 2, 2), { name: "é" }]]);
  await gis.exec(`v.out.ogr map output=a.gpkg
    v.out.ogr -u map output=a.gpkg output_layer=twice
    v.out.ogr -a map output=a.gpkg output_layer=twice
    v.out.ogr map output=folder format=ESRI_Shapefile
    v.out.ogr -a map output=folder format=ESRI_Shapefile
    v.in.ogr a.gpkg layer=map output=once; v.in.ogr a.gpkg layer=twice; v.in.ogr folder output=shp`);
  assert.deepEqual(await areasOf(gis, "once"), [["1/1", 4]]);
  for (const map of ["twice", "shp"]) {
    assert.deepEqual(tableOf(gis, map).rows, [[1, 1, "é"], [2, 1, "é"]]);
  }
  await gis.refuses("v.out.ogr -u map output=a.gpkg", /has a layer "map"/);
  await gis.exec("v.out.ogr -u map output=a.gpkg output_layer=twice --overwrite");
  assert.equal((await gis.run("v.in.ogr", { input: "a.gpkg", output: "all" })).features, 2);
});

Deno.test("GeoJSON gets the code of an old project's CRS, GPX lat/long, and DXF no columns", async () => {
  using gis = await scratch();
  Deno.writeTextFileSync(
    `${gis.path}/PROJ_INFO`,
    "name: UTM\ndatum: wgs84\nellps: wgs84\nproj: utm\nzone: 13\n",
  );
  Deno.writeTextFileSync(gis.file("a.txt"), "500000|0\n");
  await gis.exec(`v.in.ascii a.txt output=a
    v.out.ogr a output=a.geojson format=GeoJSON
    v.out.ogr a output=a.gpx format=GPX
    v.out.ogr a output=a.dxf format=DXF`);
  const textOf = (name) => Deno.readTextFileSync(gis.file(name));
  assert.equal(JSON.parse(textOf("a.geojson")).crs.properties.name, "urn:ogc:def:crs:EPSG::32613");
  assert.match(textOf("a.gpx"), /<wpt lat="0.0" lon="-105.0">/);
  assert.match(textOf("a.dxf"), /POINT[^]*500000/);
  assert.match(gis.messages(), /DXF.*left out/);
});

Deno.test("outlines are written counter-clockwise, and holes clockwise", async () => {
  using gis = await withMap([[HOLED]]);
  const [{ geometry }] = await exported(gis, "");
  const signedArea = (ring) =>
    ring.slice(1).reduce((sum, [x, y], i) => sum + (ring[i][0] * y - x * ring[i][1]) / 2, 0);
  assert.deepEqual(geometry.coordinates.map(signedArea), [81, -0.5]);
});

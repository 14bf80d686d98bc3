// Expected coordinates are from cs2cs of PROJ 9.1.1, or follow from grids that the tests write.
import assert from "node:assert/strict";
import { scratch } from "../support/scratch.ts";
import { writeRaster } from "../formats/raster_files/support.ts";

function assertNear(point, wanted, tolerance) {
  Object.entries(wanted).forEach(([axis, value]) =>
    assert.ok(Math.abs(point[axis] - value) < tolerance, `${axis}=${point[axis]}, not ${value}`)
  );
}

function writePoint(gis, name, crs, coordinates) {
  const geometry = { type: "Point", coordinates };
  Deno.writeTextFileSync(
    gis.file(`${name}.geojson`),
    JSON.stringify({
      ...{ type: "FeatureCollection", crs: { type: "name", properties: { name: crs } } },
      features: [{ type: "Feature", properties: {}, geometry }],
    }),
  );
}

async function pointOf(gis, map) {
  const [x, y, z] = (await gis.read(`v.out.ascii ${map}`)).split("|").map(Number);
  return { x, y, z };
}

/** Makes the project one of GRASS 6, which has PROJ_INFO alone. */
function describeOnly(gis, info) {
  for (const part of ["SRID", "WKT"]) Deno.removeSync(`${gis.path}/PROJ_${part}`);
  Deno.writeTextFileSync(`${gis.path}/PROJ_INFO`, info.replaceAll(", ", "\n"));
}

/** A geoid of one height from 0 to 20 east and from 40 to 60 north, as a GTX file. */
function geoid(height) {
  const view = new DataView(new ArrayBuffer(56));
  [40, 0, 20, 20].forEach((value, i) => view.setFloat64(8 * i, value));
  [32, 36].forEach((at) => view.setInt32(at, 2));
  [40, 44, 48, 52].forEach((at) => view.setFloat32(at, height));
  return new Uint8Array(view.buffer);
}

/** A shift of so many degrees north over the same area, as a CTable2 file. */
function shiftGrid(north) {
  const bytes = new Uint8Array(192), view = new DataView(bytes.buffer), degree = Math.PI / 180;
  bytes.set(new TextEncoder().encode("CTABLE V2.0"));
  [0, 40, 20, 20].forEach((value, i) => view.setFloat64(96 + 8 * i, value * degree, true));
  [128, 132].forEach((at) => view.setInt32(at, 2, true));
  [164, 172, 180, 188].forEach((at) => view.setFloat32(at, north * degree, true));
  return bytes;
}

Deno.test("two datums on one ellipsoid differ, and the history has the operation", async () => {
  using gis = await scratch("", { crs: "EPSG:23029" });
  writePoint(gis, "well", "EPSG:27429", [490000, 4290000]);
  const transform = [490000, 10, 0, 4290020, 0, -10];
  writeRaster(gis, "dem", [[[1, 2], [3, 4]]], { crs: "EPSG:27429", transform });
  await gis.refuses("v.in.ogr well.geojson output=a", /differ by up to \d{3} m\. Use v\.import/);
  await gis.refuses("r.in.gdal dem.vrt output=a", /differ by up to \d{3} m\. Use r\.import/);
  await gis.exec("v.import well.geojson; r.import dem.vrt");
  const warnings = gis.messages().match(
    /D73_ETRS89_geo.tif are not installed.*of 2 m\.\n.*PROJ_DATA/g,
  );
  assert.equal(warnings.length, 2);
  assertNear(await pointOf(gis, "well"), { x: 490195.44, y: 4290219.17 }, 0.01);
  assertNear(await gis.run("r.info", { map: "dem", flags: "g" }), { west: 490195.44 }, 0.01);
  for (const line of ["v.info -h well", "r.info -h dem"]) {
    const history = (await gis.read(line)).replace(/\\\n */g, "");
    assert.match(history, /Datum 73 to WGS 84 \(4\) \+ Inverse of ED50.*stated accuracy of 2 m/);
  }
});

Deno.test("one CRS under two definitions is the same, whatever shift each spells out", async () => {
  using gis = await scratch("", { crs: "EPSG:23032" });
  const transform = [500000, 10, 0, 5500010, 0, -10];
  writeRaster(gis, "coded", [[[1]]], { crs: "EPSG:23032", transform });
  describeOnly(
    gis,
    "name: x, proj: tmerc, lon_0: 9, k: 0.9996, x_0: 500000, datum: eur50, towgs84: -87,-98,-121",
  );
  await gis.exec("r.in.gdal coded.vrt output=a");
  assert.doesNotMatch(gis.messages(), /WARNING/);
  const { points } = await gis.run("m.proj", { coordinates: [500000, 5500000], flags: "o" });
  assertNear(points[0], { x: 8.998848099, y: 49.650729719 }, 1e-8);
});

Deno.test("a shift that is unknown, or out of its area, gets a warning with the likely error", async () => {
  using gis = await scratch("", { crs: "EPSG:28404" });
  await gis.exec("m.proj -o coordinates=4350000,5260000");
  assert.match(gis.messages(), /outside the area of the datum shift.*tens of metres/);
  describeOnly(gis, "name: x, proj: tmerc, lon_0: 21, x_0: 4500000, datum: S-42");
  await gis.exec("m.proj -o coordinates=4350000,5260000");
  assert.match(
    gis.messages(),
    /No shift from the datum "Pulkovo 1942".*hundreds of metres.*towgs84/s,
  );
  await gis.exec("m.proj -o proj_in='+proj=longlat +ellps=GRS80' coordinates=19,47");
  assert.match(gis.messages(), /No shift.*a few metres off/);
  await gis.exec(`m.proj -o proj_in=EPSG:25833 coordinates=500000,5500000 --verbose`);
  assert.match(gis.messages(), /^Coordinate operation: .*ETRS89 to WGS 84 \(1\).* 1 m\n$/);
  // Here PROJ has one operation, though its database has a shift that it does not use.
  await gis.exec("m.proj proj_in=EPSG:4152 proj_out=EPSG:8997 coordinates=-78,37");
  assert.match(gis.messages(), /No shift from the datum "NAD83 \(High/);
  await gis.exec("m.proj proj_in=EPSG:6318 proj_out=EPSG:8992 coordinates=-78,37");
  assert.match(gis.messages(), /changes by a few centimetres a year/);
});

Deno.test("grids are found through PROJ_DATA and PROJ_INFO, and one that is missing is named", async () => {
  using gis = await scratch("", { crs: "EPSG:4314" });
  const toGeoid = "echo '8|50|200' | m.proj -d input=- proj_in=EPSG:4979 proj_out=EPSG:4326+3855";
  assert.match(await gis.read(toGeoid), /\|200\.0+$/m);
  assert.match(
    gis.messages(),
    /left as ellipsoidal height.*100 m off.*us_nga_egm08_25.tif is not/s,
  );
  describeOnly(gis, "name: x, proj: ll, datum: potsdam, ellps: bessel, nadgrids: own.ct2");
  await gis.exec("m.proj -o coordinates=8,50");
  assert.match(gis.messages(), /own.ct2 is not installed/);

  Deno.mkdirSync(gis.file("my grids"));
  Deno.writeFileSync(gis.file("my grids/egm08_25.gtx"), geoid(48));
  Deno.writeFileSync(gis.file("my grids/own.ct2"), shiftGrid(0.25));
  await gis.exec(`export PROJ_DATA='${gis.file("my grids")}'`);
  assert.match(await gis.read(toGeoid), /\|152\.0+$/m);
  assert.match(await gis.read("m.proj -od coordinates=8,50"), /^8\.0+\|50\.2(50000|49999)/);
  assert.equal(gis.messages(), "");
});

Deno.test("heights are converted between vertical datums, or the user is told that they are not", async () => {
  using gis = await scratch("", { crs: "EPSG:4326+3855" });
  Deno.writeFileSync(gis.file("egm08_25.gtx"), geoid(48));
  writePoint(gis, "mast", "EPSG:4979", [8, 50, 200]);
  writeRaster(gis, "dem", [[[200]]], { crs: "EPSG:4326+5773", transform: [8, 1, 0, 51, 0, -1] });
  await gis.exec(`export PROJ_DATA=${gis.folder}; v.import mast.geojson`);
  assertNear(await pointOf(gis, "mast"), { x: 8, y: 50, z: 152 }, 1e-6);
  assert.doesNotMatch(gis.messages(), /WARNING/);
  await gis.exec("r.import dem.vrt");
  assert.match(gis.messages(), /left as EGM96 height, and not converted to EGM2008 height/);
  await gis.exec("echo '8|50|200' | m.proj -o input=-");
  assert.match(gis.messages(), /output CRS has no vertical datum.*EPSG:4979/s);
});

Deno.test("an export that GDAL converts to WGS 84 warns as an import does", async () => {
  using gis = await scratch("echo '530000|180000' | v.in.ascii input=- output=a", {
    crs: "EPSG:27700",
  });
  await gis.exec("v.out.ogr a output=a.kml format=KML");
  assert.match(gis.messages(), /OSTN15.* is not installed/);
});

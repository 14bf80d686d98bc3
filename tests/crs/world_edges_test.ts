// Every projection here keeps areas, so a map that comes through whole keeps its own.
import assert from "node:assert/strict";
import { scratch } from "../support/scratch.ts";
import { writeRaster } from "../formats/raster_files/support.ts";

const [ARCTIC, CYLINDER, EQUAL_EARTH, PACIFIC] = [6931, 6933, 8857, 8859];
/** Of WGS 84, in km². */
const EARTH = 510_065_622;

const box = (
  west,
  south,
  east,
  north,
) => [[west, south], [east, south], [east, north], [west, north], [west, south]];
const inMetres = (ring) => ring.map((point) => point.map((km) => 1000 * km));

/** The area between two latitudes, in km², for 360 degrees of longitude. */
function zone(south, north) {
  const e = Math.sqrt(0.00669437999014), sine = (it) => Math.sin(it * Math.PI / 180);
  const q = (s) => s / (1 - (e * s) ** 2) + Math.atanh(e * s) / e;
  return EARTH * (q(sine(north)) - q(sine(south))) / (2 * q(1));
}

async function imported(gis, name, epsg, geometries) {
  const features = geometries.map((geometry) => ({ type: "Feature", properties: {}, geometry }));
  const crs = { type: "name", properties: { name: epsg ? `EPSG:${epsg}` : "OGC:CRS84" } };
  const text = JSON.stringify({ type: "FeatureCollection", crs, features });
  Deno.writeTextFileSync(gis.file(`${name}.geojson`), text);
  await gis.exec(`v.import ${name}.geojson`);
}

async function assertAreas(gis, name, epsg, polygons, wanted) {
  await imported(
    gis,
    name,
    epsg,
    polygons.map((coordinates) => ({ type: "Polygon", coordinates })),
  );
  const lines = (await gis.read(`v.to.db -p ${name} option=area units=kilometers --q`)).trim();
  const areas = lines.split("\n").map((line) => line.split("|").map(Number))
    .filter(([category]) => category > 0).map(([, area]) => area);
  assert.equal(areas.length, wanted.length, `${name}: ${lines}`);
  areas.forEach((area, i) =>
    assert.ok(Math.abs(area / wanted[i] - 1) < 1e-3, `${name}: ${area} km² and not ${wanted[i]}`)
  );
}

for (const target of [4326, CYLINDER, EQUAL_EARTH, PACIFIC]) {
  Deno.test(`areas at a pole or across the seam come whole into EPSG:${target}`, async () => {
    using gis = await scratch("", { crs: `EPSG:${target}` });
    // Up from the pole is 180 degrees. The cap has a hole across that, and a neighbour in it.
    const cap = [box(-900, -700, 800, 1000), box(-200, 300, 100, 600)];
    await assertAreas(
      gis,
      "cap",
      ARCTIC,
      [cap, [box(-200, 300, 100, 400)], [box(-900, 1000, 800, 1200)]].map((it) => it.map(inMetres)),
      [1700 * 1700 - 300 * 300, 300 * 100, 1700 * 200],
    );
    const sectors = [[[0, 0], [500, 500], [-500, 500], [0, 0]], [[0, 0], [500, 0], [500, 500], [
      0,
      0,
    ]]];
    await assertAreas(gis, "sectors", ARCTIC, sectors.map((it) => [inMetres(it)]), [
      250_000,
      125_000,
    ]);
    const ring = [box(-900, -900, 900, 900), box(-300, -300, 300, 300)].map(inMetres);
    await assertAreas(gis, "ring", ARCTIC, [ring], [1800 ** 2 - 600 ** 2]);
    await assertAreas(gis, "far", CYLINDER, [[inMetres(box(17000, 0, 18000, 500))]], [500_000]);
    if (target === 4326) return;
    await assertAreas(
      gis,
      "world",
      0,
      [box(-180, -90, 180, -60), box(170, 0, 180, 10), box(-180, 0, -20, 10)].map((it) => [it]),
      [zone(-90, -60), zone(0, 10) / 36, zone(0, 10) * 160 / 360],
    );
  });
}

Deno.test("the seam of a lat/long map closes on a polar one", async () => {
  using gis = await scratch("", { crs: `EPSG:${ARCTIC}` });
  const polygons = [box(-180, 80, 180, 90), box(170, 70, 180, 80), box(-180, 72, -160, 75)];
  const wanted = [zone(80, 90), zone(70, 80) / 36, zone(72, 75) / 18];
  await assertAreas(gis, "cap", 0, polygons.map((it) => [it]), wanted);
});

Deno.test("a line is cut where it crosses 180 degrees, and keeps its category", async () => {
  using gis = await scratch("", { crs: "EPSG:4326" });
  const coordinates = inMetres([[4, 1000], [-4, 1000]]);
  await imported(gis, "route", ARCTIC, [{ type: "LineString", coordinates }]);
  const lines = (await gis.read("v.out.ascii route format=wkt precision=1")).trim().split("\n");
  assert.deepEqual(lines.map((line) => line.match(/-?1[78]\d\.\d/g).map(Number)), [
    [179.8, 180],
    [-180, -179.8],
  ]);
  assert.equal(await gis.read("v.category route option=print"), "1\n1\n");
});

Deno.test("rasters that fill the world, cross 180 degrees or hold a pole come whole", async () => {
  using gis = await scratch("", { crs: "EPSG:4326" });
  const filled = (rows, cols) => [Array.from({ length: rows }, () => Array(cols).fill(7))];
  const edges = async (name) => {
    const { north, south, west, east } = await gis.run("r.info", { map: name, flags: "g" });
    return [north, south, west, east].map(Math.round);
  };
  const count = async (name, region) => {
    await gis.exec(`g.region ${region} res=1`);
    return (await gis.run("r.univar", { map: name })).n;
  };
  const RADIUS = 6371000, degree = RADIUS * Math.PI / 180;
  const sinusoidal = `+proj=sinu +R=${RADIUS}`;
  writeRaster(gis, "world", filled(45, 90), {
    crs: sinusoidal,
    transform: [-180 * degree, 4 * degree, 0, 90 * degree, 0, -4 * degree],
  });
  // The eastern edge of the Earth runs through this tile, at 180 × cos(latitude).
  writeRaster(gis, "tile", filled(20, 40), {
    crs: sinusoidal,
    transform: [80 * degree, degree, 0, 60 * degree, 0, -degree],
  });
  writeRaster(gis, "pacific", filled(10, 20), {
    crs: `+proj=eqc +R=${RADIUS}`,
    transform: [170 * degree, degree, 0, 10 * degree, 0, -degree],
  });
  writeRaster(gis, "pole", filled(50, 50), {
    crs: "EPSG:3031",
    transform: [-3e6, 12e4, 0, 3e6, 0, -12e4],
  });
  await gis.exec(`g.region n=90 s=-90 w=-180 e=180 res=1
    r.import world.vrt; r.import tile.vrt; r.import pacific.vrt; r.import pole.vrt extent=region`);
  assert.equal(await count("world", "n=90 s=-90 w=-180 e=180"), 360 * 180);
  const [north, south, west, east] = await edges("tile");
  assert.deepEqual([north, south, east], [60, 40, 180]);
  assert.ok(Math.abs(west - 80 / Math.cos(40 * Math.PI / 180)) < 1);
  assert.equal(await count("pacific", "n=10 s=0 w=170 e=190"), 200);
  assert.equal(await count("pole", "n=-65 s=-90 w=-180 e=180"), 25 * 360);
});

Deno.test("cells off the Earth stay null in a world projection", async () => {
  using gis = await scratch("g.region n=9e6 s=-9e6 w=-20e6 e=20e6 res=2e6", { crs: "ESRI:54008" });
  writeRaster(gis, "world", [[[1, 2]]], {
    crs: "EPSG:4326",
    transform: [-180, 180, 0, 90, 0, -180],
  });
  await gis.exec("r.import world.vrt extent=region resolution=region -n");
  // At 72 degrees, the sinusoidal world is 6,200 km wide on each side.
  const [top] = await gis.rows("world");
  assert.deepEqual(top, [...Array(7).fill(null), 1, 1, 1, 2, 2, 2, ...Array(7).fill(null)]);
});

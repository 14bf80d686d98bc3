import assert from "node:assert/strict";
import { create } from "../../mod.ts";
import { scratch } from "../support/scratch.ts";
import { writeRaster } from "../formats/raster_files/support.ts";

const RADIUS = 6378137;
const longitudeAt = (x) => x / RADIUS * 180 / Math.PI;
const latitudeAt = (y) => Math.atan(Math.sinh(y / RADIUS)) * 180 / Math.PI;

/** Whole degrees from 10 to 14 east and from 50 to 53 north. A cell is 100 × longitude + latitude. */
function writeDegrees(gis) {
  const rows = [52, 51, 50].map((north) => [10, 11, 12, 13].map((east) => 100 * east + north));
  writeRaster(gis, "degrees", [rows], { transform: [10, 1, 0, 53, 0, -1], crs: "EPSG:4326" });
}

Deno.test("a project of an EPSG code has the CRS that GRASS gives it", async () => {
  using gis = await scratch("", { crs: "EPSG:32733" });
  assert.equal(
    await gis.read("g.proj -g"),
    "name=WGS 84 / UTM zone 33S\ndatum=wgs84\nellps=wgs84\nproj=utm\nzone=33\nsouth=defined\n" +
      "no_defs=defined\nsrid=EPSG:32733\nunit=meter\nunits=meters\nmeters=1\n",
  );
  assert.equal(gis.look(({ region }) => region.zone), -33);
  assert.match(await gis.read("g.proj -wf"), /^PROJCRS\["WGS 84 \/ UTM zone 33S".*32733\]\]$/m);
  // The false origin of a southern zone is on the equator, at its central meridian.
  const { points: [{ x, y }] } = await gis.run("m.proj", { coordinates: [15, 0], flags: "i" });
  assert.ok(Math.hypot(x - 500_000, y - 10_000_000) < 1e-6);
  await gis.refuses("g.proj -p epsg=999999", /no CRS "EPSG:999999"/);
});

Deno.test("a project of a file has its CRS and its grid", async () => {
  using gis = await scratch();
  writeDegrees(gis);
  using made = await create(gis.file("made"), { crs: gis.file("degrees.vrt") });
  const { north, south, west, east, rows, cols } = await made.run("g.region", { flags: "g" });
  assert.deepEqual([north, south, west, east, rows, cols], [53, 50, 10, 14, 3, 4]);
  assert.equal((await made.run("g.proj", { flags: "g" })).srid, "EPSG:4326");
});

Deno.test("a file in another CRS is refused, and r.import and r.proj put each cell in its place", async () => {
  using gis = await scratch("g.region n=6900000 s=6500000 w=1200000 e=1500000 res=50000", {
    crs: "EPSG:3857",
  });
  writeDegrees(gis);
  await gis.refuses("r.in.gdal degrees.vrt output=a", /EPSG:4326.*EPSG:3857.*r\.import.*-o/s);
  await gis.exec(`r.import degrees.vrt output=imported extent=region resolution=region
    r.in.gdal degrees.vrt output=a project=source
    r.proj project=source mapset=PERMANENT input=a output=projected`);
  const wanted = Array.from(
    { length: 8 },
    (_, row) =>
      Array.from(
        { length: 6 },
        (_, col) =>
          100 * Math.floor(longitudeAt(1_225_000 + 50_000 * col)) +
          Math.floor(latitudeAt(6_875_000 - 50_000 * row)),
      ),
  );
  assert.deepEqual(await gis.rows("imported"), wanted);
  assert.deepEqual(await gis.rows("projected"), wanted);
});

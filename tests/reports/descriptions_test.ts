// What the commands that describe maps and regions say. JSON keys are those of GRASS 8.5's manuals.
import assert from "node:assert/strict";
import { scratch } from "../support/scratch.ts";
import { jsonOf, SMALL_MAPS } from "../support/small_maps.ts";
import { point } from "../support/vectors.ts";

function assertKeys(found, keys) {
  assert.deepEqual(keys.split(/\s+/).filter((key) => !(key in found)), []);
}

function edit(gis, file, change) {
  const path = `${gis.path}/${file}`;
  Deno.writeTextFileSync(path, change(Deno.readTextFileSync(path)));
}

Deno.test("g.region's JSON sums up the CRS", async () => {
  using plain = await scratch();
  const found = await jsonOf(plain, "g.region -p format=json");
  assertKeys(found, "north south west east nsres ewres rows cols cells");
  assert.deepEqual(found.crs, { name: "x,y", type: "xy", type_code: 0, zone: null });
  edit(plain, "WIND", (text) => text.replace(/^proj.*\nzone.*/, "proj: 1\nzone: -33"));
  const { crs } = await jsonOf(plain, "g.region -p format=json");
  assert.deepEqual(crs, { name: "UTM", type: "utm", type_code: 1, zone: -33 });
});

Deno.test("r.info's and r3.info's JSON have GRASS's keys", async () => {
  using gis = await scratch(`${SMALL_MAPS}\nr3.mapcalc "v = 1."`);
  const shared = `north south east west nsres ewres rows cols cells datatype ncats min max maptype
    mapset project database date creator title timestamp units source1 source2 description comments`;
  const raster = await jsonOf(gis, "r.info i format=json");
  assertKeys(raster, `${shared} n mean stddev sum map location vdatum semantic_label`);
  assert.deepEqual([raster.n, raster.sum, raster.location], [11, 34, "project"]);
  const volume = await jsonOf(gis, "r3.info v format=json");
  assertKeys(
    volume,
    `${shared} vertical_units depths size meansize projection zone top bottom tbres`,
  );
  const { layer, maptype, ntiles, tilesize } = volume;
  assert.deepEqual([layer, maptype, ntiles * tilesize], ["v", "raster_3d", 4 * 3 * 3 * 8]);
});

Deno.test("v.info's JSON has the first table, and the history as records", async () => {
  using gis = await scratch();
  await gis.writeVector("wells", [point(0.5, 0.5, { attributes: { depth: 3 } })]);
  const found = await jsonOf(gis, "v.info wells format=json");
  assertKeys(found, "attribute_layer_name attribute_database attribute_database_driver");
  assert.deepEqual(
    [found.attribute_layer_number, found.attribute_table, found.attribute_primary_key],
    [1, "wells", "cat"],
  );
  const date = "Tue Nov  7 18:34:20 2006";
  const record = (command) =>
    `COMMAND: ${command}\nGISDBASE: /data\nLOCATION: wake MAPSET: work USER: ada DATE: ${date}\n`;
  edit(gis, "vector/wells/hist", () => `${record("v.in.ogr")}---\n3 areas\n${record("v.proj")}`);
  assert.deepEqual(
    (await jsonOf(gis, "v.info -h wells format=json")).records,
    ["v.in.ogr", "v.proj"].map((command) => ({
      command,
      mapset_path: "/data/wake/work",
      user: "ada",
      date,
    })),
  );
});

// The values from here on are what GRASS 8.2.1 printed for the same files.

Deno.test("r.info falls back on the title in the history", async () => {
  using gis = await scratch('r.mapcalc "a = 1"');
  const title = async () => /^title=(.*)/m.exec(await gis.read("r.info -e a"))[1];
  assert.equal(await title(), '""');
  edit(gis, "hist/a", (text) => text.replace("\na\n", "\nOld survey\n"));
  assert.equal(await title(), '"Old survey"');
  edit(gis, "cats/a", (text) => text.replace("\n\n", "\nT\n"));
  assert.equal(await title(), '"T"');
});

Deno.test("g.region gives the figures of an ellipsoid that has no name", async () => {
  using gis = await scratch("", { latLong: true });
  edit(gis, "PROJ_INFO", () => "name: L\nproj: ll\na: 6378137.0\nes: 0.006694380022900787\n");
  assert.match(await gis.read("g.region -p"), /^ellipsoid: +a=6378137 es=0.006694380022900787$/m);
});

Deno.test("where 3D counts and sizes disagree, g.region takes the sizes and maps the counts", async () => {
  using gis = await scratch("g.region n=12 e=12 t=12 res=2 res3=4 -o save=old");
  for (const file of ["WIND", "windows/old"]) {
    edit(gis, file, (text) => text.replace(/(resol3|t-b resol):.*/g, "$1: 0.5"));
  }
  for (const words of ["", "region=old -u"]) {
    const { rows, rows3, cols3, depths } = await jsonOf(gis, `g.region -3 ${words} format=json`);
    assert.deepEqual([rows, rows3, cols3, depths], [6, 24, 24, 24]);
  }
  await gis.exec('r3.mapcalc "v = 1"');
  assert.match(await gis.read("r3.info -g v"), /rows=3\ncols=3\ndepths=3\n/);
});

Deno.test("r.support -s mends a wrong range, and writes the histogram", async () => {
  using gis = await scratch('g.region n=2 e=3 res=1; r.mapcalc "a = -3 * row()"');
  edit(gis, "cell_misc/a/range", () => "0 99\n");
  await gis.exec("r.support -s a");
  assert.equal(await gis.read("r.info -r a"), "min=-6\nmax=-3\n");
  assert.equal(Deno.readTextFileSync(`${gis.path}/cell_misc/a/histogram`), "-6:3\n-3:3\n");
});

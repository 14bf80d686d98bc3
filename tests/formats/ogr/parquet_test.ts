// The values are those that testdata/parquet/make.py gave to pyarrow and to native GDAL.
import assert from "node:assert/strict";
import { ROOT, scratch } from "../../support/scratch.ts";
import { areasOf, pathsOf, tableOf } from "../../support/polygons.ts";

const file = (name) => `${ROOT}/testdata/parquet/${name}.parquet`;

Deno.test("Parquet's types become columns, and geometry= picks among its geometries", async () => {
  using gis = await scratch("", { latLong: true });
  await gis.exec(`v.in.ogr ${file("types")}; v.in.ogr ${file("types")} output=b geometry=other`);
  const { columns, rows } = tableOf(gis, "types");
  assert.deepEqual(Object.fromEntries(columns.map((name, i) => [name, rows[0][i]])), {
    ...{ cat: 1, text: "Žďár 東京", big: 9007199254740993n, small: -7, unsigned: 4e9, single: 0.1 },
    ...{ exact: 12.34, flag: 1, day: "2020-01-02", clock: "03:04:05.250" },
    ...{ local: "2020-01-02 03:04:05.250", utc: "2020-01-02 03:04:05.250+00" },
    ...{ list: "[1,2]", place_town: "Évora", place_floor: 3 },
  });
  assert.deepEqual(rows[1].filter((value) => value !== null), [2, 0]);
  assert.deepEqual(await pathsOf(gis, "types", "point"), [[[1, 2]]]);
  assert.deepEqual(await pathsOf(gis, "b", "point"), [[[9, 9]], [[8, 8]]]);
  assert.match(gis.messages(), /geometry is "geometry".*binary column "blob"/s);
});

Deno.test("every usual codec is read, and GeoArrow's encodings", async () => {
  using gis = await scratch();
  await gis.exec(
    ["codecs", "arrow_lines", "arrow_polygons"].map((it) => `v.in.ogr ${file(it)}`).join("\n"),
  );
  const codecs = ["none", "snappy", "gzip", "brotli", "zstd", "lz4"];
  assert.deepEqual(
    tableOf(gis, "codecs").rows,
    [0, 1, 2].map((i) => [i + 1, ...codecs.map((codec) => `${codec} ${i} `.repeat(8))]),
  );
  assert.deepEqual(await pathsOf(gis, "arrow_lines"), [[[0, 0, 5], [1, 2, 6]]]);
  const areas = await areasOf(gis, "arrow_polygons");
  assert.deepEqual(areas.filter(([cats]) => cats).map(([, size]) => size).sort(), [0.5, 15]);
});

Deno.test("a Parquet file has its CRS, and where= and spatial= choose from it", async () => {
  using gis = await scratch("", { crs: "EPSG:32633" });
  await gis.exec(`v.in.ogr ${file("utm")} where="n <> '2'"
    v.in.ogr ${file("utm")} output=part spatial=11,1,15,5
    v.in.ogr ${file("native")}
    v.import ${file("own_crs")}`);
  assert.deepEqual(tableOf(gis, "utm"), { columns: ["cat", "n"], rows: [[1, "1"], [2, "3"]] });
  assert.deepEqual([tableOf(gis, "part").rows, await areasOf(gis, "part")], [[[1, "2"]], [[
    "1/1",
    4,
  ]]]);
  assert.deepEqual(await pathsOf(gis, "native", "point"), [[[1, 2]]]);
  // From cs2cs, for 20°E 50°N.
  const [[[x, y]]] = await pathsOf(gis, "own_crs", "point");
  assert.ok(Math.hypot(x - 858256.368, y - 5550619.375) < 0.01);
  await gis.refuses(`v.in.ogr ${file("types")}`, /WGS 84.*v\.import/s);
});

Deno.test("a Parquet file that is cut short or damaged is refused", async () => {
  using gis = await scratch();
  const whole = Deno.readFileSync(file("codecs"));
  for (const bytes of [whole.subarray(0, 900), whole.slice().fill(255, 4, 200), new Uint8Array()]) {
    Deno.writeFileSync(gis.file("a.parquet"), bytes);
    await gis.refuses(
      "v.in.ogr a.parquet",
      /^Cannot read "a.parquet": the Parquet file is damaged/,
    );
  }
});

import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";
import { mapOf } from "./support.ts";

const REGION = "g.region n=8 s=4 w=10 e=16 res=2";
const textOf = (gis, name) => Deno.readTextFileSync(gis.file(name));

Deno.test("the type is the smallest that holds every value and has one to spare for null", async () => {
  using gis = await scratch(`${REGION}
    r.mapcalc "a = if(col() == 2, null(), 255 * (row() - 1))"
    r.out.gdal a output=a.dat format=ENVI`);
  const pixels = new Uint16Array(Deno.readFileSync(gis.file("a.dat")).buffer);
  assert.deepEqual([...pixels], [0, 65535, 0, 255, 65535, 255]);
  assert.match(textOf(gis, "a.hdr"), /data ignore value = 65535/);
  assert.match(textOf(gis, "a.hdr"), /map info = {Arbitrary, 1, 1, 10, 8, 2, 2/);
});

Deno.test("an export that would lose values is refused, unless it is forced", async () => {
  using gis = await scratch(`${REGION}
    r.mapcalc "a = if(col() == 2, null(), 200.5 * row())"`);
  await gis.refuses("r.out.gdal a output=a.tif type=Byte", /Byte cannot hold 2 cells.*-f/s);
  await gis.refuses("r.out.gdal a output=a.tif type=Int16", /rounds the values of 2 cells/);
  await gis.refuses("r.out.gdal a output=a.tif nodata=401", /401 is also the value of 2 cells/);
  await gis.exec("r.out.gdal -f a output=a.dat format=ENVI type=Byte nodata=0");
  assert.deepEqual([...Deno.readFileSync(gis.file("a.dat"))], [201, 0, 201, 255, 0, 255]);
});

Deno.test("a cloud-optimised GeoTIFF brings back cells, nulls and colours", async () => {
  using gis = await scratch(`${REGION}
    r.mapcalc "a = if(col() == 2, null(), row() / 3.0)"
    r.colors a color=viridis
    r.out.gdal a output='é a.tif' format=COG createopt=COMPRESS=DEFLATE
    r.in.gdal 'é a.tif' output=b`);
  assert.match(textOf(gis, "é a.tif"), /LAYOUT=IFDS_BEFORE_DATA/);
  assert.deepEqual(await mapOf(gis, "b"), {
    edges: [8, 4, 10, 16],
    rows: [[1 / 3, null, 1 / 3], [2 / 3, null, 2 / 3]],
  });
  const colorsOf = async (map) => (await gis.read(`r.colors.out ${map}`)).match(/\d+:\d+:\d+/g);
  assert.deepEqual(await colorsOf("b"), await colorsOf("a"));
});

Deno.test("a failed export keeps the old file, and a name of another format is remarked on", async () => {
  using gis = await scratch(`${REGION}; r.mapcalc "a = 0"; r.out.gdal a output=a.png`);
  assert.match(gis.messages(), /written as GTiff.*format=PNG/);
  await gis.refuses("r.out.gdal a output=a.png", /exists/);
  await gis.refuses(
    "r.out.gdal a output=a.png createopt=COMPRESS=ZSTD --overwrite",
    /cannot compress with ZSTD/,
  );
});

Deno.test("a raw file that ends in zeros is written whole", async () => {
  using gis = await scratch(`${REGION}; r.mapcalc "a = 0"; r.out.gdal a output=a.dat format=ENVI`);
  assert.deepEqual([...Deno.readFileSync(gis.file("a.dat"))], [0, 0, 0, 0, 0, 0]);
});

Deno.test("formats keep all digits where they can, whatever GDAL lists, and say where not", async () => {
  using gis = await scratch(`${REGION}
    r.mapcalc "a = if(col() == 2, null(), row() / 3.0)"
    r.out.gdal a output=a.asc format=AAIGrid`);
  const rows = [[1 / 3, null, 1 / 3], [2 / 3, null, 2 / 3]];
  assert.deepEqual(
    textOf(gis, "a.asc").trim().split(/\s+/).slice(-6).map((it) => it === "nan" ? null : +it),
    rows.flat(),
  );
  await gis.exec("r.out.gdal a output=a.rda format=R; r.in.gdal a.rda output=b");
  assert.doesNotMatch(gis.messages(), /keeps only/);
  await gis.exec("r.out.gdal a output=a.xyz format=XYZ");
  assert.match(gis.messages(), /XYZ keeps only about 7 digits/);
  assert.deepEqual((await mapOf(gis, "b")).rows, rows);
});

import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";
import { mapOf, writeRaster, zstdTiff } from "./support.ts";

const ROWS = [[1, 2, 3], [4, 5, 6]];
const UPRIGHT = [10, 2, 0, 8, 0, -2];

Deno.test("bands become a group of maps, with no data as null and the palette as colours", async () => {
  using gis = await scratch();
  const palette = [[0, 0, 0], [255, 0, 0], [0, 0, 255]]
    .map(([red, green, blue]) => `<Entry c1="${red}" c2="${green}" c3="${blue}" c4="255"/>`);
  writeRaster(gis, "à b", [ROWS, [[1, 2, 1], [2, 1, 0]]], {
    transform: UPRIGHT,
    type: "Byte",
    inside: [
      "<ColorInterp>Red</ColorInterp><NoDataValue>5</NoDataValue>",
      `<ColorTable>${palette.join("")}</ColorTable>
        <CategoryNames><Category/><Category>forêt</Category></CategoryNames>`,
    ],
  });
  const { maps } = await gis.run("r.in.gdal", { input: "à b.vrt", output: "a", flags: "ek" });
  assert.deepEqual(maps, ["a.1", "a.2"]);
  assert.deepEqual(gis.look(({ region }) => [region.north, region.east]), [8, 16]);
  assert.deepEqual(await mapOf(gis, "a.1"), {
    edges: [8, 4, 10, 16],
    rows: [[1, 2, 3], [4, null, 6]],
  });
  assert.match(await gis.read("r.colors.out a.2"), /^1 255:0:0\n2 0:0:255$/m);
  assert.match(await gis.read("r.category a.2"), /^1\tforêt$/m);
  await gis.refuses("r.in.gdal 'à b.vrt' output=b band=3", /2 bands, and no band 3/);
});

Deno.test("-r takes the file's cells under the region, and integers past CELL keep their value", async () => {
  using gis = await scratch("g.region n=5.5 s=0 w=12.5 e=40 res=0.5");
  const rows = [[1, 2, 3], [4, 5, 4_000_000_000]];
  writeRaster(gis, "a", [rows], { transform: UPRIGHT, type: "UInt32" });
  await gis.exec("r.in.gdal -r a.vrt output=a");
  assert.deepEqual(await mapOf(gis, "a"), { edges: [6, 4, 12, 16], rows: [[5, 4_000_000_000]] });
});

Deno.test("south-up, mirrored and turned grids come out north up", async () => {
  using gis = await scratch();
  writeRaster(gis, "flipped", [ROWS], { transform: [16, -2, 0, 4, 0, 2] });
  // Columns run north, and rows run east.
  writeRaster(gis, "turned", [ROWS], { transform: [10, 0, 2, 4, 2, 0] });
  await gis.refuses("r.in.gdal turned.vrt output=turned", /is rotated. Use r.import/);
  await gis.exec("r.import flipped.vrt; r.import turned.vrt");
  assert.deepEqual(await mapOf(gis, "flipped"), {
    edges: [8, 4, 10, 16],
    rows: [[6, 5, 4], [3, 2, 1]],
  });
  assert.deepEqual(await mapOf(gis, "turned"), {
    edges: [10, 4, 10, 14],
    rows: [[3, 6], [2, 5], [1, 4]],
  });
});

Deno.test("a TIFF in Zstandard is read, and refused when it is cut short", async () => {
  using gis = await scratch();
  const rows = [[1, 200, 3], [40, 5, 255]], bytes = zstdTiff(rows);
  Deno.writeFileSync(gis.file("a.tif"), bytes);
  Deno.writeTextFileSync(gis.file("a.tfw"), "2\n0\n0\n-2\n11\n7\n");
  await gis.exec("r.in.gdal a.tif output=a");
  assert.deepEqual(await mapOf(gis, "a"), { edges: [8, 4, 10, 16], rows });
  Deno.writeFileSync(gis.file("a.tif"), bytes.subarray(0, -2));
  await gis.refuses("r.in.gdal a.tif output=a --overwrite", /"a.tif": it is damaged or cut short/);
});

Deno.test("a file that cannot be read is refused with the cause, and leaves nothing", async () => {
  using gis = await scratch();
  const files = {
    "short.dat": "12345",
    "short.hdr": "ENVI\nsamples = 3\nlines = 2\nbands = 1\ndata type = 1\n",
    "climate.nc": "CDF\x01",
    "point.geojson": '{"type": "Point", "coordinates": [1, 2]}',
  };
  for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(gis.file(name), text);
  await gis.refuses("r.in.gdal short.dat output=a", /cut short of the 6 bytes/);
  await gis.refuses("r.in.gdal climate.nc output=a", /as netCDF: it is damaged or cut short/);
  await gis.refuses("r.import point.geojson output=a", /holds vector data. Use v.import/);
  await gis.refuses("r.in.gdal shrot.dat output=a", /no file "shrot.dat".*short.dat/);
});

Deno.test(
  "a pipe is refused, and not waited for",
  async () => {
    using gis = await scratch();
    new Deno.Command("mkfifo", { args: [gis.file("pipe.tif")] }).outputSync();
    await assert.rejects(gis.exec("r.in.gdal pipe.tif output=a"), /it is a pipe/);
  },
);

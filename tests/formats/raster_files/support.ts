import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { zstdCompressSync } from "node:zlib";
import { unzipSync } from "npm:fflate@0.8.4";
import { copyTree, listFolder } from "../../../src/base/files.ts";
import { ROOT, scratch } from "../../support/scratch.ts";

/**
 * Writes `name.vrt`, a raster whose bands have these rows of numbers. `transform` is GDAL's: west,
 * the step in x for a column and for a row, north, and those in y. `inside` is more XML for a band.
 */
export function writeRaster(gis, name, bands, { transform, crs, type = "Int32", inside = "" }) {
  const [rows, cols] = [bands[0].length, bands[0][0].length];
  const Values = type === "Byte" ? Uint8Array : globalThis[`${type.replace("UInt", "Uint")}Array`];
  Deno.writeFileSync(gis.file(`${name}.raw`), new Uint8Array(Values.from(bands.flat(2)).buffer));
  const xml = bands.map((_, i) =>
    `<VRTRasterBand dataType="${type}" band="${i + 1}" subClass="VRTRawRasterBand">
      <SourceFilename relativeToVRT="1">${name}.raw</SourceFilename>
      <ImageOffset>${i * rows * cols * Values.BYTES_PER_ELEMENT}</ImageOffset>
      ${[inside].flat()[i] ?? ""}</VRTRasterBand>`
  );
  Deno.writeTextFileSync(
    gis.file(`${name}.vrt`),
    `<VRTDataset rasterXSize="${cols}" rasterYSize="${rows}">${crs ? `<SRS>${crs}</SRS>` : ""}
      <GeoTransform>${transform}</GeoTransform>${xml.join("")}</VRTDataset>`,
  );
}

/** A TIFF of bytes, with a strip for each row, stored as differences and compressed with Zstandard. */
export function zstdTiff(rows) {
  const strips = rows.map((row) =>
    zstdCompressSync(Uint8Array.from(row, (value, i) => value - (row[i - 1] ?? 0)))
  );
  const LISTS = 128, first = LISTS + 8 * rows.length;
  const tags = [
    [256, rows[0].length],
    [257, rows.length],
    [258, 8],
    [259, 50000],
    [262, 1],
    [273, LISTS, rows.length],
    [278, 1],
    [279, LISTS + 4 * rows.length, rows.length],
    [317, 2],
  ];
  const bytes = Buffer.concat([Buffer.alloc(first), ...strips]);
  bytes.set([0x49, 0x49, 42, 0, 8, 0, 0, 0, tags.length]);
  tags.forEach(([tag, value, count], i) =>
    [tag + ((count ? 4 : 3) << 16), count ?? 1, value]
      .forEach((word, j) => bytes.writeUInt32LE(word, 10 + 12 * i + 4 * j))
  );
  strips.reduce((offset, { length }, i) => {
    bytes.writeUInt32LE(offset, LISTS + 4 * i);
    bytes.writeUInt32LE(length, LISTS + 4 * (rows.length + i));
    return offset + length;
  }, first);
  return bytes;
}

/** A raster's rows on its own grid, and its north, south, west and east. */
export async function mapOf(gis, name) {
  const { north, south, west, east } = await gis.run("g.region", { raster: name });
  return { edges: [north, south, west, east], rows: await gis.rows(name) };
}

const SAMPLES = join(ROOT, "testdata", "rasters");
/** What native GDAL reads in the sample files. */
export const ANSWERS = JSON.parse(Deno.readTextFileSync(join(SAMPLES, "answers.json")));

/** A session with the sample files in its folder, and the Zarr stores unpacked too if asked. */
export async function withSamples({ unpacks = false, ...settings } = {}) {
  const gis = await scratch("", settings);
  copyTree(join(SAMPLES, "files"), gis.folder);
  for (const zip of listFolder(gis.folder).filter((name) => unpacks && name.endsWith(".zip"))) {
    for (const [name, bytes] of Object.entries(unzipSync(Deno.readFileSync(gis.file(zip))))) {
      if (name.endsWith("/")) Deno.mkdirSync(gis.file(name), { recursive: true });
      else Deno.writeFileSync(gis.file(name), bytes);
    }
  }
  return gis;
}

/** Imports a file, and compares its edges and cells with what GDAL reads in the sample `like`. */
export async function assertAsGdal(gis, input, like = input) {
  const { maps } = await gis.run("r.in.gdal", { input, output: "a", flags: "ok", overwrite: true });
  const bands = [];
  for (const name of maps) {
    const { edges, rows } = await mapOf(gis, name), cells = rows.flat();
    assert.deepEqual(edges, ANSWERS.rasters[like].edges, input);
    const sum = cells.reduce((sum, cell, index) => sum + cell * (index + 1), 0);
    bands.push([cells.filter((cell) => cell === null).length, sum]);
  }
  assert.deepEqual(bands, ANSWERS.rasters[like].bands, input);
}

export function samplesLike(pattern) {
  const names = Object.keys(ANSWERS.rasters).filter((name) => pattern.test(name));
  assert.ok(names.length > 1);
  return names;
}

import { Buffer } from "node:buffer";
import { zstdCompressSync } from "node:zlib";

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

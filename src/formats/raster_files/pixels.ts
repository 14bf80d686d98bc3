// Windows of a raster file as cells. The package exports no call that reads pixels, so each window
// is translated to a raw file in memory.
import { bytesOf } from "../../base/streams.ts";
import type { Dataset } from "../../gdal/dataset.ts";
import type { Numbers, PixelWindow } from "../../gdal/drivers/driver.ts";
import { type Cells, type CellType, nullMarkOf } from "../../grid/cells.ts";
import { noDataSpan } from "./no_data.ts";

export const PIXEL_ARRAYS = {
  Byte: Uint8Array,
  Int16: Int16Array,
  UInt16: Uint16Array,
  Int32: Int32Array,
  UInt32: Uint32Array,
  Float32: Float32Array,
  Float64: Float64Array,
} as const;

export type PixelType = keyof typeof PIXEL_ARRAYS;
export type Pixels = Numbers;

export type { PixelWindow };

/** What becomes one map: a band, or one half of a band of complex numbers. */
export interface Channel {
  readonly band: number;
  /** The type in which the band is fetched. */
  readonly pixelType: PixelType;
  readonly type: CellType;
  /** The lowest and the highest value that stand for no data. */
  readonly noData?: number;
  readonly noDataUpTo?: number;
  /** What is 0 where the band has no data: an alpha band, or GDAL's name of a mask. */
  readonly mask?: number | `mask,${number}`;
  /** Turns the stored numbers into the values that they stand for. */
  readonly packing?: { readonly scale: number; readonly offset: number };
  /** 0 for the real half, and 1 for the imaginary. */
  readonly half?: 0 | 1;
}

const MIN_CACHE_BYTES = 16 << 20;
const MAX_CACHE_BYTES = 768 << 20;

/** Integers of these types may not fit in a CELL. */
export const WIDE_INTEGERS: readonly string[] = ["UInt32", "Int64", "UInt64"];

export function channelsOf(dataset: Dataset, band: number, gdalType: string): Channel[] {
  const plain = gdalType.replace(/^C/, "");
  const type = plain === "Float32" ? "FCELL" : plain === "Float64" ? "DCELL" : "CELL";
  const [noData, noDataUpTo] = noDataSpan(dataset.noDataValue(band), type);
  const common = { band, type, noData, noDataUpTo } as const;
  if (plain !== gdalType) {
    return ([0, 1] as const).map((half) => ({ ...common, pixelType: "Float64", half }));
  }
  const isNative = Object.hasOwn(PIXEL_ARRAYS, gdalType);
  return [{ ...common, pixelType: isNative ? gdalType as PixelType : "Float64" }];
}

/** The pixels of each channel in the window, row by row as the file has them. Those that a mask hides are NaN. */
export function readWindow(
  dataset: Dataset,
  channels: readonly Channel[],
  window: PixelWindow,
): Pixels[] {
  const { gdal } = dataset, { rows, cols } = window;
  // Room for the blocks under one window. More would only keep blocks that are not read again.
  const cacheBytes = MIN_CACHE_BYTES +
    2 * rows * cols *
      channels.reduce((sum, { pixelType }) => sum + PIXEL_ARRAYS[pixelType].BYTES_PER_ELEMENT, 0);
  gdal.runtime.call("GDALSetCacheMax", Math.min(cacheBytes, MAX_CACHE_BYTES));
  const masks = new Map<Channel["mask"], Pixels>();
  return readStored(dataset, channels, window).map((pixels, index) => {
    const { mask, pixelType } = channels[index];
    if (!mask) return pixels;
    const shown = masks.getOrInsertComputed(
      mask,
      () =>
        typeof mask === "string"
          ? translate(dataset, [mask], "Byte", window)[0]
          : readStored(dataset, [{ band: mask, pixelType: "Float32", type: "FCELL" }], window)[0],
    );
    const values = new (/Byte|16|Float32/.test(pixelType) ? Float32Array : Float64Array)(pixels);
    for (let i = 0; i < values.length; i++) if (shown[i] === 0) values[i] = NaN;
    return values;
  });
}

/** As `readWindow`, with no mask applied. */
function readStored(dataset: Dataset, channels: readonly Channel[], window: PixelWindow): Pixels[] {
  if (dataset.own) return dataset.own.read(channels.map(({ band }) => band), window);
  const found = new Map<Channel, Pixels>();
  const typeOf = ({ pixelType, half }: Channel) => half === undefined ? pixelType : "CFloat64";
  for (const [type, alike] of Map.groupBy(channels, typeOf)) {
    translate(dataset, alike.map(({ band }) => `${band}`), type, window).forEach(
      (pixels, index) => {
        const { half } = alike[index];
        found.set(
          alike[index],
          half === undefined ? pixels : pixels.filter((_, i) => i % 2 === half),
        );
      },
    );
  }
  return channels.map((channel) => found.get(channel)!);
}

/** `bands` are as gdal_translate names them, such as `2` or `mask,1`. */
function translate(
  dataset: Dataset,
  bands: readonly string[],
  type: PixelType | "CFloat64",
  { firstCol, firstRow, cols, rows }: PixelWindow,
): Pixels[] {
  const length = rows * cols * (type === "CFloat64" ? 2 : 1);
  // GDAL cannot open a raw file of one byte.
  const all = new PIXEL_ARRAYS[type === "CFloat64" ? "Float64" : type](
    Math.max(2, bands.length * length),
  );
  const args = [
    ...["-of", "ENVI", "-co", "INTERLEAVE=BSQ", "-ot", type, "-nogcp", "-norat"],
    ...["-mask", "none", "-a_nodata", "none", "-a_ullr", "0", "1", "1", "0"],
    ...["-srcwin", `${firstCol}`, `${firstRow}`, `${cols}`, `${rows}`],
    ...bands.flatMap((band) => ["-b", band]),
  ];
  dataset.gdal.fill(
    bytesOf(all),
    "window.raw",
    (path) => dataset.convert("gdal_translate", path, args),
  );
  return bands.map((_, index) => all.subarray(index * length, (index + 1) * length));
}

/** Copies pixels to cells of the same length, with null for no data. */
export function pixelsToCells(pixels: Pixels, channel: Channel, cells: Cells): Cells {
  const { noData = NaN, noDataUpTo = noData, mask, packing } = channel, blank = nullMarkOf(cells);
  cells.set(pixels);
  if (packing) {
    const { scale, offset } = packing;
    for (let i = 0; i < cells.length; i++) cells[i] = pixels[i] * scale + offset;
  }
  if (mask) {
    for (let i = 0; i < cells.length; i++) {
      if (pixels[i] !== pixels[i]) cells[i] = blank;
    }
  }
  if (Number.isNaN(noData)) return cells;
  for (let i = 0; i < cells.length; i++) {
    if (pixels[i] >= noData && pixels[i] <= noDataUpTo) cells[i] = blank;
  }
  return cells;
}

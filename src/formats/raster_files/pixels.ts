// Windows of a raster file as cells. The package exports no call that reads pixels, so each window
// is translated to a raw file in memory.
import { bytesOf } from "../../base/streams.ts";
import type { Dataset } from "../../gdal/dataset.ts";
import { type Cells, type CellType, nullMarkOf } from "../../grid/cells.ts";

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
export type Pixels = Cells | Uint8Array | Int16Array | Uint16Array | Uint32Array;

export interface PixelWindow {
  readonly firstCol: number;
  readonly firstRow: number;
  readonly cols: number;
  readonly rows: number;
}

/** What becomes one map: a band, or one half of a band of complex numbers. */
export interface Channel {
  readonly band: number;
  /** The type in which the band is fetched. */
  readonly pixelType: PixelType;
  readonly type: CellType;
  readonly noData?: number;
  /** 0 for the real half, and 1 for the imaginary. */
  readonly half?: 0 | 1;
}

const MIN_CACHE_BYTES = 16 << 20;
const MAX_CACHE_BYTES = 768 << 20;

/** Integers of these types may not fit in a CELL. */
export const WIDE_INTEGERS: readonly string[] = ["UInt32", "Int64", "UInt64"];

export function channelsOf(dataset: Dataset, band: number, gdalType: string): Channel[] {
  const noData = dataset.noDataValue(band);
  const plain = gdalType.replace(/^C/, "");
  const type = plain === "Float32" ? "FCELL" : plain === "Float64" ? "DCELL" : "CELL";
  const common = {
    band,
    type,
    noData: noData !== undefined && type === "FCELL" ? nearestFloat(noData) : noData,
  } as const;
  if (plain !== gdalType) {
    return ([0, 1] as const).map((half) => ({ ...common, pixelType: "Float64", half }));
  }
  const isNative = Object.hasOwn(PIXEL_ARRAYS, gdalType);
  return [{ ...common, pixelType: isNative ? gdalType as PixelType : "Float64" }];
}

/** The pixels of each channel in the window, row by row as the file has them. */
export function readWindow(
  dataset: Dataset,
  channels: readonly Channel[],
  { firstCol, firstRow, cols, rows }: PixelWindow,
): Pixels[] {
  const { gdal } = dataset;
  // Room for the blocks under one window. More would only keep blocks that are not read again.
  const cacheBytes = MIN_CACHE_BYTES +
    2 * rows * cols *
      channels.reduce((sum, { pixelType }) => sum + PIXEL_ARRAYS[pixelType].BYTES_PER_ELEMENT, 0);
  gdal.runtime.call("GDALSetCacheMax", Math.min(cacheBytes, MAX_CACHE_BYTES));
  const found = new Map<Channel, Pixels>();
  const typeOf = ({ pixelType, half }: Channel) => half === undefined ? pixelType : "CFloat64";
  for (const [type, alike] of Map.groupBy(channels, typeOf)) {
    const Values = PIXEL_ARRAYS[alike[0].pixelType];
    const length = rows * cols * (type === "CFloat64" ? 2 : 1);
    // GDAL cannot open a raw file of one byte.
    const all = new Values(Math.max(2, alike.length * length));
    const args = [
      ...["-of", "ENVI", "-co", "INTERLEAVE=BSQ", "-ot", type, "-nogcp", "-norat"],
      ...["-mask", "none", "-a_nodata", "none", "-a_ullr", "0", "1", "1", "0"],
      ...["-srcwin", `${firstCol}`, `${firstRow}`, `${cols}`, `${rows}`],
      ...alike.flatMap(({ band }) => ["-b", `${band}`]),
    ];
    gdal.fill(bytesOf(all), "window.raw", (path) => dataset.convert("gdal_translate", path, args));
    alike.forEach((channel, index) => {
      const pixels = all.subarray(index * length, (index + 1) * length);
      const { half } = channel;
      found.set(channel, half === undefined ? pixels : pixels.filter((_, i) => i % 2 === half));
    });
  }
  return channels.map((channel) => found.get(channel)!);
}

/** Copies pixels to cells of the same length, with null for no data. */
export function pixelsToCells(pixels: Pixels, { noData = NaN }: Channel, cells: Cells): Cells {
  const blank = nullMarkOf(cells);
  cells.set(pixels);
  if (Number.isNaN(noData)) return cells;
  for (let i = 0; i < cells.length; i++) if (pixels[i] === noData) cells[i] = blank;
  return cells;
}

/** Files often spell the lowest float with too few digits, which makes it overflow. */
function nearestFloat(value: number): number {
  const largest = 3.4028234663852886e38;
  const isNearLargest = Math.abs(Math.abs(value) / largest - 1) < 1e-6;
  return isNearLargest ? Math.sign(value) * largest : Math.fround(value);
}

import { NUMBER_ARRAYS, type Numbers, type OwnRaster, type PixelWindow } from "./driver.ts";

/** Thin blocks are read together, up to this many pixels. */
const MIN_STRIP_PIXELS = 1 << 16;
/** Of all bands. Beyond it, blocks are rather decoded again than kept. */
const MAX_STRIP_PIXELS = 1 << 25;

/** Reads windows as strips of whole blocks, and keeps those that the next window may share. */
export class StripReader {
  #kept = new Map<string, Numbers>();

  constructor(private readonly raster: OwnRaster) {}

  read(bands: readonly number[], { firstCol, firstRow, cols, rows }: PixelWindow): Numbers[] {
    const { raster } = this, height = this.#stripRows(cols, bands.length);
    const lowest = raster.isBottomUp ? raster.rows - firstRow - rows : firstRow;
    const windows = bands.map(() => new NUMBER_ARRAYS[raster.type](rows * cols));
    const before = this.#kept;
    this.#kept = new Map();
    for (let top = lowest - lowest % height; top < lowest + rows; top += height) {
      const strip = { firstCol, firstRow: top, cols, rows: Math.min(height, raster.rows - top) };
      const keyOf = (band: number) => [band, firstCol, cols, top, height].join();
      const missing = bands.filter((band) => !before.has(keyOf(band)));
      const fresh = missing.length ? raster.read(missing, strip) : [];
      const [from, to] = [Math.max(top, lowest), Math.min(top + strip.rows, lowest + rows)];
      bands.forEach((band, index) => {
        const pixels = before.get(keyOf(band)) ?? fresh[missing.indexOf(band)];
        if (to - from < strip.rows) this.#kept.set(keyOf(band), pixels);
        for (let row = from; row < to; row++) {
          const target = raster.isBottomUp ? lowest + rows - 1 - row : row - lowest;
          const at = (row - top) * cols;
          windows[index].set(pixels.subarray(at, at + cols), target * cols);
        }
      });
    }
    return windows;
  }

  #stripRows(cols: number, bands: number): number {
    const [blockCols, blockRows] = this.raster.block;
    // A block is held whole while it is decoded in any case.
    const most = Math.max(MAX_STRIP_PIXELS / bands, blockCols * blockRows);
    const rows = blockRows * Math.ceil(MIN_STRIP_PIXELS / cols / blockRows);
    return Math.max(1, Math.min(rows, Math.floor(most / cols)));
  }
}

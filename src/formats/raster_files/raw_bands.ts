// The first half of an export: maps as raw pixels on disk, with a count of what the type loses.
import { FileSink } from "../../base/files.ts";
import { bytesOf } from "../../base/streams.ts";
import { defineBandKernel, runBands } from "../../engine/band_driver.ts";
import { nullOf } from "../../grid/cells.ts";
import type { Work } from "../../parallel/work.ts";
import type { RasterView } from "../../store/raster/raster_reader.ts";
import { PIXEL_RANGES } from "./pixel_types.ts";
import { PIXEL_ARRAYS, type Pixels, type PixelType } from "./pixels.ts";

/** Counts of cells. */
export interface LossCounts {
  nulls: number;
  /** Those that are not null, and get the no-data value. */
  clashes: number;
  outOfRange: number;
  rounded: number;
}

interface Setup {
  readonly view: RasterView;
  readonly type: PixelType;
  readonly noData: number;
}

/** Adds to the counts in `total`. */
export async function writeRawBand(
  path: string,
  setup: Setup,
  total: LossCounts,
  work: Work,
): Promise<void> {
  const sink = new FileSink(path);
  try {
    await runBands(work, {
      kernel: rawPixels,
      settings: setup,
      grid: setup.view.grid,
      inputs: [setup.view],
      // Little is done to each cell, so a second thread pays off late.
      cost: 1 / 4,
      reduce({ pixels, losses }) {
        sink.write(bytesOf(pixels));
        for (const key of Object.keys(losses) as (keyof LossCounts)[]) total[key] += losses[key];
      },
    });
    sink.close();
  } finally {
    sink.abandon();
  }
}

export const rawPixels = defineBandKernel(
  import.meta.url,
  "rawPixels",
  ({ view, type, noData }: Setup) => {
    const [min, max] = PIXEL_RANGES[type];
    const isInteger = !type.startsWith("Float");
    const nullCell = nullOf(view.type);
    return (band): { pixels: Pixels; losses: LossCounts } => {
      const cells = band.read(0);
      const pixels = new PIXEL_ARRAYS[type](cells.length);
      let [nulls, clashes, outOfRange, rounded] = [0, 0, 0, 0];
      for (let i = 0; i < cells.length; i++) {
        const value = cells[i];
        if (value !== value || value === nullCell) {
          pixels[i] = noData;
          nulls++;
          continue;
        }
        pixels[i] = value;
        if (pixels[i] !== value) {
          const nearest = isInteger ? Math.sign(value) * Math.round(Math.abs(value)) : value;
          pixels[i] = Math.min(max, Math.max(min, nearest));
          if (nearest < min || nearest > max) outOfRange++;
          else rounded++;
        }
        if (pixels[i] === noData) clashes++;
      }
      return { pixels, losses: { nulls, clashes, outOfRange, rounded } };
    };
  },
);

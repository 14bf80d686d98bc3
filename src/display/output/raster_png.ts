import type { ColorTable } from "../../color/colors.ts";
import type { Band } from "../../grid/bands.ts";
import { defineKernel } from "../../parallel/kernel.ts";
import { RasterReader, type RasterView } from "../../store/raster/raster_reader.ts";
import { cellColors } from "../cell_colors.ts";
import { packPngBand, type PngBand, type PngShape } from "./png.ts";

interface Setup {
  readonly view: RasterView;
  readonly colors: ColorTable;
  readonly shape: PngShape;
  readonly level: number;
}

/** A band of a raster as part of a PNG, with a pixel for each cell. */
export const rasterPngBands = defineKernel<Setup, Band, PngBand>(
  import.meta.url,
  "rasterPngBands",
  ({ view, colors, shape, level }, files) => {
    const reader = new RasterReader(view, files), colorOf = cellColors(colors);
    return (band) => {
      const cells = reader.readDoubles(band), rgba = new Uint8Array(4 * cells.length);
      for (let cell = 0; cell < cells.length; cell++) {
        const color = colorOf(cells[cell]);
        rgba[4 * cell] = color >> 16;
        rgba[4 * cell + 1] = color >> 8;
        rgba[4 * cell + 2] = color;
        rgba[4 * cell + 3] = Number.isNaN(cells[cell]) ? 0 : 255;
      }
      return packPngBand(rgba, shape, level);
    };
  },
);

import type { ColorTable } from "../../color/colors.ts";
import { defineBandKernel } from "../../engine/band_driver.ts";
import { cellColors } from "../../color/cell_colors.ts";
import { packPngBand, type PngShape } from "./png.ts";

interface Setup {
  readonly colors: ColorTable;
  readonly shape: PngShape;
  readonly level: number;
}

/** A band of a raster as part of a PNG, with a pixel for each cell. */
export const rasterPngBands = defineBandKernel(
  import.meta.url,
  "rasterPngBands",
  ({ colors, shape, level }: Setup) => {
    const colorOf = cellColors(colors);
    return (band) => {
      const cells = band.readDoubles(0), rgba = new Uint8Array(4 * cells.length);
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

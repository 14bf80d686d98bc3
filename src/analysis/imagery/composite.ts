// Three rasters as one, whose values stand for colours.
import { cellColors } from "../../color/cell_colors.ts";
import type { ColorTable } from "../../color/colors.ts";
import { type Palette, paletteColors, paletteLookup } from "../../color/palette.ts";
import { defineBandKernel, runBands } from "../../engine/band_driver.ts";
import { CellBuffer, NULL_CELL } from "../../grid/cells.ts";
import { gridOf } from "../../grid/region.ts";
import type { CellSummary } from "../../stats/summary.ts";
import type { IoContext } from "../../store/io_context.ts";
import type { RasterView } from "../../store/raster/raster_reader.ts";
import { RasterWriter } from "../../store/raster/raster_writer.ts";
import { ditherer } from "./dithering.ts";

export interface Composite {
  /** For red, green and blue, each of which is taken from that part of a map's colours. */
  readonly tables: readonly ColorTable[];
  readonly palette: Palette;
  readonly dithers?: boolean;
}

export async function writeComposite(
  output: string,
  inputs: readonly RasterView[],
  settings: Composite,
  { store, work }: Pick<IoContext, "store" | "work">,
): Promise<CellSummary> {
  const grid = gridOf(inputs[0].grid);
  const writer = new RasterWriter(store, output, grid, "CELL");
  const dither = ditherer(settings.palette, grid.cols);
  await runBands(work, {
    kernel: compositeBands,
    settings,
    grid,
    inputs,
    outputs: settings.dithers ? [] : [writer],
    reduce: (colors) => colors && writer.write(dither(colors)),
  });
  return writer.finish({ colors: paletteColors(settings.palette) });
}

/** For dithering, which goes from row to row, it gives the colours and writes nothing. */
export const compositeBands = defineBandKernel(
  import.meta.url,
  "compositeBands",
  ({ tables, palette, dithers }: Composite) => {
    const lookups = tables.map(cellColors), valueOf = paletteLookup(palette);
    const buffer = new CellBuffer<Int32Array>("CELL");
    return (band) => {
      const colors = dithers ? new Int32Array(band.length) : buffer.take(band.length).fill(0);
      lookups.forEach((colorOf, i) =>
        addChannel(colors, band.readDoubles(i), colorOf, 0xff0000 >> 8 * i)
      );
      if (dithers) return colors;
      for (let i = 0; i < colors.length; i++) {
        if (colors[i] !== NULL_CELL) colors[i] = valueOf(colors[i]);
      }
      band.write(0, colors);
    };
  },
);

function addChannel(
  colors: Int32Array,
  cells: Float64Array,
  colorOf: (value: number) => number,
  bits: number,
): void {
  for (let i = 0; i < cells.length; i++) {
    const value = cells[i];
    if (value !== value) colors[i] = NULL_CELL;
    else if (colors[i] !== NULL_CELL) colors[i] |= colorOf(value) & bits;
  }
}

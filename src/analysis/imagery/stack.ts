// Several rasters, read together as the variables of each cell.
import { type Band, bandsOf, rowsPerBand } from "../../grid/bands.ts";
import type { Grid } from "../../grid/region.ts";
import { openRaster } from "../../store/raster/raster_map.ts";
import type { RasterView } from "../../store/raster/raster_reader.ts";
import type { Store } from "../../store/store.ts";

/** Plain data, for a kernel's setup. */
export interface RasterStack {
  readonly grid: Grid;
  readonly names: readonly string[];
  readonly views: readonly RasterView[];
  readonly bandRows: number;
}

/** In one band of all the maps together, so that memory does not grow with their number. */
const BAND_VALUES = 1 << 17;

export function openStack(store: Store, names: readonly string[], grid: Grid): RasterStack {
  // A cell that is null in one map is left out of all, so one map is enough to carry the mask.
  const views = names.map((name, i) => openRaster(store, name).view(grid, { masked: i === 0 }));
  const bandRows = Math.min(grid.rows, rowsPerBand(grid.cols, BAND_VALUES / names.length));
  return { grid: views[0].grid, names, views, bandRows };
}

/** The part of a band job that reads the whole stack. */
export function jobOver(
  { grid, views, bandRows }: RasterStack,
): { grid: Grid; inputs: readonly RasterView[]; tasks: Band[] } {
  return { grid, inputs: views, tasks: bandsOf(grid, bandRows) };
}

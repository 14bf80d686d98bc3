// Moves a raster without touching its cells.
import { SwardError } from "../../base/errors.ts";
import type { Grid } from "../../grid/region.ts";
import { parseKeyFile } from "../../store/project/key_file.ts";
import { formatGrid } from "../../store/project/region_file.ts";
import type { RasterMap } from "../../store/raster/raster_map.ts";
import type { Store } from "../../store/store.ts";

const TENTHS_PER_DEGREE = 36000;

/** `grid` has the map's own numbers of rows and columns. */
export function writeBounds(store: Store, map: RasterMap, grid: Grid): void {
  const { name, mapset } = map.item;
  if (!map.hasOwnCells) {
    throw new SwardError(
      `"${name}" shows the cells of ${map.base ? `"${map.base.item.name}"` : "other data"}, so ` +
        `it has no bounds of its own. Copy it first: r.mapcalc "copy = ${name}"`,
    );
  }
  const storage = [...parseKeyFile(store.readText(mapset, `cellhd/${name}`)!)]
    .filter(([key]) => key === "format" || key === "compressed");
  store.transaction.write(`cellhd/${name}`, formatGrid(grid, storage));
}

/** A lat/long grid whose cell sizes and bounds are rounded to tenths of a second. */
export function withRoundSeconds(grid: Grid): Grid {
  const [north, south] = roundedEdges(grid.north, grid.south, grid.rows);
  const [east, west] = roundedEdges(grid.east, grid.west, grid.cols);
  return { ...grid, north, south, east, west };
}

/** The edge that is nearer to a whole second is rounded, and the other follows from it. */
function roundedEdges(high: number, low: number, cells: number): number[] {
  const [upper, lower] = [high * TENTHS_PER_DEGREE, low * TENTHS_PER_DEGREE];
  const size = (upper - lower) / cells, extent = Math.round(size) * cells;
  // A cell size that is no round number was not meant to be one.
  if (Math.abs(extent - (upper - lower)) >= size / 2) return [high, low];
  const miss = (tenths: number): number => Math.abs(tenths - Math.round(tenths / 10) * 10);
  const top = miss(upper) < miss(lower) ? Math.round(upper) : Math.round(lower) + extent;
  return [top / TENTHS_PER_DEGREE, (top - extent) / TENTHS_PER_DEGREE];
}

// Reads the maps that a search goes over into its grid.
import { SwardError } from "../../../base/errors.ts";
import { apart } from "../../../base/hot_loops.ts";
import { formatGeneral } from "../../../base/numbers.ts";
import type { Band } from "../../../grid/bands.ts";
import { ewResolution, type Grid, nsResolution } from "../../../grid/region.ts";
import type { RasterMap } from "../../../store/raster/raster_map.ts";
import type { CostGrid } from "./cost_grid.ts";
import { copyNulls } from "./results.ts";

export interface Surface {
  readonly friction: RasterMap;
  readonly heights?: RasterMap;
  /** Stands in for a null in either map. Without it, such a cell cannot be entered. */
  readonly nullCost?: number;
}

/** Gives how many null heights were replaced. */
export async function loadSurface(grid: CostGrid, region: Grid, surface: Surface): Promise<number> {
  const { friction, heights, nullCost } = surface;
  const [frictions, ground] = [friction.reader(region), heights?.reader(region)];
  let nullHeights = 0;
  if (ground) {
    await grid.load(grid.fields.height, (band) => {
      const cells = ground.readDoubles(band);
      if (nullCost !== undefined) nullHeights += replaceNulls(cells, nullCost);
      return cells;
    });
  }
  await grid.load(grid.fields.friction, (band) => {
    const cells = frictions.readDoubles(band);
    if (nullCost !== undefined) replaceNulls(cells, nullCost);
    // A walk may have some negative friction, so long as each step takes time.
    if (!ground) checkCosts(cells, band, region, friction.item.name);
    else if (nullCost === undefined) copyNulls(ground.readDoubles(band), cells);
    return cells;
  });
  return nullHeights;
}

const replaceNulls = apart((cells: Float64Array, value: number): number => {
  let count = 0;
  for (let i = 0; i < cells.length; i++) if (cells[i] !== cells[i]) cells[i] = value, count++;
  return count;
});

const firstNegative = apart((cells: Float64Array): number => {
  for (let i = 0; i < cells.length; i++) if (cells[i] < 0) return i;
  return -1;
});

function checkCosts(cells: Float64Array, { firstRow }: Band, region: Grid, name: string): void {
  const at = firstNegative(cells);
  if (at < 0) return;
  const place = centreOf(region, firstRow * region.cols + at).map((it) => formatGeneral(it, 12));
  throw new SwardError(
    `"${name}" has the negative cost ${formatGeneral(cells[at], 7)} at ${place.join(",")}. ` +
      `To make such cells barriers: r.mapcalc "costs = if(${name} < 0, null(), ${name})"`,
  );
}

/** Of the cell `row * cols + col`. */
export function centreOf(region: Grid, cell: number): [east: number, north: number] {
  return [
    region.west + (cell % region.cols + 0.5) * ewResolution(region),
    region.north - (Math.floor(cell / region.cols) + 0.5) * nsResolution(region),
  ];
}

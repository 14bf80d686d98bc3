// Where the cells of a region lie among those of a map, which is read on its own grid.
import { partOf, turnedTowards } from "../../../grid/grid_parts.ts";
import {
  checkGridSize,
  ewResolution,
  type Grid,
  isLatLong,
  nsResolution,
  windowOf,
} from "../../../grid/region.ts";
import type { RasterMap } from "../../../store/raster/raster_map.ts";
import type { RasterView } from "../../../store/raster/raster_reader.ts";

/** The rows, or the columns. It is plain data. */
export interface Axis {
  /** Of the region's edges or centres, in cells of the map. */
  readonly positions: Float64Array;
  /** Takes the whole part of a position to an index in the view. Outside the view, all is null. */
  readonly shift: number;
  /** The view's cells. */
  readonly count: number;
}

export interface SourceCells {
  readonly view: RasterView;
  readonly rows: Axis;
  readonly cols: Axis;
}

/** The cells of a grid along one axis. Southwards, the step is negative. */
interface Ruler {
  readonly start: number;
  readonly end: number;
  readonly step: number;
  readonly count: number;
}

/** As far as any interpolation reaches. */
const MARGIN = 3;

export function sourceCells(map: RasterMap, region: Grid, of: "edges" | "centres"): SourceCells {
  const { whole, firstRow, firstCol } = windowOf(region), own = map.grid;
  const across = (grid: Grid): Ruler => ({
    start: grid.west,
    end: grid.east,
    count: grid.cols,
    step: ewResolution(grid),
  });
  const down = (grid: Grid): Ruler => ({
    start: grid.north,
    end: grid.south,
    count: grid.rows,
    step: -nsResolution(grid),
  });
  const rows = axisOf(down(whole), down(own), firstRow, region.rows, of, [0, own.rows]);
  // Round the globe, the region may meet the map on both sides.
  const width = whole.east - whole.west + own.east - own.west + 2 * MARGIN * ewResolution(own);
  const cols = axisOf(
    across(turnedTowards(whole, own)),
    across(own),
    firstCol,
    region.cols,
    of,
    isLatLong(own) && width > 360 ? [-Infinity, Infinity] : [0, own.cols],
  );
  const grid = partOf(
    own,
    cols.first,
    rows.first,
    cols.first + cols.count,
    rows.first + rows.count,
  );
  checkGridSize(grid, `The region, on the grid of "${map.item.name}",`);
  const { projection, zone } = region;
  return { view: map.view({ ...grid, projection, zone }), rows, cols };
}

/**
 * Centres often fall exactly on an edge. Such ties fall as in GRASS if positions are measured in the
 * part of the map's grid that covers the region, with these margins and this order of operations.
 */
function axisOf(
  region: Ruler,
  map: Ruler,
  first: number,
  count: number,
  of: "edges" | "centres",
  [min, max]: readonly [number, number],
): Axis & { first: number } {
  const inset = of === "edges" ? 0 : 0.5;
  const placeOf = (index: number): number => region.start + (index + inset) * region.step;
  const onMap = (index: number): number => (placeOf(index) - map.start) / map.step;
  const [line, endLine] = of === "edges"
    ? [Math.floor(onMap(0)), Math.ceil(onMap(region.count))]
    : [Math.floor(onMap(0) - 0.5) - 2, Math.floor(onMap(region.count - 1) - 0.5) + 3];
  const start = map.start + line * map.step;
  const step = (map.end + (endLine - map.count) * map.step - start) / (endLine - line);
  const positions = Float64Array.from(
    { length: of === "edges" ? count + 1 : count },
    (_, i) => (placeOf(first + i) - start) / step,
  );
  const from = Math.min(max - 1, Math.max(min, line + Math.floor(positions[0]) - MARGIN));
  const to = Math.max(from + 1, Math.min(max, line + Math.ceil(positions.at(-1)!) + MARGIN));
  return { positions, shift: line - from, count: to - from, first: from };
}

// The grid that an imported file gets.
import { SwardError } from "../../base/errors.ts";
import { formatTrimmed } from "../../base/numbers.ts";
import { partOf } from "../../grid/grid_parts.ts";
import {
  checkGridSize,
  ewResolution,
  type Grid,
  isLatLong,
  nsResolution,
  regionOf,
} from "../../grid/region.ts";
import { alignTo, draftOf, intersectionOf } from "../../grid/region_draft.ts";
import { columnLookup } from "../../grid/resample.ts";

export interface LatLongFixes {
  /** Move edges that are past the poles or the date line back onto them. */
  readonly clamps?: boolean;
  /** Round edges and sizes that are within 1% of a cell of a tenth of a second. */
  readonly rounds?: boolean;
}

const TENTHS_OF_SECONDS = 36000;
const ROUNDING_TOLERANCE = 0.01;

export function fixLatLong(grid: Grid, { clamps, rounds }: LatLongFixes, subject: string): Grid {
  if (!isLatLong(grid)) return grid;
  let { north, south, east, west } = grid;
  if (clamps) {
    [north, south] = [Math.min(north, 90), Math.max(south, -90)];
    [east, west] = [east > 360 ? 180 : east, Math.max(west, -180)];
  }
  if (rounds) {
    [north, south] = roundedEdges(north, south, grid.rows);
    [west, east] = roundedEdges(west, east, grid.cols);
  }
  const fixed = { ...grid, north, south, east, west };
  if (
    Math.max(north, -south) - 90 > nsResolution(fixed) * 0.501 || north <= south || east <= west
  ) {
    const [from, to] = [grid.south, grid.north].map((value) => formatTrimmed(value, 8));
    throw new SwardError(
      `"${subject}" reaches from latitude ${from} to ${to}, which passes a pole. ` +
        "If its numbers are degrees, -l fits it between the poles.",
    );
  }
  return fixed;
}

/** The file's cells that the region touches; none if the two do not meet. */
export function regionOnGrid(region: Grid, file: Grid): Grid | undefined {
  const draft = draftOf(regionOf(region));
  alignTo(draft, file);
  // In lat/long the region may be a turn away from the file, or across its seam.
  const bounds = intersectionOf([
    draft,
    isLatLong(file) ? { ...file, west: draft.west, east: draft.east } : file,
  ]);
  const rows = Math.round((bounds.north - bounds.south) / nsResolution(file));
  const cols = Math.round((bounds.east - bounds.west) / ewResolution(file));
  if (rows < 1 || cols < 1) return undefined;
  const grid = { ...file, ...bounds, rows, cols };
  checkGridSize({ ...grid, rows: 1 }, "The region, at the file's cell size,");
  const columns = columnLookup(grid, file);
  const [first, last] = [
    columns.findIndex((col) => col >= 0),
    columns.findLastIndex((col) => col >= 0),
  ];
  return first < 0 ? undefined : partOf(grid, first, 0, last + 1, rows);
}

/** Mends the sizes that files write with too few digits, as 0.008333 for 30 seconds. */
function roundedEdges(first: number, last: number, count: number): [number, number] {
  const edges = [first, last].map((edge) => edge * TENTHS_OF_SECONDS);
  const size = (edges[1] - edges[0]) / count;
  const slips = edges.map((edge) => Math.abs((Math.round(edge) - edge) / size));
  const rounded = edges.map((edge, i) => slips[i] < ROUNDING_TOLERANCE ? Math.round(edge) : edge);
  const sizeSlip = Math.abs(Math.round(size) / size - 1);
  if (Math.abs(size) > 4 && sizeSlip > 0 && sizeSlip < ROUNDING_TOLERANCE) {
    const extent = Math.round(size) * count;
    if (slips[0] < ROUNDING_TOLERANCE || slips[0] <= slips[1]) rounded[1] = rounded[0] + extent;
    else rounded[0] = rounded[1] - extent;
  }
  return [rounded[0] / TENTHS_OF_SECONDS, rounded[1] / TENTHS_OF_SECONDS];
}

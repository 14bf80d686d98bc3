// The cells of rasters at points.
import { convertCells } from "../../grid/cells.ts";
import { contains, ewResolution, type Grid, isLatLong, nsResolution } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import type { RasterReader } from "../../store/raster/raster_reader.ts";

export interface Coordinates {
  readonly easting: number;
  readonly northing: number;
}

/** The value at each point, or NaN. Each row is read once, in whatever order the points come. */
export async function valuesAt(
  reader: RasterReader,
  points: readonly Coordinates[],
  asIntegers: boolean,
  work: Work,
): Promise<Float64Array> {
  const { grid } = reader.view;
  const cells = points.map((point) => cellAt(grid, point));
  const inside = [...cells.keys()].filter((i) => cells[i] >= 0).sort((a, b) => cells[a] - cells[b]);
  const values = new Float64Array(points.length).fill(NaN);
  const row = new Float64Array(grid.cols);
  let rowRead = -1;
  for (const [done, index] of inside.entries()) {
    const firstRow = Math.floor(cells[index] / grid.cols);
    if (firstRow !== rowRead) {
      const band = { firstRow: rowRead = firstRow, rowCount: 1 };
      convertCells(asIntegers ? reader.readIntegers(band) : reader.read(band), row);
      await work.checkpoint(done, inside.length);
    }
    values[index] = row[cells[index] % grid.cols];
  }
  return values;
}

/** The number of the cell, row by row, or -1. All four edges of the grid are inside. */
export function cellAt(grid: Grid, { easting, northing }: Coordinates): number {
  const { north, east, west, rows, cols } = grid;
  if (isLatLong(grid) && (easting < west || easting > east)) {
    easting -= 360 * Math.floor((easting - west) / 360);
  }
  if (!contains(grid, easting, northing)) return -1;
  const row = Math.min(rows - 1, Math.floor((north - northing) / nsResolution(grid)));
  return row * cols + Math.min(cols - 1, Math.floor((easting - west) / ewResolution(grid)));
}

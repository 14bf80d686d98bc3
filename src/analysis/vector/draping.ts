// The values of a raster under the vertices of a vector.
import { groupIntoLists } from "../../base/lists.ts";
import type { Features } from "../../geometry/features.ts";
import { convertCells } from "../../grid/cells.ts";
import { ewResolution, isLatLong, nsResolution } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import type { RasterReader } from "../../store/raster/raster_reader.ts";
import { REACH, type ResamplingMethod, samplerOf } from "../raster/reproject/samplers.ts";

const ROWS_HELD = 2 * REACH + 1;

/**
 * NaN where a cell that the method needs is null or outside the grid, whose south and east edges are
 * outside. Vertices are taken from north to south, so that each row is read once.
 */
export async function valuesUnder(
  { x, y }: Features,
  reader: RasterReader,
  method: ResamplingMethod,
  work: Work,
): Promise<Float64Array> {
  const { grid } = reader.view, { rows, cols, north, west } = grid;
  const [width, height, wraps] = [ewResolution(grid), nsResolution(grid), isLatLong(grid)];
  const held = Array.from(
    { length: ROWS_HELD },
    () => ({ row: -1, cells: new Float64Array(cols) }),
  );
  const sample = samplerOf(method, {
    at(row, col) {
      if (!(row >= 0 && row < rows && col >= 0 && col < cols)) return Number.NaN;
      const slot = held[row % ROWS_HELD];
      if (slot.row !== row) {
        convertCells(reader.read({ firstRow: slot.row = row, rowCount: 1 }), slot.cells);
      }
      return slot.cells[col];
    },
  });
  const { starts, items } = groupIntoLists(rows, (add) =>
    y.forEach((northing, vertex) => {
      const row = Math.floor((north - northing) / height);
      if (row >= 0 && row < rows) add(row, vertex);
    }));
  const values = new Float64Array(x.length).fill(NaN);
  for (let row = 0; row < rows; row++) {
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      const vertex = items[at], offset = x[vertex] - west;
      const east = wraps ? offset - 360 * Math.floor(offset / 360) : offset;
      values[vertex] = sample(east / width, (north - y[vertex]) / height);
    }
    await work.checkpoint(row, rows);
  }
  return values;
}

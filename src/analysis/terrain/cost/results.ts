// Writes what a search has found as maps.
import { apart } from "../../../base/hot_loops.ts";
import { bandsOf } from "../../../grid/bands.ts";
import { CellBuffer, convertCells, type FloatCells } from "../../../grid/cells.ts";
import type { Work } from "../../../parallel/work.ts";
import type { RasterReader } from "../../../store/raster/raster_reader.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import type { CostGrid } from "./cost_grid.ts";
import { firstMove, MOVE_DEGREES } from "./moves.ts";

export interface Results {
  readonly totals: RasterWriter;
  readonly nearest?: RasterWriter;
  readonly ways?: RasterWriter;
  readonly isBitmask: boolean;
  /** The totals and the nearest starts are null where one of these is. */
  readonly nullsOf: readonly RasterReader[];
}

/** Writes all maps in one pass, since the grid may be on disk. */
export async function writeResults(work: Work, grid: CostGrid, results: Results): Promise<void> {
  const { totals, nearest, ways, isBitmask, nullsOf } = results, { fields } = grid;
  const [costs, labels] = [0, 1].map(() => new CellBuffer<Float64Array>("DCELL"));
  const typedLabels = new CellBuffer(nearest?.type ?? "CELL");
  const directions = new CellBuffer<Float32Array>("FCELL");
  await work.each(bandsOf(grid), (band) => {
    const length = band.rowCount * grid.cols;
    const cells = grid.getRows(fields.total, band, costs.take(length));
    hideUnreached(cells);
    for (const map of nullsOf) copyNulls(map.readDoubles(band), cells);
    if (nearest) {
      const found = grid.getRows(fields.nearest, band, labels.take(length));
      copyNulls(cells, found);
      nearest.write(convertCells(found, typedLabels.take(length)));
    }
    totals.write(cells);
    ways?.write(nameWays(grid.getRows(fields.ways, band, directions.take(length)), isBitmask));
  });
}

const hideUnreached = apart((totals: Float64Array): void => {
  for (let i = 0; i < totals.length; i++) if (totals[i] === Infinity) totals[i] = Number.NaN;
});

export const copyNulls = apart((from: Float64Array, into: FloatCells): void => {
  for (let i = 0; i < from.length; i++) if (from[i] !== from[i]) into[i] = Number.NaN;
});

const nameWays = apart((ways: Float32Array, isBitmask: boolean): Float32Array => {
  for (let i = 0; i < ways.length; i++) {
    if (ways[i] === 0) ways[i] = Number.NaN;
    else if (!isBitmask) ways[i] = MOVE_DEGREES[firstMove(ways[i])];
  }
  return ways;
});

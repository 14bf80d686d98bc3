// Aggregates of the cells of a map under each cell of a coarser grid.
import { apart } from "../../../base/hot_loops.ts";
import { UnsupportedError } from "../../../base/errors.ts";
import { formatCount } from "../../../base/numbers.ts";
import { defineBandKernel, runBands } from "../../../engine/band_driver.ts";
import { bandsOf, rowsPerBand } from "../../../grid/bands.ts";
import { CellBuffer } from "../../../grid/cells.ts";
import type { Work } from "../../../parallel/work.ts";
import { Accumulators } from "../../../stats/accumulators.ts";
import { type Aggregate, isRunning, type RunningMethod } from "../../../stats/aggregates.ts";
import { Sample } from "../../../stats/sample.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import { hideMarked } from "../aggregate_outputs.ts";
import { type Overlaps, overlapsOf } from "./overlaps.ts";
import type { SourceCells } from "./source_cells.ts";

export interface AggregationSettings {
  readonly aggregate: Aggregate;
  /** Whether a cell counts by the share of it that is covered, and not by its centre. */
  readonly isWeighted: boolean;
  readonly spreadsNulls: boolean;
}

interface Settings extends AggregationSettings {
  readonly rows: Overlaps;
  readonly cols: Overlaps;
}

/** Goes through the map's rows under a row of the grid: the values of the columns' pieces. */
type RowScan = (visit: (values: Float64Array, share: number) => void) => void;
type RowSolver = (scan: RowScan, into: Float64Array) => void;

/** The values that are held at once for sorting. A row with more is read again for each part of it. */
const MAX_HELD_VALUES = 1 << 22;
const SOURCE_CELLS_PER_BAND = 1 << 20;

export async function runAggregation(
  work: Work,
  source: SourceCells,
  writer: RasterWriter,
  settings: AggregationSettings,
): Promise<void> {
  const { grid } = writer, { method } = settings.aggregate;
  const [rows, cols] = [source.rows, source.cols].map((it) => overlapsOf(it, settings.isWeighted));
  if (!isRunning(method) && rows.most * cols.most > MAX_HELD_VALUES) {
    throw new UnsupportedError(
      `A cell of the region covers ${formatCount(rows.most * cols.most)} of the map, and ` +
        `method=${method} takes ${formatCount(MAX_HELD_VALUES)}. Use smaller cells, or r.quantile.`,
    );
  }
  const cellsPerRow = Math.max(1, rows.most) * source.cols.count;
  const bandRows = Math.min(
    rowsPerBand(grid.cols),
    rowsPerBand(cellsPerRow, SOURCE_CELLS_PER_BAND),
  );
  await runBands(work, {
    kernel: aggregationBands,
    settings: { ...settings, rows, cols },
    grid,
    inputs: [source.view],
    outputs: [writer],
    tasks: bandsOf(grid, bandRows),
    cost: Math.max(1, cellsPerRow / grid.cols) * (isRunning(method) ? 1 : 4),
  });
}

export const aggregationBands = defineBandKernel(
  import.meta.url,
  "aggregationBands",
  (settings: Settings, { grid, inputs: [view] }) => {
    const { aggregate: { method }, rows, cols, spreadsNulls } = settings;
    const solve = isRunning(method) ? runningRows(method, cols) : sortedRows(settings);
    const [pieces, isNull] = [new Float64Array(cols.sources.length), new Uint8Array(grid.cols)];
    const results = new CellBuffer<Float64Array>("DCELL"), width = view.grid.cols;
    return (band) => {
      const output = results.take(band.length);
      for (let row = band.firstRow, at = 0; at < output.length; row++, at += grid.cols) {
        const into = output.subarray(at, at + grid.cols), end = rows.starts[row + 1];
        if (rows.isCut[row]) isNull.fill(1);
        else isNull.set(cols.isCut);
        solve((visit) => {
          for (let piece = rows.starts[row]; piece < end;) {
            const rowCount = Math.min(end - piece, rowsPerBand(width));
            const slab = { firstRow: rows.sources[piece], rowCount, depth: 0 };
            const cells = band.reader(0).readDoubles(slab);
            for (let i = 0; i < rowCount; i++, piece++) {
              gather(cells, i * width, cols, pieces, isNull);
              visit(pieces, rows.shares[piece]);
            }
          }
        }, into);
        if (spreadsNulls) hideMarked(into, isNull);
      }
      band.write(0, output);
    };
  },
);

const gather = apart((
  cells: Float64Array,
  from: number,
  { sources, owners }: Overlaps,
  pieces: Float64Array,
  isNull: Uint8Array,
): void => {
  for (let i = 0; i < pieces.length; i++) {
    const value = pieces[i] = cells[from + sources[i]];
    if (value !== value) isNull[owners[i]] = 1;
  }
});

function runningRows(method: RunningMethod, { owners, shares, isCut }: Overlaps): RowSolver {
  const accumulators = new Accumulators([method], isCut.length);
  return (scan, into) => {
    accumulators.clear();
    scan((values, weight) => accumulators.add(values, { slots: owners, weight, weights: shares }));
    accumulators.results(method, into);
  };
}

function sortedRows({ aggregate, isWeighted, rows, cols }: Settings): RowSolver {
  const { starts, shares } = cols, sample = new Sample(rows.most * cols.most, isWeighted);
  const room = Math.min(shares.length, Math.floor(MAX_HELD_VALUES / Math.max(1, rows.most)));
  const held = new Float64Array(room * rows.most);
  return (scan, into) => {
    for (let first = 0, end = 1; first < into.length; first = end++) {
      while (end < into.length && starts[end + 1] - starts[first] <= room) end++;
      const rowShares: number[] = [], from = starts[first];
      scan((values, share) => {
        held.set(values.subarray(from, starts[end]), rowShares.length * room);
        rowShares.push(share);
      });
      for (let col = first; col < end; col++) {
        sample.clear();
        for (let row = 0; row < rowShares.length; row++) {
          for (let piece = starts[col]; piece < starts[col + 1]; piece++) {
            sample.add(held[row * room + piece - from], rowShares[row] * shares[piece]);
          }
        }
        into[col] = sample.result(aggregate);
      }
    }
  };
}

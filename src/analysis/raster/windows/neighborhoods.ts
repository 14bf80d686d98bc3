// Aggregates of the window around each cell.
import { SwardError } from "../../../base/errors.ts";
import { formatCount } from "../../../base/numbers.ts";
import type { BandCells } from "../../../engine/band_cells.ts";
import { defineBandKernel, runBands } from "../../../engine/band_driver.ts";
import { bandsOf, rowsPerBand } from "../../../grid/bands.ts";
import { type Cells, nullMarkOf } from "../../../grid/cells.ts";
import { type Grid, windowOf } from "../../../grid/region.ts";
import type { Work } from "../../../parallel/work.ts";
import {
  type Aggregate,
  areEven,
  isRunning,
  type Method,
  takesWeights,
} from "../../../stats/aggregates.ts";
import type { RasterView } from "../../../store/raster/raster_reader.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import { AggregateOutputs } from "../aggregate_outputs.ts";
import { Block, type BlockSolver } from "./blocks.ts";
import { ClassWindow } from "./class_window.ts";
import { type Footprint, footprintOf, type WindowShape } from "./footprint.ts";
import { rankWindow } from "./rank_window.ts";
import { runningWindows } from "./running_windows.ts";
import { MAX_NETWORK_REACH, networkQuantiles } from "./selection_network.ts";
import { slidingWindows, weightedWindows } from "./sliding_windows.ts";
import { MAX_SQUARE_REACH, squareQuantiles } from "./square_quantiles.ts";
import { squareSums, SUM_METHODS } from "./square_sums.ts";

export type WindowAggregate = Aggregate<Method | "interspersion">;

export interface NeighborhoodJob {
  readonly input: RasterView;
  /** Where this is null, the outputs get the input's own cell. */
  readonly selection?: RasterView;
  readonly size: number;
  readonly shape: WindowShape;
  readonly aggregates: readonly WindowAggregate[];
  readonly outputs: readonly RasterWriter[];
}

interface Settings {
  readonly footprint: Footprint;
  readonly aggregates: readonly WindowAggregate[];
  readonly bandRows: number;
}

type Algorithm = "sums" | "running" | "ranks" | "classes" | "weighted";

/** Sliding is quickest when a window holds a good share of its block's ranks. */
const BLOCK_SIDES = { sums: 512, running: 128, ranks: 64, classes: 64, weighted: 64 } as const;
/** Bands are tall beside their halo, as long as their outputs have no more cells than this. */
const MAX_OUTPUT_CELLS = 1 << 19;
/** About what is held for each cell of a block, at most. */
const BLOCK_CELL_BYTES = 128;

export async function runNeighborhoods(work: Work, job: NeighborhoodJob): Promise<void> {
  const { input, input: { grid }, selection, size, shape, aggregates, outputs } = job;
  const { whole } = windowOf(grid);
  // Past this, a window finds nothing but nulls.
  const reach = Math.min((size - 1) / 2, Math.max(whole.rows, whole.cols) - 1);
  const bandRows = bandRowsFor(grid, reach, outputs.length);
  const blockCells = (bandRows + 2 * reach) * (Math.min(grid.cols, 2 * reach) + 2 * reach);
  const bytes = BLOCK_CELL_BYTES * blockCells;
  if (reach > BLOCK_SIDES.running && bytes > work.memoryBytes) {
    throw new SwardError(
      `size=${size} needs about ${formatCount(Math.ceil(bytes / 2 ** 20))} MB, which is more ` +
        "than may be used. Give a smaller size on a coarser map, or a larger memory=.",
    );
  }
  const footprint = footprintOf(shape, size, reach);
  if (!footprint.weights.every(Number.isFinite)) {
    throw new SwardError("weighting_factor= gives weights that are too large to work with.");
  }
  const costs = aggregates.map(({ method }) => isRunning(method) ? Math.log2(2 + reach) / 2 : 8);
  await runBands(work, {
    kernel: neighborhoodBands,
    settings: { footprint, aggregates, bandRows },
    grid,
    inputs: selection ? [input, selection] : [input],
    outputs,
    halo: reach,
    tasks: bandsOf(grid, bandRows),
    scratchArrays: outputs.length + Math.ceil(bytes / (8 * bandRows * grid.cols)),
    cost: costs.reduce((sum, cost) => sum + cost, shape.kind === "square" ? 0 : reach),
  });
}

function bandRowsFor({ rows, cols }: Grid, reach: number, outputCount: number): number {
  const wanted = Math.max(rowsPerBand(cols), 16 * reach);
  const allowed = Math.max(rowsPerBand(cols, MAX_OUTPUT_CELLS / outputCount), reach >> 2);
  return Math.min(rows, wanted, allowed);
}

export const neighborhoodBands = defineBandKernel(
  import.meta.url,
  "neighborhoodBands",
  ({ footprint, aggregates, bandRows }: Settings, layout) => {
    const { reach } = footprint, tile = windowOf(layout.grid);
    const groups = Map.groupBy(aggregates.keys(), (i) => algorithmFor(aggregates[i], footprint));
    const solvers = Array.from(groups, ([algorithm, indexes]) => {
      const side = Math.max(BLOCK_SIDES[algorithm], 2 * reach);
      const block = Block.within(side, bandRows, layout.grid.cols, reach);
      const solve = solverFor(algorithm, indexes.map((i) => aggregates[i]), footprint, block);
      return { indexes, block, solve };
    });
    const results = new AggregateOutputs(aggregates, layout);
    return (band) =>
      results.write(band, (outputs) => {
        const cells = band.read(0);
        for (const { indexes, block, solve } of solvers) {
          const own = indexes.map((i) => outputs[i]);
          block.each(band, cells, tile, () => solve(own));
        }
        if (layout.inputs.length > 1) keepUnselected(band, cells, band.readDoubles(1), outputs);
      });
  },
);

function algorithmFor(
  { method, fraction }: WindowAggregate,
  { kind, weights }: Footprint,
): Algorithm {
  if (kind === "square" && SUM_METHODS.includes(method)) return "sums";
  if (isRunning(method)) return "running";
  if (takesWeights(method) && !areEven(weights)) return "weighted";
  return fraction === undefined ? "classes" : "ranks";
}

function solverFor(
  algorithm: Algorithm,
  aggregates: readonly WindowAggregate[],
  footprint: Footprint,
  block: Block,
): BlockSolver {
  const methods = aggregates.map(({ method }) => method).filter(isRunning);
  if (algorithm === "sums") return squareSums(methods, footprint.reach, block);
  if (algorithm === "running") return runningWindows(methods, footprint, block);
  if (algorithm === "weighted") return weightedWindows(aggregates, footprint, block);
  if (algorithm === "ranks" && footprint.kind === "square" && footprint.reach <= MAX_SQUARE_REACH) {
    const [fractions, { reach }] = [aggregates.map(({ fraction }) => fraction!), footprint];
    const byRanks = squareQuantiles(fractions, reach, block);
    if (reach === 0 || reach > MAX_NETWORK_REACH) return byRanks;
    let whenFull: BlockSolver | undefined;
    return (outputs) => {
      if (block.hasNulls()) byRanks(outputs);
      else (whenFull ??= networkQuantiles(fractions, reach, block) ?? byRanks)(outputs);
    };
  }
  const window = algorithm === "ranks"
    ? rankWindow(block.values.length)
    : new ClassWindow(footprint, block);
  return slidingWindows(window, aggregates, footprint, block);
}

function keepUnselected(
  band: BandCells,
  cells: Cells,
  selection: Float64Array,
  outputs: readonly Float64Array[],
): void {
  const nullMark = nullMarkOf(cells);
  for (const output of outputs) {
    for (let row = 0, to = 0; row < band.rowCount; row++) {
      for (let at = band.indexOf(row, 0), end = at + band.cols; at < end; at++, to++) {
        if (selection[at] !== selection[at]) {
          output[to] = cells[at] === nullMark ? Number.NaN : cells[at];
        }
      }
    }
  }
}

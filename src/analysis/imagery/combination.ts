// New maps that are linear combinations of a stack. A cell that is null in any input is null in all.
import type { BandCells } from "../../engine/band_cells.ts";
import { defineBandKernel, runBands } from "../../engine/band_driver.ts";
import { type Cells, NULL_CELL } from "../../grid/cells.ts";
import { addProduct, allocateBlocks, load, part, rowOf } from "../../linalg/kernels/workspace.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../parallel/work.ts";
import { addSummary, emptySummary, summarize } from "../../stats/summary.ts";
import type { RasterWriter } from "../../store/raster/raster_writer.ts";
import { jobOver, type RasterStack } from "./stack.ts";

/** outputs = offsets + weights (inputs - means) */
export interface LinearCombination {
  readonly stack: RasterStack;
  readonly means: Float64Array;
  readonly weights: Matrix;
  readonly offsets: Float64Array;
}

export interface Range {
  readonly min: number;
  readonly max: number;
}

/** Stretches each output from its own range to one range of whole numbers. */
export interface Rescaling {
  readonly from: readonly Range[];
  readonly to: Range;
}

/** Gives the band of each output, valid until the next call. */
export function combiner(
  { stack, means, weights, offsets }: LinearCombination,
): (band: BandCells) => Float64Array[] {
  const maxCells = stack.bandRows * stack.grid.cols;
  const [factors, inputs, outputs] = allocateBlocks(
    [weights.rows, weights.cols],
    [weights.cols, maxCells],
    [weights.rows, maxCells],
  );
  load(factors, weights);
  return (band) => {
    const used = part(outputs, 0, 0, outputs.rows, band.length);
    stack.views.forEach((_, i) => subtract(band.readDoubles(i), means[i], rowOf(inputs, i)));
    const rows = Array.from(offsets, (offset, i) => rowOf(used, i).fill(offset));
    addProduct(used, 1, factors, inputs);
    return rows;
  };
}

export const measureBands = defineBandKernel(
  import.meta.url,
  "measureBands",
  (combination: LinearCombination) => {
    const combine = combiner(combination);
    return (band) => combine(band).map(summarize);
  },
);

export async function rangesOf(combination: LinearCombination, work: Work): Promise<Range[]> {
  const ranges = Array.from(combination.offsets, emptySummary);
  await runBands(work, {
    ...jobOver(combination.stack),
    kernel: measureBands,
    settings: combination,
    reduce: (parts) => parts.forEach((part, i) => addSummary(ranges[i], part)),
  });
  return ranges;
}

export const combineBands = defineBandKernel(
  import.meta.url,
  "combineBands",
  ({ combination, rescaling }: { combination: LinearCombination; rescaling?: Rescaling }) => {
    const combine = combiner(combination);
    return (band) =>
      combine(band).forEach((values, i) => {
        if (rescaling) rescale(values, rescaling.from[i], rescaling.to, band.output(i));
        else band.write(i, values);
      });
  },
);

/** Appends all the rows of each output to its writer: CELL with a rescaling, or else DCELL. */
export async function writeCombination(
  combination: LinearCombination,
  rescaling: Rescaling | undefined,
  writers: readonly RasterWriter[],
  work: Work,
): Promise<void> {
  await runBands(work, {
    ...jobOver(combination.stack),
    kernel: combineBands,
    settings: { combination, rescaling },
    outputs: writers,
  });
}

function subtract(values: Float64Array, mean: number, into: Float64Array): void {
  for (let i = 0; i < values.length; i++) into[i] = values[i] - mean;
}

function rescale(values: Float64Array, from: Range, to: Range, into: Cells): void {
  const span = from.max - from.min, steps = to.max - to.min;
  // GRASS makes a constant output 1.
  const constant = Math.max(to.min, Math.min(to.max, 1));
  for (let i = 0; i < values.length; i++) {
    if (values[i] !== values[i]) into[i] = NULL_CELL;
    else if (span === 0) into[i] = constant;
    else into[i] = Math.floor(steps * (values[i] - from.min) / span + 0.5) + to.min;
  }
}

// New maps that are linear combinations of a stack. A cell that is null in any input is null in all.
import type { OpenFiles } from "../../base/open_files.ts";
import type { Band } from "../../grid/bands.ts";
import { CellBuffer, NULL_CELL } from "../../grid/cells.ts";
import { addProduct, allocateBlocks, load, part, rowOf } from "../../linalg/kernels/workspace.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { defineKernel } from "../../parallel/kernel.ts";
import type { Work } from "../../parallel/work.ts";
import { RasterReader } from "../../store/raster/raster_reader.ts";
import type { RasterWriter } from "../../store/raster/raster_writer.ts";
import { RowEncoder } from "../../store/raster/row_encoder.ts";
import { jobOver, type Stack } from "./stack.ts";

/** outputs = offsets + weights (inputs - means) */
export interface Combination {
  readonly stack: Stack;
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
  { stack, means, weights, offsets }: Combination,
  files: OpenFiles,
): (band: Band) => Float64Array[] {
  const readers = stack.views.map((view) => new RasterReader(view, files));
  const mostCells = stack.bandRows * stack.grid.cols;
  const [factors, inputs, outputs] = allocateBlocks(
    [weights.rows, weights.cols],
    [weights.cols, mostCells],
    [weights.rows, mostCells],
  );
  load(factors, weights);
  return (band) => {
    const used = part(outputs, 0, 0, outputs.rows, band.rowCount * stack.grid.cols);
    readers.forEach((reader, i) => subtract(reader.readDoubles(band), means[i], rowOf(inputs, i)));
    const rows = Array.from(offsets, (offset, i) => rowOf(used, i).fill(offset));
    addProduct(used, 1, factors, inputs);
    return rows;
  };
}

export const measureBands = defineKernel(
  import.meta.url,
  "measureBands",
  (combination: Combination, files) => {
    const combine = combiner(combination, files);
    return (band: Band) => combine(band).map(rangeOf);
  },
);

export async function rangesOf(combination: Combination, work: Work): Promise<Range[]> {
  let ranges = Array.from(combination.offsets, () => ({ min: Infinity, max: -Infinity }));
  await work.run({
    kernel: measureBands,
    setup: combination,
    ...jobOver(combination.stack),
    consume(band) {
      ranges = ranges.map(({ min, max }, i) => ({
        min: Math.min(min, band[i].min),
        max: Math.max(max, band[i].max),
      }));
    },
  });
  return ranges;
}

export const encodeBands = defineKernel(
  import.meta.url,
  "encodeBands",
  ({ combination, rescaling }: { combination: Combination; rescaling?: Rescaling }, files) => {
    const combine = combiner(combination, files);
    const encoder = new RowEncoder(combination.stack.grid.cols);
    const integers = new CellBuffer<Int32Array>("CELL");
    return (band: Band) =>
      combine(band).map((values, i) =>
        encoder.encode(
          rescaling
            ? rescale(values, rescaling.from[i], rescaling.to, integers.take(values.length))
            : values,
        )
      );
  },
);

/** Appends all the rows of each output to its writer: CELL with a rescaling, or else DCELL. */
export async function writeCombination(
  combination: Combination,
  rescaling: Rescaling | undefined,
  writers: readonly RasterWriter[],
  work: Work,
): Promise<void> {
  await work.run({
    kernel: encodeBands,
    setup: { combination, rescaling },
    ...jobOver(combination.stack),
    consume: (bands) => bands.forEach((rows, i) => writers[i].append(rows)),
  });
}

function subtract(values: Float64Array, mean: number, into: Float64Array): void {
  for (let i = 0; i < values.length; i++) into[i] = values[i] - mean;
}

function rangeOf(values: Float64Array): Range {
  let min = Infinity, max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return { min, max };
}

function rescale(values: Float64Array, from: Range, to: Range, into: Int32Array): Int32Array {
  const span = from.max - from.min, steps = to.max - to.min;
  // GRASS makes a constant output 1.
  const constant = Math.max(to.min, Math.min(to.max, 1));
  for (let i = 0; i < values.length; i++) {
    if (values[i] !== values[i]) into[i] = NULL_CELL;
    else if (span === 0) into[i] = constant;
    else into[i] = Math.floor(steps * (values[i] - from.min) / span + 0.5) + to.min;
  }
  return into;
}

// The sum, count and mean of every square window, at a cost that does not depend on its size. By
// the method of van Herk, and of Gil and Werman, each axis is cut into segments as long as the
// window, which is then the tail of one and the head of the next. So nothing is ever taken out of a
// sum, and a huge value leaves no trace. Segments count from the grid's corner, not the block's.
import { apart } from "../../../base/hot_loops.ts";
import type { Block, BlockSolver } from "./blocks.ts";

export const SUM_METHODS: readonly string[] = ["sum", "count", "average"];

export function squareSums(methods: readonly string[], reach: number, block: Block): BlockSolver {
  const { values, stride, bandCols } = block, size = 2 * reach + 1;
  // For each column: the sums from each row to the end of its segment, and of the rows after that.
  const [tails, heads] = [new Float64Array((size + 1) * stride), new Float64Array(stride)];
  const [columnSums, columnCounts] = [new Float64Array(stride), new Int32Array(stride)];
  const [sums, counts] = [new Float64Array(stride), new Int32Array(stride)];
  return (outputs) => {
    const { rows, cols, start, firstRow, firstCol } = block, hasNulls = block.hasNulls();
    counts.fill(size * size);
    columnCounts.fill(0);
    for (let row = 0; hasNulls && row < size - 1; row++) {
      countRow(values, row * stride, columnCounts, 1);
    }
    for (let row = 0; row < rows; row++) {
      const phase = (firstRow + row) % size, last = (row + size - 1) * stride;
      if (phase === 0 || row === 0) {
        for (let i = size - 1; i >= phase; i--) {
          extendTail(values, (row - phase + i) * stride, tails, i * stride, stride);
        }
        heads.fill(0);
        for (let i = phase - 1; i > 0; i--) {
          extendHead(values, last - i * stride, heads, tails, 0, columnSums);
        }
      }
      if (phase === 0) columnSums.set(tails.subarray(0, stride));
      else extendHead(values, last, heads, tails, phase * stride, columnSums);
      sumRuns(columnSums, size, firstCol % size, sums, cols);
      if (hasNulls) {
        countRow(values, last, columnCounts, 1);
        countRuns(columnCounts, size, counts, cols);
        countRow(values, row * stride, columnCounts, -1);
      }
      for (let i = 0; i < methods.length; i++) {
        writeRow(methods[i], sums, counts, outputs[i], start + row * bandCols, cols);
      }
    }
  };
}

const countRow = apart(
  (values: Float64Array, from: number, counts: Int32Array, step: number): void => {
    for (let col = 0; col < counts.length; col++) {
      const value = values[from + col | 0];
      if (value === value) counts[col] = counts[col] + step | 0;
    }
  },
);

const extendTail = apart((
  values: Float64Array,
  from: number,
  tails: Float64Array,
  at: number,
  stride: number,
): void => {
  for (let col = 0; col < stride; col++) {
    const value = values[from + col | 0], rest = tails[at + stride + col | 0];
    tails[at + col | 0] = value === value ? rest + value : rest;
  }
});

/** Also gives the sums of the heads and the tails at `at`. */
const extendHead = apart((
  values: Float64Array,
  from: number,
  heads: Float64Array,
  tails: Float64Array,
  at: number,
  into: Float64Array,
): void => {
  for (let col = 0; col < heads.length; col++) {
    const value = values[from + col | 0];
    const head = heads[col] = value === value ? heads[col] + value : heads[col];
    into[col] = head + tails[at + col | 0];
  }
});

/** The same along a row: the sums of the first `count` runs of `size` values. */
const sumRuns = apart((
  values: Float64Array,
  size: number,
  phase: number,
  into: Float64Array,
  count: number,
): void => {
  for (let first = -phase | 0; first < count; first += size) {
    const from = Math.max(0, first), to = Math.min(count, first + size);
    for (let i = first + size - 1, tail = 0; i >= from; i--) into[i] = tail += values[i];
    for (let i = first + 1, head = 0; i < to; i++) {
      head += values[i + size - 1 | 0];
      if (i >= 0) into[i] += head;
    }
  }
});

const countRuns = apart(
  (counts: Int32Array, size: number, into: Int32Array, length: number): void => {
    let count = 0;
    for (let i = 0; i < size - 1; i++) count += counts[i];
    for (let i = 0; i < length; i++) {
      into[i] = count = count + counts[i + size - 1 | 0] | 0;
      count = count - counts[i] | 0;
    }
  },
);

const writeRow = apart((
  method: string,
  sums: Float64Array,
  counts: Int32Array,
  into: Float64Array,
  at: number,
  cols: number,
): void => {
  if (method === "count") into.set(counts.subarray(0, cols), at);
  else if (method === "sum") {
    for (let i = 0; i < cols; i++) {
      into[at + i] = counts[i] ? sums[i] : Number.NaN;
    }
  } else for (let i = 0; i < cols; i++) into[at + i | 0] = sums[i] / counts[i];
});

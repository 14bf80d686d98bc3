// Scaling each row and each column, so that their units affect neither pivots nor condition.
import { type Block, rowOf } from "./kernels/workspace.ts";
import type { Matrix } from "./matrix.ts";
import { copyOf, largestMagnitude, scaleColumns, unitScale } from "./scaling.ts";

/** Entry (i, j) was multiplied by `rowScales[i]` and `colScales[j]`, which are powers of two. */
export interface Equilibration {
  readonly rowScales: Float64Array;
  readonly colScales: Float64Array;
  /** The largest sum of magnitudes in a column of the result. */
  readonly oneNorm: number;
}

/** A column that scaling the rows leaves this small may have lost digits to underflow. */
export const NEAR_UNDERFLOW = 1e-280;

/** Fills a block with the matrix, scaled so that each row and column has a largest entry near 1. */
export function loadBalanced(block: Block, matrix: Matrix): Equilibration {
  let source = matrix, { rowScales, largestInColumns } = measureByRows(source);
  let firstScales: Float64Array | undefined;
  if (!largestInColumns.every((size) => size > NEAR_UNDERFLOW)) {
    source = copyOf(matrix);
    firstScales = balanceColumns(source);
    ({ rowScales, largestInColumns } = measureByRows(source));
  }
  const { rows, cols, data } = source;
  const scales = largestInColumns.map(unitScale), sums = new Float64Array(cols);
  for (let row = 0; row < rows; row++) {
    scaleRow(rowOf(block, row), data, row * cols, rowScales[row], scales, sums);
  }
  const colScales = scales.map((scale, j) => scale * (firstScales?.[j] ?? 1));
  return { rowScales, colScales, oneNorm: largestMagnitude(sums) };
}

/** Brings the largest entry of each column near to 1, and gives the factors. */
export function balanceColumns(matrix: Matrix): Float64Array {
  const largest = new Float64Array(matrix.cols);
  for (let row = 0; row < matrix.rows; row++) raise(largest, matrix.data, row * matrix.cols, 1);
  const scales = largest.map(unitScale);
  scaleColumns(matrix, scales);
  return scales;
}

/** The columns are measured once the rows are scaled. */
function measureByRows({ rows, cols, data }: Matrix) {
  const [rowScales, largestInColumns] = [new Float64Array(rows), new Float64Array(cols)];
  for (let row = 0; row < rows; row++) {
    rowScales[row] = unitScale(largestMagnitude(data, row * cols, (row + 1) * cols));
    raise(largestInColumns, data, row * cols, rowScales[row]);
  }
  return { rowScales, largestInColumns };
}

function raise(largest: Float64Array, data: Float64Array, start: number, scale: number): void {
  for (let col = 0; col < largest.length; col++) {
    const size = Math.abs(data[start + col]) * scale;
    if (size > largest[col]) largest[col] = size;
  }
}

function scaleRow(
  into: Float64Array,
  data: Float64Array,
  start: number,
  rowScale: number,
  colScales: Float64Array,
  sums: Float64Array,
): void {
  for (let col = 0; col < into.length; col++) {
    sums[col] += Math.abs(into[col] = data[start + col] * rowScale * colScales[col]);
  }
}

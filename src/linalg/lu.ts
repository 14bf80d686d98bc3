// General systems, by the factorization P A Q = L U.
import { loadBalanced } from "./balancing.ts";
import { checkResult, checkSquare } from "./checks.ts";
import { checkCondition } from "./condition_estimate.ts";
import { SingularMatrixError } from "./errors.ts";
import {
  addProduct,
  allocateBlocks,
  type Block,
  load,
  loadWithRoom,
  part,
  release,
  rowOf,
  setDiagonal,
  throughColumn,
  unload,
} from "./kernels/workspace.ts";
import { fromFunction, type Matrix } from "./matrix.ts";
import {
  columnsOf,
  type Factorization,
  inFormOf,
  type InPlace,
  type RightSide,
  type Solution,
} from "./right_side.ts";
import { largestMagnitude, productOf, scaleColumns, scaleRows } from "./scaling.ts";
import { splitPoint, substitute } from "./triangular.ts";

/** Solves A x = b, by LU factorization with partial pivoting. */
export function solve<Given extends RightSide>(
  matrix: Matrix,
  rightSide: Given,
  settings?: InPlace,
): Solution<Given> {
  checkSquare(matrix);
  const columns = columnsOf(rightSide, matrix.rows);
  return inFormOf(rightSide, solveColumns(prepare(matrix, columns.cols), columns), settings);
}

export function invert(matrix: Matrix, settings?: InPlace): Matrix {
  checkSquare(matrix);
  return inFormOf(matrix, inverseOf(prepare(matrix, matrix.rows)), settings);
}

/** Entry (i, j) of `lower` times `upper` is entry (`rowOrder[i]`, `colOrder[j]`) of the matrix. */
export interface Lu extends Factorization {
  /** It has ones on its diagonal. */
  readonly lower: Matrix;
  readonly upper: Matrix;
  readonly rowOrder: Int32Array;
  /** 0, 1, 2... unless the matrix needed complete pivoting. */
  readonly colOrder: Int32Array;
}

/** Factors a square matrix once, for any number of solutions. */
export function lu(matrix: Matrix): Lu {
  checkSquare(matrix);
  const n = matrix.rows;
  const { factors: { lu: block, rowSwaps, colSwaps }, rowScales, colScales } = prepare(matrix, 0);
  const packed = unload(block);
  release(block);
  const restore = (solutions: number): Prepared => {
    const [lu, solution] = loadWithRoom(packed, solutions);
    return { factors: { lu, rowSwaps, colSwaps }, rowScales, colScales, solution };
  };
  // The packed factors are those of the scaled matrix. Taking the scales out rounds nothing.
  const [rowOrder, colOrder] = [orderAfter(rowSwaps), orderAfter(colSwaps)];
  const lower = fromFunction(n, n, (i, j) => {
    const entry = j < i ? packed.data[i * n + j] : Number(i === j);
    return entry && entry * (rowScales[rowOrder[j]] / rowScales[rowOrder[i]]);
  });
  const upperAt = (i: number, j: number) =>
    j < i ? 0 : packed.data[i * n + j] / rowScales[rowOrder[i]] / colScales[colOrder[j]];
  const upper = fromFunction(n, n, upperAt);
  for (const { data } of [lower, upper]) checkResult(data);
  const signAt = (k: number) => (rowSwaps[k] === k) === (colSwaps[k] === k) ? 1 : -1;
  return {
    lower,
    upper,
    rowOrder,
    colOrder,
    determinant: productOf(rowScales.map((_, k) => signAt(k) * upperAt(k, k))),
    solve(rightSide, settings) {
      const columns = columnsOf(rightSide, n);
      return inFormOf(rightSide, solveColumns(restore(columns.cols), columns), settings);
    },
    inverse: () => inFormOf(packed, inverseOf(restore(n))),
  };
}

function solveColumns(
  { factors, rowScales, colScales, solution }: Prepared,
  columns: Matrix,
): Matrix {
  scaleRows(columns, rowScales);
  load(solution, columns);
  solveFactored(factors, solution);
  const result = unload(solution);
  release(solution);
  scaleRows(result, colScales);
  return result;
}

function inverseOf({ factors, rowScales, colScales, solution }: Prepared): Matrix {
  const n = solution.rows;
  setDiagonal(solution, 1);
  // The inverse of L is lower triangular too, so each panel of it starts at the diagonal.
  for (let first = 0; first < n; first += PANEL_COLUMNS) {
    const panel = part(solution, first, first, n - first, Math.min(PANEL_COLUMNS, n - first));
    substitute(part(factors.lu, first, first), panel, { half: "lower" });
  }
  substitute(factors.lu, solution, { half: "upper" });
  for (let k = n - 1; k >= 0; k--) swapRows(solution, k, factors.colSwaps[k]);
  for (let row = 0; row < n; row++) undoSwaps(rowOf(solution, row), factors.rowSwaps);
  const inverse = unload(solution);
  release(solution);
  scaleRows(inverse, colScales);
  scaleColumns(inverse, rowScales);
  return inverse;
}

interface Factors {
  readonly lu: Block;
  /** Step k swapped row k with `rowSwaps[k]`, and likewise for columns. */
  readonly rowSwaps: Int32Array;
  readonly colSwaps: Int32Array;
}

/** Factors and room for solutions, in a workspace that one use releases. */
interface Prepared {
  readonly factors: Factors;
  readonly rowScales: Float64Array;
  readonly colScales: Float64Array;
  readonly solution: Block;
}

const MAX_COLUMNS_UNSPLIT = 4;
const PANEL_COLUMNS = 64;

/** Scales, factors and checks the matrix, and makes room beside it for solutions. */
function prepare(matrix: Matrix, solutions: number): Prepared {
  const n = matrix.rows;
  const [lu, solution, probe] = allocateBlocks([n, n], [n, solutions], [n, 1]);
  const { rowScales, colScales, oneNorm } = loadBalanced(lu, matrix);
  const factors = factor(lu, () => loadBalanced(lu, matrix));
  checkCondition({
    size: n,
    oneNorm,
    solve: throughColumn(probe, (column) => solveFactored(factors, column)),
    solveTransposed: throughColumn(probe, (column) => solveTransposed(factors, column)),
  });
  return { factors, rowScales, colScales, solution };
}

function factor(lu: Block, reload: () => void): Factors {
  const n = lu.rows;
  const noSwaps = () => new Int32Array(n).map((_, index) => index);
  const factors = { lu, rowSwaps: noSwaps(), colSwaps: noSwaps() };
  factorColumns(factors, 0, n);
  // Partial pivoting lets the entries of a few matrices double at every step, and errors with them.
  if (factors.rowSwaps.some((_, k) => largestMagnitude(rowOf(lu, k), k) > 8 + n)) {
    reload();
    factorWithCompletePivoting(factors);
  }
  for (let k = 0; k < n; k++) {
    if (lu.data[lu.at + k * lu.stride + k] === 0) throw new SingularMatrixError();
  }
  return factors;
}

/** Factors the left half of some columns, updates the right half by a product, and factors that. */
function factorColumns(factors: Factors, first: number, count: number): void {
  if (count <= MAX_COLUMNS_UNSPLIT) return factorFewColumns(factors, first, first + count);
  const cut = splitPoint(count);
  const panel = part(factors.lu, first, first, factors.lu.rows - first, count);
  const topRight = part(panel, 0, cut, cut);
  factorColumns(factors, first, cut);
  substitute(part(panel, 0, 0, cut, cut), topRight, { half: "lower" });
  addProduct(part(panel, cut, cut), -1, part(panel, cut, 0, panel.rows - cut, cut), topRight);
  factorColumns(factors, first + cut, count - cut);
}

function factorFewColumns({ lu, rowSwaps }: Factors, first: number, end: number): void {
  for (let k = first; k < end; k++) {
    rowSwaps[k] = pivotRowOf(lu, k);
    swapRows(lu, k, rowSwaps[k]);
    eliminate(lu, k, end);
  }
}

function pivotRowOf({ data, at, stride, rows }: Block, k: number): number {
  let best = k, largest = 0;
  for (let row = k; row < rows; row++) {
    const size = Math.abs(data[at + row * stride + k]);
    if (size <= largest) continue;
    largest = size;
    best = row;
  }
  return best;
}

function factorWithCompletePivoting({ lu, rowSwaps, colSwaps }: Factors): void {
  const { data, at, stride, rows: n } = lu;
  for (let k = 0; k < n; k++) {
    let largest = -1;
    for (let row = k; row < n; row++) {
      for (let col = k; col < n; col++) {
        const size = Math.abs(data[at + row * stride + col]);
        if (size > largest) [largest, rowSwaps[k], colSwaps[k]] = [size, row, col];
      }
    }
    swapRows(lu, k, rowSwaps[k]);
    for (let row = 0; row < n; row++) {
      swap(data, at + row * stride + k, at + row * stride + colSwaps[k]);
    }
    eliminate(lu, k, n);
  }
}

/** Clears column k below its pivot, in the columns before `end`, and leaves the multipliers. */
function eliminate({ data, at, stride, rows }: Block, k: number, end: number): void {
  const pivotRow = at + k * stride, pivot = data[pivotRow + k];
  if (pivot === 0) return;
  for (let row = pivotRow + stride; row < at + rows * stride; row += stride) {
    const multiplier = data[row + k] /= pivot;
    for (let col = k + 1; col < end; col++) data[row + col] -= multiplier * data[pivotRow + col];
  }
}

function solveFactored({ lu, rowSwaps, colSwaps }: Factors, b: Block): void {
  for (let k = 0; k < b.rows; k++) swapRows(b, k, rowSwaps[k]);
  substitute(lu, b, { half: "lower" });
  substitute(lu, b, { half: "upper" });
  for (let k = b.rows - 1; k >= 0; k--) swapRows(b, k, colSwaps[k]);
}

function solveTransposed({ lu, rowSwaps, colSwaps }: Factors, b: Block): void {
  for (let k = 0; k < b.rows; k++) swapRows(b, k, colSwaps[k]);
  substitute(lu, b, { half: "upper", transposed: true });
  substitute(lu, b, { half: "lower", transposed: true });
  for (let k = b.rows - 1; k >= 0; k--) swapRows(b, k, rowSwaps[k]);
}

function swapRows({ data, at, stride, cols }: Block, first: number, second: number): void {
  if (first === second) return;
  const from = at + first * stride, to = at + second * stride;
  for (let col = 0; col < cols; col++) swap(data, from + col, to + col);
}

function orderAfter(swaps: Int32Array): Int32Array {
  const order = swaps.map((_, index) => index);
  swaps.forEach((other, k) => [order[k], order[other]] = [order[other], order[k]]);
  return order;
}

function undoSwaps(values: Float64Array, swaps: Int32Array): void {
  for (let k = swaps.length - 1; k >= 0; k--) swap(values, k, swaps[k]);
}

function swap(data: Float64Array, first: number, second: number): void {
  const kept = data[first];
  data[first] = data[second];
  data[second] = kept;
}

// General systems, by the factorization P A Q = L U.
import { loadBalanced } from "./balancing.ts";
import { checkResult, checkSquare } from "./checks.ts";
import { checkCondition } from "./condition_estimate.ts";
import { SingularMatrixError } from "./errors.ts";
import {
  type Factorization,
  keepFactors,
  type ScaledFactors,
  solveColumns,
} from "./factorization.ts";
import {
  addProduct,
  allocateBlocks,
  type Block,
  part,
  release,
  rowOf,
  setDiagonal,
  throughColumn,
  unload,
} from "./kernels/workspace.ts";
import { fromFunction, type Matrix } from "./matrix.ts";
import { columnsOf, inFormOf, type InPlace, type RightSide, type Solution } from "./right_side.ts";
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
  const factors = prepare(matrix, 0), { rowSwaps, colSwaps, rowScales, colScales } = factors;
  const { entries, solve, inverse } = keepFactors(factors, inverseOf);
  // The packed factors are those of the scaled matrix. Taking the scales out rounds nothing.
  const [rowOrder, colOrder] = [orderAfter(rowSwaps), orderAfter(colSwaps)];
  const lower = fromFunction(n, n, (i, j) => {
    const entry = j < i ? entries[i * n + j] : Number(i === j);
    return entry && entry * (rowScales[rowOrder[j]] / rowScales[rowOrder[i]]);
  });
  const upperAt = (i: number, j: number) =>
    j < i ? 0 : entries[i * n + j] / rowScales[rowOrder[i]] / colScales[colOrder[j]];
  const upper = fromFunction(n, n, upperAt);
  for (const { data } of [lower, upper]) checkResult(data);
  const signAt = (k: number) => (rowSwaps[k] === k) === (colSwaps[k] === k) ? 1 : -1;
  return {
    lower,
    upper,
    rowOrder,
    colOrder,
    determinant: productOf(rowScales.map((_, k) => signAt(k) * upperAt(k, k))),
    solve,
    inverse,
  };
}

function inverseOf(factors: ScaledFactors & Swaps): Matrix {
  const { packed, solution, rowScales, colScales } = factors, n = solution.rows;
  setDiagonal(solution, 1);
  // The inverse of L is lower triangular too, so each panel of it starts at the diagonal.
  for (let first = 0; first < n; first += PANEL_COLUMNS) {
    const panel = part(solution, first, first, n - first, Math.min(PANEL_COLUMNS, n - first));
    substitute(part(packed, first, first), panel, { half: "lower" });
  }
  substitute(packed, solution, { half: "upper" });
  for (let k = n - 1; k >= 0; k--) swapRows(solution, k, factors.colSwaps[k]);
  for (let row = 0; row < n; row++) undoSwaps(rowOf(solution, row), factors.rowSwaps);
  const inverse = unload(solution);
  release(solution);
  scaleRows(inverse, colScales);
  scaleColumns(inverse, rowScales);
  return inverse;
}

/** Step k swapped row k with `rowSwaps[k]`, and likewise for columns. */
interface Swaps {
  readonly rowSwaps: Int32Array;
  readonly colSwaps: Int32Array;
}

const MAX_COLUMNS_UNSPLIT = 4;
const PANEL_COLUMNS = 64;

/** Scales, factors and checks the matrix, and makes room beside it for solutions. */
function prepare(matrix: Matrix, solutions: number): ScaledFactors & Swaps {
  const n = matrix.rows;
  const [lu, solution, probe] = allocateBlocks([n, n], [n, solutions], [n, 1]);
  const { rowScales, colScales, oneNorm } = loadBalanced(lu, matrix);
  const swaps = factor(lu, () => loadBalanced(lu, matrix));
  const solveScaled = solver(swaps, false), solveTransposed = solver(swaps, true);
  checkCondition({
    size: n,
    oneNorm,
    solve: throughColumn(probe, (column) => solveScaled(lu, column)),
    solveTransposed: throughColumn(probe, (column) => solveTransposed(lu, column)),
  });
  return { ...swaps, packed: lu, solution, rowScales, colScales, solveScaled };
}

function factor(lu: Block, reload: () => void): Swaps {
  const n = lu.rows;
  const noSwaps = () => new Int32Array(n).map((_, index) => index);
  const swaps = { rowSwaps: noSwaps(), colSwaps: noSwaps() };
  factorColumns(lu, swaps, 0, n);
  // Partial pivoting lets the entries of a few matrices double at every step, and errors with them.
  if (swaps.rowSwaps.some((_, k) => largestMagnitude(rowOf(lu, k), k) > 8 + n)) {
    reload();
    factorWithCompletePivoting(lu, swaps);
  }
  for (let k = 0; k < n; k++) {
    if (lu.data[lu.at + k * lu.stride + k] === 0) throw new SingularMatrixError();
  }
  return swaps;
}

/** Factors the left half of some columns, updates the right half by a product, and factors that. */
function factorColumns(lu: Block, swaps: Swaps, first: number, count: number): void {
  if (count <= MAX_COLUMNS_UNSPLIT) return factorFewColumns(lu, swaps, first, first + count);
  const cut = splitPoint(count);
  const panel = part(lu, first, first, lu.rows - first, count);
  const topRight = part(panel, 0, cut, cut);
  factorColumns(lu, swaps, first, cut);
  substitute(part(panel, 0, 0, cut, cut), topRight, { half: "lower" });
  addProduct(part(panel, cut, cut), -1, part(panel, cut, 0, panel.rows - cut, cut), topRight);
  factorColumns(lu, swaps, first + cut, count - cut);
}

function factorFewColumns(lu: Block, { rowSwaps }: Swaps, first: number, end: number): void {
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

function factorWithCompletePivoting(lu: Block, { rowSwaps, colSwaps }: Swaps): void {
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

/** Transposing a product reverses the order of its factors. */
function solver({ rowSwaps, colSwaps }: Swaps, transposed: boolean): ScaledFactors["solveScaled"] {
  const [before, after] = transposed ? [colSwaps, rowSwaps] : [rowSwaps, colSwaps];
  return (lu, b) => {
    for (let k = 0; k < b.rows; k++) swapRows(b, k, before[k]);
    substitute(lu, b, { half: transposed ? "upper" : "lower", transposed });
    substitute(lu, b, { half: transposed ? "lower" : "upper", transposed });
    for (let k = b.rows - 1; k >= 0; k--) swapRows(b, k, after[k]);
  };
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

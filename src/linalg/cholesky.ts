// Symmetric positive definite systems, by the factorization A = Rᵀ R.
import { checkSquare, makeSymmetric } from "./checks.ts";
import { checkCondition, sumOfMagnitudes } from "./condition_estimate.ts";
import { NotPositiveDefiniteError } from "./errors.ts";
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
  load,
  part,
  rowOf,
  throughColumn,
} from "./kernels/workspace.ts";
import { fromFunction, identity, type Matrix } from "./matrix.ts";
import { columnsOf, inFormOf, type InPlace, type RightSide, type Solution } from "./right_side.ts";
import {
  copyOf,
  divideValues,
  largestMagnitude,
  productOf,
  scaleColumns,
  scaleRows,
  unitScale,
} from "./scaling.ts";
import { substitute } from "./triangular.ts";

/** Solves A x = b for a symmetric positive definite A, by Cholesky factorization. */
export function solvePositiveDefinite<Given extends RightSide>(
  matrix: Matrix,
  rightSide: Given,
  settings?: InPlace,
): Solution<Given> {
  checkSquare(matrix);
  const columns = columnsOf(rightSide, matrix.rows);
  return inFormOf(rightSide, solveColumns(prepare(matrix, columns.cols), columns), settings);
}

/** The inverse of a symmetric positive definite matrix. It is exactly symmetric. */
export function invertPositiveDefinite(matrix: Matrix, settings?: InPlace): Matrix {
  checkSquare(matrix);
  return inFormOf(matrix, inverseOf(prepare(matrix, matrix.rows)), settings);
}

export interface Cholesky extends Factorization {
  /** R in A = Rᵀ R. Its diagonal is positive. */
  readonly upper: Matrix;
}

/** Factors a symmetric positive definite matrix once, for any number of solutions. */
export function cholesky(matrix: Matrix): Cholesky {
  checkSquare(matrix);
  const n = matrix.rows, factors = prepare(matrix, 0), scales = factors.colScales;
  const { entries, solve, inverse } = keepFactors(factors, inverseOf);
  const upperAt = (i: number, j: number) => j < i ? 0 : entries[i * n + j] / scales[j];
  return {
    upper: fromFunction(n, n, upperAt),
    determinant: productOf(scales.map((_, k) => upperAt(k, k))) ** 2,
    solve,
    inverse,
  };
}

const PANEL_ROWS = 16;

function prepare(matrix: Matrix, solutions: number): ScaledFactors {
  const n = matrix.rows;
  const scales = new Float64Array(n)
    .map((_, i) => unitScale(Math.sqrt(Math.abs(matrix.data[i * n + i]))));
  const balanced = copyOf(matrix);
  scaleRows(balanced, scales);
  scaleColumns(balanced, scales);
  makeSymmetric(balanced, matrix);

  const [r, solution, probe] = allocateBlocks([n, n], [n, solutions], [n, 1]);
  load(r, balanced);
  const oneNorm = largestMagnitude(scales.map((_, row) => sumOfMagnitudes(rowOf(r, row))));
  factorInPlace(r);
  const solve = throughColumn(probe, (column) => solveScaled(r, column));
  checkCondition({ size: n, oneNorm, solve, solveTransposed: solve });
  return { packed: r, solution, rowScales: scales, colScales: scales, solveScaled };
}

function inverseOf(factors: ScaledFactors): Matrix {
  const n = factors.packed.rows, inverse = solveColumns(factors, identity(n));
  for (let row = 1; row < n; row++) {
    for (let col = 0; col < row; col++) inverse.data[col * n + row] = inverse.data[row * n + col];
  }
  return inverse;
}

/** Overwrites the upper half with R. Each panel of rows first takes all above it, as one product. */
export function factorInPlace(r: Block): void {
  const { data, kernels, at, stride, rows: n } = r;
  for (let first = 0; first < n; first += PANEL_ROWS) {
    const count = Math.min(PANEL_ROWS, n - first);
    const above = part(r, 0, first, first);
    addProduct(part(r, first, first, count), -1, part(above, 0, 0, first, count), above, true);
    for (let row = first; row < first + count; row++) {
      const corner = at + row * stride + row;
      for (let source = at + first * stride + row; source < corner; source += stride) {
        kernels.addScaled(corner, source, -data[source], n - row);
      }
      if (!(data[corner] > 0)) {
        throw new NotPositiveDefiniteError(
          `The matrix is not positive definite: its leading ${row + 1} x ${row + 1} block is ` +
            "singular or has a negative eigenvalue. Use the routine for general matrices.",
        );
      }
      const pivot = data[corner] = Math.sqrt(data[corner]);
      divideValues(data, pivot, corner + 1, corner + n - row);
    }
  }
}

function solveScaled(r: Block, b: Block): void {
  substitute(r, b, { half: "upper", transposed: true });
  substitute(r, b, { half: "upper" });
}

// The routines of GRASS's linear algebra by their C names, with results as plain data.
import { SwardError } from "../../base/errors.ts";
import { balancedConditionNumber } from "../../linalg/measures.ts";
import * as linalg from "../../linalg/mod.ts";
import type { Matrix, Svd, Tridiagonal } from "../../linalg/mod.ts";
import { tridiagonalCondition } from "../../linalg/tridiagonal.ts";

/** An operation gives some of these. A matrix is a list of rows. */
export interface MatrixResult {
  /** A list of numbers for one right-hand side, and of rows for several. */
  readonly solution?: number[] | number[][];
  readonly inverse?: number[][];
  readonly matrix?: number[][];
  readonly value?: number;
  readonly vector?: number[];
  readonly values?: number[];
  readonly vectors?: number[][];
  readonly u?: number[][];
  readonly v?: number[][];
  readonly rank?: number;
  readonly residuals?: number[];
  readonly condition?: number;
}

export interface MatrixRequest {
  readonly operation: OperationName;
  readonly matrix: Matrix;
  readonly rhs?: Matrix;
  /** The matrix's three columns are the diagonals of a tridiagonal one. */
  readonly isBanded: boolean;
  readonly tolerance?: number;
}

interface Operation {
  readonly summary: string;
  /** What it gives, in the order of printing. */
  readonly parts: readonly (keyof MatrixResult)[];
  readonly needsRhs?: boolean;
  run(matrix: Matrix, rhs: Matrix, settings: Omit<MatrixRequest, "operation">): MatrixResult;
}

const DIRECT = { method: "direct" } as const;
const TWO_STAGE = { method: "two-stage" } as const;
const { toRows } = linalg;

function solver(summary: string, solve: (matrix: Matrix, rhs: Matrix) => Matrix): Operation {
  return {
    summary,
    parts: ["solution", "condition"],
    needsRhs: true,
    run: (matrix, rhs) => ({
      solution: listed(solve(matrix, rhs)),
      condition: conditionOf(matrix),
    }),
  };
}

function inverter(summary: string, invert: (matrix: Matrix) => Matrix): Operation {
  return {
    summary,
    parts: ["inverse", "condition"],
    run: (matrix) => ({ inverse: toRows(invert(matrix)), condition: conditionOf(matrix) }),
  };
}

function spectrum(summary: string, valuesOf: (matrix: Matrix) => Float64Array): Operation {
  return { summary, parts: ["values"], run: (matrix) => ({ values: [...valuesOf(matrix)] }) };
}

function decomposition(summary: string, decompose: (matrix: Matrix) => Svd): Operation {
  return {
    summary,
    parts: ["values", "u", "v"],
    run(matrix) {
      const { values, u, v } = decompose(matrix);
      return { values: [...values], u: toRows(u), v: toRows(v) };
    },
  };
}

function measure(summary: string, valueOf: (matrix: Matrix) => number): Operation {
  return { summary, parts: ["value"], run: (matrix) => ({ value: valueOf(matrix) }) };
}

const operations = {
  solv: solver("Solve a general system", linalg.solve),
  solvps: solver("Solve a symmetric positive definite system", linalg.solvePositiveDefinite),
  solvtd: {
    summary: "Solve a tridiagonal system",
    parts: ["solution", "condition"],
    needsRhs: true,
    run(matrix, rhs, { isBanded }) {
      const bands = isBanded ? bandsInColumns(matrix) : linalg.toTridiagonal(matrix);
      const solution = listed(linalg.solveTridiagonal(bands, rhs));
      return { solution, condition: tridiagonalCondition(bands) };
    },
  },
  solvru: solver("Solve an upper triangular system", linalg.solveUpperTriangular),
  minv: inverter("Invert a general matrix", linalg.invert),
  psinv: inverter("Invert a symmetric positive definite matrix", linalg.invertPositiveDefinite),
  ruinv: inverter("Invert an upper triangular matrix", linalg.invertUpperTriangular),
  eigval: spectrum("Eigenvalues of a symmetric matrix", linalg.symmetricEigenvalues),
  eigen: {
    summary: "Eigenvalues of a symmetric matrix, and its eigenvectors as columns",
    parts: ["values", "vectors"],
    run(matrix) {
      const { values, vectors } = linalg.symmetricEigen(matrix);
      return { values: [...values], vectors: toRows(vectors) };
    },
  },
  evmax: {
    summary: "Eigenvalue of largest magnitude of a symmetric matrix, and its vector",
    parts: ["value", "vector"],
    run(matrix) {
      const { value, vector } = linalg.dominantEigenpair(matrix);
      return { value, vector: [...vector] };
    },
  },
  svdval: spectrum("Singular values", (a) => linalg.singularValues(a, DIRECT)),
  sv2val: spectrum("As svdval, and faster if tall", (a) => linalg.singularValues(a, TWO_STAGE)),
  svduv: decomposition("Singular values, U and V", (a) => linalg.svd(a, DIRECT)),
  sv2uv: decomposition("As svduv, and faster if tall", (a) => linalg.svd(a, TWO_STAGE)),
  svdu1v: decomposition(
    "Singular values, the first columns of U, and V",
    (a) => linalg.thinSvd(a, DIRECT),
  ),
  sv2u1v: decomposition("As svdu1v, and faster if tall", (a) => linalg.thinSvd(a, TWO_STAGE)),
  lstsq: {
    summary: "Least-squares solution; the shortest, if there are many",
    parts: ["solution", "residuals", "rank", "condition"],
    needsRhs: true,
    run(matrix, rhs, { tolerance }) {
      const { solution, residualNorms, rank, condition } = linalg.leastSquares(matrix, rhs, {
        tolerance,
      });
      return { solution: listed(solution), residuals: [...residualNorms], rank, condition };
    },
  },
  rank: {
    summary: "Number of singular values above the tolerance",
    parts: ["rank"],
    run: (matrix, _, { tolerance }) => ({ rank: linalg.rank(matrix, { tolerance }) }),
  },
  norm: measure("2-norm", linalg.twoNorm),
  frobenius: measure("Frobenius norm", linalg.frobeniusNorm),
  cond: measure("Condition number in the 2-norm", linalg.conditionNumber),
  multiply: {
    summary: "Product of the matrix and the right-hand side",
    parts: ["matrix"],
    needsRhs: true,
    run: (matrix, rhs) => ({ matrix: toRows(linalg.multiply(matrix, rhs)) }),
  },
  transpose: {
    summary: "Rows as columns",
    parts: ["matrix"],
    run: (matrix) => ({ matrix: toRows(linalg.transpose(matrix)) }),
  },
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof operations;
export const OPERATIONS: Readonly<Record<OperationName, Operation>> = operations;

export function perform(request: MatrixRequest): MatrixResult {
  const { operation, matrix, rhs = matrix } = request;
  // A vector may be written along one line.
  const length = operation === "multiply" ? matrix.cols : matrix.rows;
  const isLine = rhs.rows === 1 && length > 1;
  return OPERATIONS[operation].run(matrix, isLine ? linalg.transpose(rhs) : rhs, request);
}

function listed(solution: Matrix): number[] | number[][] {
  return solution.cols === 1 ? [...solution.data] : toRows(solution);
}

/** Rows or columns in very different units raise the plain number, and cost the solvers nothing. */
function conditionOf(matrix: Matrix): number {
  const MUCH = 1000;
  const plain = linalg.conditionNumber(matrix);
  if (plain <= MUCH) return plain;
  const balanced = balancedConditionNumber(matrix);
  return plain > MUCH * balanced ? balanced : plain;
}

function bandsInColumns(matrix: Matrix): Tridiagonal {
  const { rows: n, cols, data } = linalg.transpose(matrix);
  if (n !== 3 || data[0] !== 0 || data[3 * cols - 1] !== 0) {
    throw new SwardError(
      "With -b, each row is three numbers: left of the diagonal, on it, and right of it. " +
        "The first and the last number of the file must be 0.",
    );
  }
  return {
    below: data.subarray(1, cols),
    diagonal: data.subarray(cols, 2 * cols),
    above: data.subarray(2 * cols, -1),
  };
}

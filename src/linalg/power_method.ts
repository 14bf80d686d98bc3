import type { Iteration } from "./basis.ts";
import { checkSquare, finiteResult, makeSymmetric } from "./checks.ts";
import { ConvergenceError } from "./errors.ts";
import { addProduct, allocateBlocks, type Block, load, part, rowOf } from "./kernels/workspace.ts";
import type { Matrix } from "./matrix.ts";
import {
  divideValues,
  largestMagnitude,
  lengthOf,
  scaledCopy,
  scaleValues,
  unitScale,
} from "./scaling.ts";

export interface Eigenpair {
  readonly value: number;
  /** Of length 1, with its largest entry positive. */
  readonly vector: Float64Array;
}

const STEPS_BETWEEN_SQUARINGS = 32;
/** The power 2^64 parts any two eigenvalues that doubles can tell apart. */
const MAX_SQUARINGS = 64;

/**
 * The eigenvalue of largest magnitude of a symmetric matrix, and its vector, by the power method.
 * Of two with opposite signs, it is the positive one. While convergence is slow, the matrix that
 * is iterated is squared, so close eigenvalues cost the logarithm of their gap.
 */
export function dominantEigenpair(
  matrix: Matrix,
  { maxIterations = STEPS_BETWEEN_SQUARINGS * MAX_SQUARINGS }: Iteration = {},
): Eigenpair {
  checkSquare(matrix);
  const n = matrix.rows;
  const { scaled, scale } = scaledCopy(matrix);
  makeSymmetric(scaled, matrix);
  const [vectors, a, ...squares] = allocateBlocks([4, n], [n, n], [n, n], [n, n]);
  const [x, image, candidate, residual] = [0, 1, 2, 3].map((row) => part(vectors, row, 0, 1));
  load(a, scaled);
  rowOf(x, 0).set(irregularVector(n));

  for (let step = 1, power = a; step <= maxIterations; step++) {
    normalize(x);
    apply(a, x, image);
    const found = convergedPair(a, x, image, candidate, residual);
    if (found) return { value: finiteResult(found.value / scale), vector: found.vector };
    if (step % STEPS_BETWEEN_SQUARINGS === 0) {
      power = square(power, squares[power === squares[0] ? 1 : 0]);
    }
    if (power !== a) apply(power, x, image);
    rowOf(x, 0).set(rowOf(image, 0));
  }
  throw new ConvergenceError("The power method", maxIterations);
}

/** No pattern that a matrix is likely to have makes its eigenvector orthogonal to this. */
function irregularVector(length: number): Float64Array {
  let state = 1;
  return new Float64Array(length).map(() => (state = state * 48271 % 2147483647) / 2147483647 + 1);
}

/** Powers cannot part the eigenvalues r and -r, but A x + r x and A x - r x do. */
function convergedPair(
  a: Block,
  x: Block,
  image: Block,
  candidate: Block,
  residual: Block,
): Eigenpair | undefined {
  const { kernels: { dot, addScaled }, rows: n } = a;
  const radius = lengthOf(rowOf(image, 0));
  if (radius === 0) return { value: 0, vector: rowOf(x, 0).slice() };
  const tolerance = (4 + n) * Number.EPSILON * radius;
  for (const sign of [1, -1]) {
    rowOf(candidate, 0).set(rowOf(image, 0));
    addScaled(candidate.at, x.at, sign * radius, n);
    if (normalize(candidate) === 0) continue;
    apply(a, candidate, residual);
    const value = dot(candidate.at, residual.at, n);
    addScaled(residual.at, candidate.at, -value, n);
    if (sign * value < radius - tolerance || lengthOf(rowOf(residual, 0)) > tolerance) continue;
    const vector = rowOf(candidate, 0).slice();
    if (!vector.includes(largestMagnitude(vector))) scaleValues(vector, -1);
    return { value, vector };
  }
}

function apply({ kernels, at, stride, rows: n }: Block, vector: Block, into: Block): void {
  kernels.dotRows(at, stride, n, n, vector.at, into.at);
}

/** Scales a vector to length 1, and gives the length that it had. */
function normalize(vector: Block): number {
  const values = rowOf(vector, 0), length = lengthOf(values);
  if (length > 0) divideValues(values, length);
  return length;
}

/** A multiple of the square, with entries near 1. */
function square(matrix: Block, into: Block): Block {
  const entries = into.data.subarray(into.at, into.at + into.rows * into.stride).fill(0);
  addProduct(into, 1, matrix, matrix);
  scaleValues(entries, unitScale(largestMagnitude(entries)));
  return into;
}

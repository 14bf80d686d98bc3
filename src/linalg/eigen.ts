// Symmetric eigensystems: Householder reduction to tridiagonal form, then shifted QR.
import { type Iteration, MAX_STEPS_PER_VALUE, sortedValues, toColumns } from "./basis.ts";
import { checkSquare, makeSymmetric } from "./checks.ts";
import { formBasis, makeReflection, type Reflections } from "./householder.ts";
import {
  allocateBlocks,
  type Block,
  load,
  part,
  setDiagonal,
  STRIP_ROWS,
} from "./kernels/workspace.ts";
import type { Matrix } from "./matrix.ts";
import { scaledCopy, scaleValues } from "./scaling.ts";
import { diagonalizeTridiagonal } from "./tridiagonal_qr.ts";

/** A = vectors diagonal(values) vectorsᵀ */
export interface Eigensystem {
  /** From the largest to the smallest, by signed value. */
  readonly values: Float64Array;
  /** Orthonormal. Column k belongs to `values[k]`. */
  readonly vectors: Matrix;
}

/** The eigenvalues of a symmetric matrix, from the largest to the smallest. */
export function symmetricEigenvalues(matrix: Matrix, settings: Iteration = {}): Float64Array {
  return diagonalize(matrix, false, settings).values;
}

export function symmetricEigen(matrix: Matrix, settings: Iteration = {}): Eigensystem {
  const { values, basis, order } = diagonalize(matrix, true, settings);
  return { values, vectors: toColumns(basis, order) };
}

function diagonalize(
  matrix: Matrix,
  wantsVectors: boolean,
  { maxIterations }: Iteration,
): { values: Float64Array; basis: Block; order: number[] } {
  checkSquare(matrix);
  const n = matrix.rows;
  const { scaled, scale } = scaledCopy(matrix);
  makeSymmetric(scaled, matrix);
  const [a, basis, scratch] = allocateBlocks([n, n], [wantsVectors ? n : 0, n], [1, n]);
  load(a, scaled);
  const { diagonal, beside, reflections } = tridiagonalize(a, scratch.at);
  if (wantsVectors) {
    setDiagonal(basis, 1);
    formBasis(reflections, part(basis, 1, 1));
  }
  const limit = maxIterations ?? MAX_STEPS_PER_VALUE * n;
  diagonalizeTridiagonal(diagonal, beside, wantsVectors ? basis : undefined, limit);
  return { ...sortedValues(diagonal, scale), basis };
}

/** Leaves the reflections in the upper half. */
function tridiagonalize(
  a: Block,
  scratch: number,
): { diagonal: Float64Array; beside: Float64Array; reflections: Reflections } {
  const { data, at, stride, rows: n } = a;
  const [diagonal, beside] = [new Float64Array(n), new Float64Array(n - 1)];
  const reflections = { vectors: part(a, 0, 1), taus: new Float64Array(n - 1) };
  for (let k = 0; k < n; k++) {
    const corner = at + k * stride + k;
    diagonal[k] = data[corner];
    if (k === n - 1) break;
    beside[k] = makeReflection(reflections, k);
    const tau = reflections.taus[k];
    if (tau !== 0) reflectBothSides(part(a, k + 1, k + 1), corner + 1, tau, scratch);
  }
  return { diagonal, beside, reflections };
}

/**
 * H A H = A - v wᵀ - w vᵀ, where p = tau A v and w = p - (tau / 2)(p · v) v. Each strip of rows is
 * kept only from its square on the diagonal rightwards. The strips count from the bottom, so that
 * those squares stay the same as the matrix shrinks.
 */
function reflectBothSides(a: Block, v: number, tau: number, w: number): void {
  const { data, kernels, at, stride, rows: n } = a;
  for (let end = n; end > 0; end -= STRIP_ROWS) {
    const first = Math.max(0, end - STRIP_ROWS), strip = at + first * stride;
    kernels.dotRows(strip + first, stride, end - first, n - first, v + first, w + first);
    kernels.addCombination(strip + end, stride, end - first, n - end, w + end, v + first, 1);
  }
  scaleValues(data, tau, w, w + n);
  kernels.addScaled(w, v, -tau / 2 * kernels.dot(w, v, n), n);
  for (let end = n; end > 0; end -= STRIP_ROWS) {
    const first = Math.max(0, end - STRIP_ROWS), square = at + first * stride + first;
    kernels.addOuter(square, stride, end - first, n - first, w + first, v + first, -1);
    kernels.addOuter(square, stride, end - first, n - first, v + first, w + first, -1);
  }
}

// Norms, rank and condition.
import { loadBalanced } from "./balancing.ts";
import { checkMatrix, finiteResult } from "./checks.ts";
import { LinalgError } from "./errors.ts";
import { allocateBlocks, unload } from "./kernels/workspace.ts";
import type { Matrix } from "./matrix.ts";
import { lengthOf, scaledCopy } from "./scaling.ts";
import { singularValues } from "./svd.ts";

export interface RankSettings {
  /**
   * A singular value up to this fraction of the largest counts as zero. The default is machine
   * epsilon times the longer side of the matrix.
   */
  readonly tolerance?: number;
}

/** The largest singular value. */
export function twoNorm(matrix: Matrix): number {
  return singularValues(matrix)[0];
}

/** The square root of the sum of the squares of the entries, or of the singular values. */
export function frobeniusNorm(matrix: Matrix): number {
  checkMatrix(matrix);
  return finiteResult(lengthOf(matrix.data));
}

/** The largest singular value over the smallest, or Infinity if that is zero. */
export function conditionNumber(matrix: Matrix): number {
  const values = relativeSingularValues(matrix), smallest = values[values.length - 1];
  return smallest === 0 ? Infinity : values[0] / smallest;
}

/** The condition number once rows and columns are scaled alike, which is what limits a solver. */
export function balancedConditionNumber(matrix: Matrix): number {
  checkMatrix(matrix);
  const [balanced] = allocateBlocks([matrix.rows, matrix.cols]);
  loadBalanced(balanced, matrix);
  return conditionNumber(unload(balanced));
}

export function rank(matrix: Matrix, settings: RankSettings = {}): number {
  return rankOf(relativeSingularValues(matrix), matrix, settings);
}

/** The rank of a matrix that has these sorted singular values. */
export function rankOf(
  values: Float64Array,
  { rows, cols }: Matrix,
  { tolerance = Math.max(rows, cols) * Number.EPSILON }: RankSettings,
): number {
  if (!(tolerance >= 0 && tolerance <= 1)) {
    throw new LinalgError(`The tolerance must be from 0 to 1, not ${tolerance}.`);
  }
  return values.filter((value) => value > tolerance * values[0]).length;
}

/** A multiple of the singular values that neither overflows nor underflows. */
function relativeSingularValues(matrix: Matrix): Float64Array {
  checkMatrix(matrix);
  return singularValues(scaledCopy(matrix).scaled);
}

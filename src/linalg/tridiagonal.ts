// Tridiagonal systems, in time and memory of order n.
import { NEAR_UNDERFLOW } from "./balancing.ts";
import { checkBand, checkMatrix } from "./checks.ts";
import { checkCondition, estimateCondition, type Factored } from "./condition_estimate.ts";
import { ShapeError, SingularMatrixError } from "./errors.ts";
import { type Matrix, transpose, type Vector } from "./matrix.ts";
import {
  columnOf,
  columnsOf,
  inFormOf,
  type InPlace,
  type RightSide,
  type Solution,
} from "./right_side.ts";
import { scaleRows, unitScale } from "./scaling.ts";

/** A matrix by its n diagonal entries, and the n - 1 just below and just above them. */
export interface Tridiagonal {
  readonly below: Vector;
  readonly diagonal: Vector;
  readonly above: Vector;
}

/** Solves T x = b by elimination with partial pivoting, so zeros on the diagonal do no harm. */
export function solveTridiagonal<Given extends RightSide>(
  matrix: Tridiagonal,
  rightSide: Given,
  settings?: InPlace,
): Solution<Given> {
  const { bands, rowScales, colScales } = balance(matrix);
  const n = rowScales.length;
  const columns = columnsOf(rightSide, n);
  const factored = factor(bands);
  checkCondition(factored);
  scaleRows(columns, rowScales);
  const vectors = transpose(columns);
  for (let at = 0; at < vectors.data.length; at += n) {
    factored.solve(vectors.data.subarray(at, at + n));
  }
  const result = transpose(vectors);
  scaleRows(result, colScales);
  return inFormOf(rightSide, result, settings);
}

/** An estimate of the 1-norm condition number, once rows and columns are scaled alike. */
export function tridiagonalCondition(matrix: Tridiagonal): number {
  return estimateCondition(factor(balance(matrix).bands));
}

/** The three diagonals of a dense matrix that has no other entries. */
export function toTridiagonal(matrix: Matrix): Tridiagonal {
  checkBand(matrix, "tridiagonal", 1, 1);
  const { rows: n, data } = matrix;
  const band = (start: number, length: number) =>
    new Float64Array(length).map((_, i) => data[start + i * (n + 1)]);
  return { below: band(n, n - 1), diagonal: band(0, n), above: band(1, n - 1) };
}

/** Entry i of each is in row i, so `left[0]` and the last of `right` are zero. */
type Bands = Record<"left" | "middle" | "right", Float64Array>;

function balance(
  { below, diagonal, above }: Tridiagonal,
): { bands: Bands; rowScales: Float64Array; colScales: Float64Array } {
  const n = diagonal.length;
  checkMatrix(columnOf(diagonal), "The diagonal");
  for (const [side, band] of Object.entries({ below, above })) {
    const subject = `The band ${side} the diagonal`;
    if (band.length !== n - 1) {
      throw new ShapeError(`${subject} has length ${band.length}, but needs ${n - 1}.`);
    }
    if (n > 1) checkMatrix(columnOf(band), subject);
  }
  const [left, middle, right] = [0, 1, 2].map(() => new Float64Array(n));
  left.set(below, 1);
  middle.set(diagonal);
  right.set(above);
  const largest = (a = 0, b = 0, c = 0) => Math.max(Math.abs(a), Math.abs(b), Math.abs(c));
  const inRow = (_: number, i: number) => largest(left[i], middle[i], right[i]);
  const inColumn = (_: number, i: number) => largest(right[i - 1], middle[i], left[i + 1]);
  const colScales = new Float64Array(n).fill(1);
  const balanceColumns = () =>
    middle.map(inColumn).map(unitScale).forEach((scale, i) => {
      colScales[i] *= scale;
      if (i > 0) right[i - 1] *= scale;
      middle[i] *= scale;
      if (i < n - 1) left[i + 1] *= scale;
    });
  const rowSizes = middle.map(inRow);
  const wouldUnderflow = (_: number, i: number) =>
    largest(
      right[i - 1] / rowSizes[i - 1] || 0,
      middle[i] / rowSizes[i],
      left[i + 1] / rowSizes[i + 1] || 0,
    ) < NEAR_UNDERFLOW;
  if (middle.some(wouldUnderflow)) balanceColumns();
  const rowScales = middle.map(inRow).map(unitScale);
  for (const band of [left, middle, right]) rowScales.forEach((scale, i) => band[i] *= scale);
  balanceColumns();
  return { bands: { left, middle, right }, rowScales, colScales };
}

/** Overwrites the bands: `left` with the multipliers, and the others with two diagonals of U. */
function factor({ left, middle, right }: Bands): Factored {
  const n = middle.length;
  const oneNorm = middle.reduce(
    (norm, entry, i) =>
      Math.max(norm, Math.abs(right[i - 1] ?? 0) + Math.abs(entry) + Math.abs(left[i + 1] ?? 0)),
    0,
  );
  // Swapping two rows fills in a second diagonal above.
  const [farRight, isSwapped] = [new Float64Array(n), new Uint8Array(n)];
  for (let i = 0; i < n - 1; i++) {
    if (Math.abs(left[i + 1]) > Math.abs(middle[i])) {
      isSwapped[i] = 1;
      [middle[i], left[i + 1]] = [left[i + 1], middle[i]];
      [right[i], middle[i + 1]] = [middle[i + 1], right[i]];
      [farRight[i], right[i + 1]] = [right[i + 1], 0];
    }
    const multiplier = left[i + 1] /= middle[i];
    middle[i + 1] -= multiplier * right[i];
    right[i + 1] -= multiplier * farRight[i];
  }
  if (middle.includes(0)) throw new SingularMatrixError();

  return {
    size: n,
    oneNorm,
    solve(x) {
      for (let i = 0; i < n - 1; i++) {
        if (isSwapped[i]) [x[i], x[i + 1]] = [x[i + 1], x[i]];
        x[i + 1] -= left[i + 1] * x[i];
      }
      for (let i = n - 1; i >= 0; i--) {
        if (i + 1 < n) x[i] -= right[i] * x[i + 1];
        if (i + 2 < n) x[i] -= farRight[i] * x[i + 2];
        x[i] /= middle[i];
      }
    },
    solveTransposed(x) {
      for (let i = 0; i < n; i++) {
        if (i > 0) x[i] -= right[i - 1] * x[i - 1];
        if (i > 1) x[i] -= farRight[i - 2] * x[i - 2];
        x[i] /= middle[i];
      }
      for (let i = n - 2; i >= 0; i--) {
        x[i] -= left[i + 1] * x[i + 1];
        if (isSwapped[i]) [x[i], x[i + 1]] = [x[i + 1], x[i]];
      }
    },
  };
}

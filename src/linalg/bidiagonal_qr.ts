// The implicit QR iteration of Golub and Kahan, on an upper bidiagonal matrix.
import { hypot, rotateRows } from "./basis.ts";
import { ConvergenceError } from "./errors.ts";
import { type Block, rowOf } from "./kernels/workspace.ts";
import { largestMagnitude, scaleValues } from "./scaling.ts";

export interface Bidiagonal {
  readonly diagonal: Float64Array;
  readonly above: Float64Array;
  /** The left and right vectors, one to a row. Without them only values are found. */
  readonly left?: Block;
  readonly right?: Block;
}

/** Leaves the singular values in `diagonal`, and rotates the bases to the singular vectors. */
export function diagonalizeBidiagonal(matrix: Bidiagonal, maxIterations: number): void {
  const { diagonal: d, above: e, right } = matrix;
  const negligible = Number.EPSILON ** 2 * Math.max(largestMagnitude(d), largestMagnitude(e));
  const isSplitAbove = (row: number): boolean =>
    row === 0 ||
    Math.abs(e[row - 1]) <= Number.EPSILON * (Math.abs(d[row - 1]) + Math.abs(d[row])) + negligible;
  for (let last = d.length - 1, steps = 0; last > 0;) {
    let first = last;
    while (!isSplitAbove(first)) first--;
    if (first > 0) e[first - 1] = 0;
    if (first === last) {
      last--;
      continue;
    }
    let zero = last;
    while (zero >= first && Math.abs(d[zero]) > negligible) zero--;
    if (zero === last) clearColumn(matrix, first, last);
    else if (zero >= first) clearRow(matrix, zero, last);
    else if (++steps > maxIterations) throw new ConvergenceError("The SVD", maxIterations);
    else chaseBulge(matrix, first, last);
  }
  d.forEach((value, k) => {
    if (value < 0 && right) scaleValues(rowOf(right, k), -1);
    d[k] = Math.abs(value);
  });
}

/** With a zero on the diagonal, the entry beside it can be rotated away, which splits the matrix. */
function clearRow({ diagonal: d, above: e, left }: Bidiagonal, row: number, last: number): void {
  let stray = e[row];
  d[row] = e[row] = 0;
  for (let k = row + 1; k <= last && stray !== 0; k++) {
    const length = hypot(d[k], stray), cos = d[k] / length, sin = stray / length;
    d[k] = length;
    rotateRows(left, k, row, cos, sin);
    if (k === last) break;
    stray = -sin * e[k];
    e[k] *= cos;
  }
}

function clearColumn({ diagonal: d, above: e, right }: Bidiagonal, first: number, last: number) {
  let stray = e[last - 1];
  d[last] = e[last - 1] = 0;
  for (let k = last - 1; k >= first && stray !== 0; k--) {
    const length = hypot(d[k], stray), cos = d[k] / length, sin = stray / length;
    d[k] = length;
    rotateRows(right, k, last, cos, sin);
    if (k === first) break;
    stray = -sin * e[k - 1];
    e[k - 1] *= cos;
  }
}

/** One QR step on BᵀB, without forming it, on the rows from `first` to `last`. */
function chaseBulge(
  { diagonal: d, above: e, left, right }: Bidiagonal,
  first: number,
  last: number,
) {
  const shift = cornerSingularValue(d[last - 1], e[last - 1], d[last]);
  let x = (d[first] - shift) * (d[first] + shift), bulge = d[first] * e[first];
  for (let k = first; k < last; k++) {
    let length = hypot(x, bulge);
    let cos = length === 0 ? 1 : x / length, sin = length === 0 ? 0 : bulge / length;
    if (k > first) e[k - 1] = length;
    x = cos * d[k] + sin * e[k];
    e[k] = cos * e[k] - sin * d[k];
    bulge = sin * d[k + 1];
    d[k + 1] *= cos;
    rotateRows(right, k, k + 1, cos, sin);

    d[k] = length = hypot(x, bulge);
    cos = length === 0 ? 1 : x / length;
    sin = length === 0 ? 0 : bulge / length;
    x = cos * e[k] + sin * d[k + 1];
    d[k + 1] = cos * d[k + 1] - sin * e[k];
    if (k + 1 < last) {
      bulge = sin * e[k + 1];
      e[k + 1] *= cos;
    }
    rotateRows(left, k, k + 1, cos, sin);
  }
  e[last - 1] = x;
}

/** Wilkinson's shift: the singular value of [a b; 0 c] whose square is nearer to c². */
function cornerSingularValue(a: number, b: number, c: number): number {
  const [top, bottom] = [Math.abs(a), Math.abs(c)];
  const larger = (hypot(top + bottom, b) + hypot(top - bottom, b)) / 2;
  return hypot(top, b) >= bottom ? top / larger * bottom : larger;
}

// The implicit QR iteration, with Wilkinson's shift, on a symmetric tridiagonal matrix.
//
// The sign of an eigenvector is arbitrary, but it decides which way up a principal component is.
// It follows from the signs of the rotations and the number of steps, so those are chosen to give
// the signs that GRASS gives, as far as rounding allows.
import { hypot, rotateRows } from "./basis.ts";
import { ConvergenceError } from "./errors.ts";
import type { Block } from "./kernels/workspace.ts";

/** An entry beside the diagonal has converged when it is this small beside its eigenvalue. */
const TOLERANCE = 1e-15;
/** Beside a norm near 1, an entry this small splits the matrix wherever it is. */
const NEGLIGIBLE = Number.EPSILON ** 2;

/** Leaves the eigenvalues in `diagonal`, and rotates the basis to the eigenvectors. */
export function diagonalizeTridiagonal(
  diagonal: Float64Array,
  beside: Float64Array,
  basis: Block | undefined,
  maxIterations: number,
): void {
  const isSplitAbove = (row: number): boolean =>
    row === 0 || Math.abs(beside[row - 1]) <= TOLERANCE * Math.abs(diagonal[row]) + NEGLIGIBLE;
  for (let last = diagonal.length - 1, steps = 0; last > 0;) {
    if (isSplitAbove(last)) last--;
    else if (isSplitAbove(last - 1)) {
      diagonalizePair(diagonal, beside, basis, last - 1);
      last -= 2;
    } else {
      if (++steps > maxIterations) throw new ConvergenceError("The QR method", maxIterations);
      let first = last - 2;
      while (first > 0 && Math.abs(beside[first - 1]) > NEGLIGIBLE) first--;
      if (first > 0) beside[first - 1] = 0;
      chaseBulge(diagonal, beside, basis, first, last);
    }
  }
}

/** Solves a 2 x 2 block by one rotation, which puts its larger eigenvalue first. */
function diagonalizePair(d: Float64Array, e: Float64Array, basis: Block | undefined, k: number) {
  const half = (d[k] - d[k + 1]) / 2;
  const reach = Math.abs(half) + hypot(half, e[k]);
  const [x, y] = half >= 0 ? [reach, e[k]] : [Math.abs(e[k]), Math.sign(e[k]) * reach];
  const length = hypot(x, y), spread = e[k] * (e[k] / reach);
  [d[k], d[k + 1]] = [Math.max(d[k], d[k + 1]) + spread, Math.min(d[k], d[k + 1]) - spread];
  rotateRows(basis, k, k + 1, x / length, y / length);
}

/** One QR step on the rows from `first` to `last`. */
function chaseBulge(
  d: Float64Array,
  e: Float64Array,
  basis: Block | undefined,
  first: number,
  last: number,
): void {
  const half = (d[last - 1] - d[last]) / 2, corner = e[last - 1];
  const radius = hypot(half, corner);
  const shift = d[last] - corner * (corner / (half > 0 ? half + radius : half - radius));
  let x = d[first] - shift, bulge = e[first], sin = 1;
  for (let k = first; k < last; k++) {
    // This sign gives the rotations of a QR factorization whose R has a positive diagonal.
    const length = sin < 0 ? -hypot(x, bulge) : hypot(x, bulge);
    const cos = length === 0 ? 1 : x / length;
    sin = length === 0 ? 0 : bulge / length;
    if (k > first) e[k - 1] = length;
    const mixed = sin * (d[k + 1] - d[k]) + 2 * cos * e[k];
    d[k] += sin * mixed;
    d[k + 1] -= sin * mixed;
    x = e[k] = cos * mixed - e[k];
    if (k + 1 < last) {
      bulge = sin * e[k + 1];
      e[k + 1] *= cos;
    }
    rotateRows(basis, k, k + 1, cos, sin);
  }
}

// The equations of one smoothing spline, for any radial basis and any number of dimensions.
import { SwardError } from "../../../base/errors.ts";
import { formatCount } from "../../../base/numbers.ts";
import { factorInPlace } from "../../../linalg/cholesky.ts";
import { NotPositiveDefiniteError } from "../../../linalg/errors.ts";
import { allocateBlocks, type Block, part, rowOf } from "../../../linalg/kernels/workspace.ts";
import { substitute } from "../../../linalg/triangular.ts";

export interface SplineData {
  readonly values: Float64Array;
  readonly smoothing: Float64Array;
  /**
   * The basis between one sample and each from `first` on, valid until the next call. It is 0 at
   * no distance, and grows with it as a variogram does.
   */
  basisRow(sample: number, first: number): Float64Array;
}

/** The spline is `trend` plus the sum of each weight times the basis at its sample's distance. */
export interface SplineFit {
  readonly trend: number;
  readonly weights: Float64Array;
  /** How far the spline passes above each sample. */
  readonly deviations: Float64Array;
}

/** Their matrix takes 800 MB. */
export const MAX_SPLINE_SAMPLES = 10_000;
/** Every workspace is large enough for the SIMD kernels, so no result depends on earlier ones. */
const CAPACITY_STEP = 128;
/** The share of the values' range that rounding may cost. */
const MAX_ROUNDING = 1e-4;

/**
 * Solves (K - S) w + trend = values with weights that sum to 0, where K is the basis and the
 * diagonal S the smoothing. Taking the last sample's row and column from all others removes the
 * trend and leaves a positive definite matrix, which takes half the work of a general one.
 */
export class SplineSystem {
  #room?: Block[];
  #factor!: Block;
  #column!: Block;
  #weights: Float64Array = new Float64Array();

  solve(data: SplineData): SplineFit {
    const { values, smoothing } = data, last = values.length - 1;
    this.#makeRoom(last);
    const toLast = data.basisRow(last, 0).slice();
    for (let i = 0; i < last; i++) {
      const row = rowOf(this.#factor, i);
      reduceRow(row, i, data.basisRow(i, i), toLast, toLast[i] + smoothing[last]);
      row[i] += smoothing[i];
    }
    try {
      factorInPlace(this.#factor);
    } catch (error) {
      throw error instanceof NotPositiveDefiniteError ? tooStiff() : error;
    }
    const solution = this.#solveLower((i) => values[last] - values[i]);
    substitute(this.#factor, this.#column, { half: "upper" });

    const weights = this.#weights = new Float64Array(last + 1);
    let trend = values[last], magnitude = 0, range = 0;
    for (let i = 0; i < last; i++) {
      weights[i] = solution[i];
      weights[last] -= solution[i];
      trend -= solution[i] * toLast[i];
      magnitude += Math.abs(solution[i] * toLast[i]);
      range = Math.max(range, Math.abs(values[i] - values[last]));
    }
    if (!(Number.EPSILON * magnitude <= MAX_ROUNDING * range)) throw tooStiff();
    const deviations = weights.map((weight, i) => smoothing[i] * weight + 0);
    return { trend: trend + deviations[last], weights, deviations };
  }

  /**
   * By how much the last spline would pass above a sample if it were made without it. The inverse
   * matrix's diagonal gives that with no new factorization.
   */
  errorWithout(sample: number): number {
    const isLast = sample === this.#factor.rows;
    const solution = this.#solveLower((i) => Number(isLast || i === sample));
    return this.#weights[sample] / solution.reduce((sum, value) => sum + value * value, 0);
  }

  #solveLower(rightSide: (row: number) => number): Float64Array {
    const { data, at, rows } = this.#column, column = data.subarray(at, at + rows);
    for (let i = 0; i < rows; i++) column[i] = rightSide(i);
    substitute(this.#factor, this.#column, { half: "upper", transposed: true });
    return column;
  }

  #makeRoom(size: number): void {
    if (!this.#room || this.#room[0].rows < size) {
      const capacity = CAPACITY_STEP * Math.ceil((size + 1) / CAPACITY_STEP);
      this.#room = allocateBlocks([capacity, capacity], [capacity, 1]);
    }
    // Rows lie close for the cache's sake, and never a power of two apart.
    const stride = Math.min(this.#room[0].stride, size + 3 & ~3 | 4);
    this.#factor = part({ ...this.#room[0], stride }, 0, 0, size, size);
    this.#column = part(this.#room[1], 0, 0, size);
  }
}

function reduceRow(
  row: Float64Array,
  first: number,
  basis: Float64Array,
  toLast: Float64Array,
  own: number,
): void {
  for (let i = first; i < row.length; i++) row[i] = own + toLast[i] - basis[i - first];
}

export function tooManySamples(): SwardError {
  return new SwardError(
    `A segment would take over ${formatCount(MAX_SPLINE_SAMPLES)} points. ` +
      "Lower segmax= and npmin=, or thin the points.",
  );
}

function tooStiff(): SwardError {
  return new SwardError(
    "The spline cannot be solved: some points are too close together for so little tension and " +
      "smoothing. Raise tension= or smooth=.",
  );
}

// Count, range, mean, variance, skewness and kurtosis, in one pass and in any number of parts.
import { type Cells, nullMarkOf } from "../grid/cells.ts";
import { addSummary, type CellSummary, plainVariance, unlessWrong } from "./summary.ts";

/** How far the plain formula for the variance may stray from the stable one. */
const VARIANCE_TOLERANCE = 1e-6;

/** `Moments` as plain data, as it comes from another thread. */
export interface MomentSums extends CellSummary {
  /** Null cells too. */
  cells: number;
  sumOfSizes: number;
  /** One of the values. Sums about it keep their digits when the spread is small beside the mean. */
  origin: number;
  /** Of the first to fourth powers of the values less the origin. */
  powers: readonly number[];
}

export class Moments implements MomentSums {
  count = 0;
  cells = 0;
  min = Infinity;
  max = -Infinity;
  sum = 0;
  sumOfSizes = 0;
  sumOfSquares = 0;
  origin = NaN;
  powers: number[] = [0, 0, 0, 0];

  /** GRASS rounds the squares of an FCELL volume to single precision, which shows in its digits. */
  constructor(private readonly hasSingleSquares = false) {}

  add(cells: Cells, from = 0, to: number = cells.length): this {
    const nullMark = nullMarkOf(cells);
    for (let i = from; i < to && Number.isNaN(this.origin); i++) {
      if (cells[i] !== nullMark) this.origin = cells[i];
    }
    const { origin, powers } = this;
    let { min, max, sum, sumOfSizes, sumOfSquares: squares } = this;
    let count = 0, first = powers[0], second = powers[1], third = powers[2], fourth = powers[3];
    for (let i = from; i < to; i++) {
      const value = cells[i];
      if (value !== value || value === nullMark) continue;
      count++;
      if (value < min) min = value;
      if (value > max) max = value;
      sum += value;
      sumOfSizes += Math.abs(value);
      squares += value * value;
      const offset = value - origin, squared = offset * offset;
      first += offset;
      second += squared;
      third += squared * offset;
      fourth += squared * squared;
    }
    this.cells += to - from;
    this.count += count;
    this.min = min;
    this.max = max;
    this.sum = sum;
    this.sumOfSizes = sumOfSizes;
    this.sumOfSquares = this.hasSingleSquares
      ? addSingleSquares(this.sumOfSquares, cells, from, to)
      : squares;
    powers[0] = first, powers[1] = second, powers[2] = third, powers[3] = fourth;
    return this;
  }

  merge(other: Readonly<MomentSums>): this {
    this.cells += other.cells;
    if (other.count === 0) return this;
    if (this.count === 0) this.origin = other.origin;
    shifted(other, other.origin - this.origin).forEach((sum, i) => this.powers[i] += sum);
    this.sumOfSizes += other.sumOfSizes;
    addSummary(this, other);
    return this;
  }

  get mean(): number {
    return this.sum / this.count;
  }

  /** Of the population. It has GRASS's digits, unless cancellation has spoilt those. */
  get variance(): number {
    const { count, sum, sumOfSquares, powers: [first, second] } = this;
    const stable = Math.max(0, plainVariance(count, first, second));
    return unlessWrong(plainVariance(count, sum, sumOfSquares), stable, VARIANCE_TOLERANCE);
  }

  /** Of the population; NaN if all values are equal. */
  get skewness(): number {
    const [, second, third] = this.#central;
    return third / second ** 1.5;
  }

  /** In excess of the normal distribution's 3. */
  get kurtosis(): number {
    const [, second, , fourth] = this.#central;
    return fourth / (second * second) - 3;
  }

  get #central(): number[] {
    return shifted(this, -this.powers[0] / this.count).map((sum) => sum / this.count);
  }
}

/** The sums of powers when `by` is added to each value, by the binomial theorem. */
function shifted({ count, powers: [s1, s2, s3, s4] }: Readonly<MomentSums>, by: number): number[] {
  return [
    s1 + by * count,
    s2 + by * (2 * s1 + by * count),
    s3 + by * (3 * s2 + by * (3 * s1 + by * count)),
    s4 + by * (4 * s3 + by * (6 * s2 + by * (4 * s1 + by * count))),
  ];
}

function addSingleSquares(sum: number, cells: Cells, from: number, to: number): number {
  for (let i = from; i < to; i++) {
    if (cells[i] === cells[i]) sum += Math.fround(cells[i] * cells[i]);
  }
  return sum;
}

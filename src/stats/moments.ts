import { nullMarkOf } from "../engine/cell_scan.ts";
import type { Cells } from "../grid/cells.ts";

/** How far the plain formula for the variance may stray from the stable one. */
const VARIANCE_TOLERANCE = 1e-6;

/** Running sums of the cells of one zone. */
export class Moments {
  count = 0;
  cells = 0;
  min = Infinity;
  max = -Infinity;
  sum = 0;
  sumOfSizes = 0;
  sumOfSquares = 0;
  /** Sums about the first value, which keep their digits when the spread is small beside the mean. */
  #origin = NaN;
  #sumAbout = 0;
  #squaresAbout = 0;

  /** GRASS rounds the squares of an FCELL volume to single precision, which shows in its digits. */
  constructor(private readonly hasSingleSquares = false) {}

  add(cells: Cells, from: number, to: number): void {
    const nullMark = nullMarkOf(cells);
    for (let i = from; i < to && Number.isNaN(this.#origin); i++) {
      if (cells[i] !== nullMark) this.#origin = cells[i];
    }
    const origin = this.#origin;
    let { min, max, sum, sumOfSizes } = this;
    let squares = this.sumOfSquares, sumAbout = this.#sumAbout, squaresAbout = this.#squaresAbout;
    let count = 0;
    for (let i = from; i < to; i++) {
      const value = cells[i];
      if (value !== value || value === nullMark) continue;
      count++;
      if (value < min) min = value;
      if (value > max) max = value;
      sum += value;
      sumOfSizes += Math.abs(value);
      squares += value * value;
      sumAbout += value - origin;
      squaresAbout += (value - origin) * (value - origin);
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
    this.#sumAbout = sumAbout;
    this.#squaresAbout = squaresAbout;
  }

  /** Of the population. It has GRASS's digits, unless cancellation has spoilt those. */
  get variance(): number {
    const { count, sum } = this;
    const plain = (this.sumOfSquares - sum * sum / count) / count;
    const stable = Math.max(0, (this.#squaresAbout - this.#sumAbout ** 2 / count) / count);
    return Math.abs(plain - stable) <= VARIANCE_TOLERANCE * stable ? plain : stable;
  }
}

function addSingleSquares(sum: number, cells: Cells, from: number, to: number): number {
  for (let i = from; i < to; i++) {
    if (cells[i] === cells[i]) sum += Math.fround(cells[i] * cells[i]);
  }
  return sum;
}

// The count, range and plain sums of some values, which is what GRASS stores with a map.
import type { FloatCells } from "../grid/cells.ts";

/** What is known of the cells that are not null. With none, `min` is Infinity. */
export interface CellSummary {
  count: number;
  min: number;
  max: number;
  sum: number;
  sumOfSquares: number;
}

export function emptySummary(): CellSummary {
  return { count: 0, min: Infinity, max: -Infinity, sum: 0, sumOfSquares: 0 };
}

/** NaN is null. */
export function summarize(cells: FloatCells): CellSummary {
  let count = 0, min = Infinity, max = -Infinity, sum = 0, sumOfSquares = 0;
  for (let i = 0; i < cells.length; i++) {
    const value = cells[i];
    if (value !== value) continue;
    if (value < min) min = value;
    if (value > max) max = value;
    count++;
    sum += value;
    sumOfSquares += value * value;
  }
  return { count, min, max, sum, sumOfSquares };
}

export function addSummary(total: CellSummary, part: Readonly<CellSummary>): CellSummary {
  total.count += part.count;
  total.min = Math.min(total.min, part.min);
  total.max = Math.max(total.max, part.max);
  total.sum += part.sum;
  total.sumOfSquares += part.sumOfSquares;
  return total;
}

/** Of the population, by GRASS's formula, which loses its digits when the spread is small beside the mean. */
export function plainVariance(count: number, sum: number, sumOfSquares: number): number {
  return (sumOfSquares - sum * sum / count) / count;
}

/** GRASS's result is kept, to the last bit, as long as it is near the accurate one. */
export function unlessWrong(asInGrass: number, accurate: number, tolerance: number): number {
  return Math.abs(asInGrass - accurate) <= tolerance * Math.abs(accurate) ? asInGrass : accurate;
}

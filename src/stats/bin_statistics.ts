// Statistics of the points in each cell.
import type { CellType } from "../grid/cells.ts";
import { percentile, trimmedMean } from "./order_statistics.ts";
import { plainVariance, unlessWrong } from "./summary.ts";

export const METHODS = {
  n: "number of points",
  min: "least value",
  max: "greatest value",
  range: "greatest less least",
  sum: "sum; 0 where there are no points",
  mean: "mean",
  stddev: "standard deviation, of the population",
  variance: "variance, of the population",
  coeff_var: "standard deviation in percent of the mean",
  median: "median",
  percentile: "the percentile in pth=",
  skewness: "skewness",
  trimmean: "mean without the trim= percent lowest and highest",
} as const;

export type BinMethod = keyof typeof METHODS;

export interface Statistic {
  readonly method: BinMethod;
  readonly type: CellType;
  /** `pth=` or `trim=`. */
  readonly percent: number;
}

/** GRASS takes a smaller variance to be none. */
const MIN_VARIANCE = 1e-15;

export function needsAllValues(method: BinMethod): boolean {
  return ["median", "percentile", "skewness", "trimmean"].includes(method);
}

/** GRASS keeps its running sums in the map's own type, and is right if within about its precision. */
const TOLERANCES = { CELL: 1e-9, FCELL: 5e-7, DCELL: 1e-9 } as const;

/** The methods that need only a few numbers for each cell. */
export class RunningStatistic {
  /** For each cell in turn: the count, then what `add` keeps for the method. */
  readonly #state: Float64Array;
  readonly #width: number;

  static widthOf(method: BinMethod): number {
    return method === "n" ? 1 : ["stddev", "variance", "coeff_var"].includes(method) ? 6 : 3;
  }

  constructor(private readonly statistic: Statistic, cellCount: number) {
    this.#width = RunningStatistic.widthOf(statistic.method);
    this.#state = new Float64Array(cellCount * this.#width);
  }

  clear(): void {
    this.#state.fill(0);
  }

  add(cells: Uint32Array, values: Float64Array, firstCell: number): void {
    const state = this.#state, width = this.#width, { method, type } = this.statistic;
    const isExtreme = method === "min" || method === "max" || method === "range";
    const isFloat = type === "FCELL";
    for (let i = 0; i < cells.length; i++) {
      const at = (cells[i] - firstCell) * width, value = values[i];
      if (at < 0 || at >= state.length) continue;
      const isFirst = state[at]++ === 0;
      if (width === 1) continue;
      if (isExtreme) {
        if (isFirst || value < state[at + 1]) state[at + 1] = value;
        if (isFirst || value > state[at + 2]) state[at + 2] = value;
        continue;
      }
      state[at + 1] += value;
      state[at + 2] = isFloat ? Math.fround(state[at + 2] + value) : state[at + 1];
      if (width === 3) continue;
      const squares = state[at + 3] + value * value;
      state[at + 3] = isFloat ? Math.fround(squares) : squares;
      // Welford's running mean and sum of squared deviations, which do not cancel.
      const step = value - state[at + 4];
      state[at + 4] += step / state[at];
      state[at + 5] += step * (value - state[at + 4]);
    }
  }

  results(into: Float64Array): void {
    const state = this.#state, width = this.#width, { method } = this.statistic;
    const empty = method === "n" || method === "sum" ? 0 : Number.NaN;
    for (let i = 0, at = 0; i < into.length; i++, at += width) {
      into[i] = state[at] === 0 ? empty : this.#resultAt(at);
    }
  }

  #resultAt(at: number): number {
    const state = this.#state, n = state[at], { method, type } = this.statistic;
    switch (method) {
      case "n":
        return n;
      case "min":
        return state[at + 1];
      case "max":
        return state[at + 2];
      case "range":
        return asStored(state[at + 2], type) - asStored(state[at + 1], type);
      case "sum":
        return unlessWrong(state[at + 2], state[at + 1], TOLERANCES[type]);
      case "mean":
        return unlessWrong(state[at + 2], state[at + 1], TOLERANCES[type]) / n;
    }
    const sum = state[at + 2];
    const variance = plainVariance(n, sum, state[at + 3]);
    return unlessWrong(
      spread(method, variance < MIN_VARIANCE ? 0 : variance, sum / n),
      spread(method, state[at + 5] / n, state[at + 1] / n),
      TOLERANCES[type],
    );
  }
}

function spread(method: BinMethod, variance: number, mean: number): number {
  if (method === "variance") return variance;
  return method === "stddev" ? Math.sqrt(variance) : 100 * Math.sqrt(variance) / mean;
}

function asStored(value: number, type: CellType): number {
  return type === "CELL" ? Math.trunc(value) : type === "FCELL" ? Math.fround(value) : value;
}

/** One of the methods that need all values, which are `sorted[from..to)` and at least one. */
export function orderStatistic(
  { method, percent, type }: Statistic,
  sorted: Float64Array,
  from: number,
  to: number,
): number {
  if (method === "skewness") return skewness(sorted, from, to, type);
  if (method === "trimmean") return trimmedMean(percent, sorted, from, to);
  return percentile(method === "median" ? 50 : percent, sorted, from, to);
}

/** GRASS's: the third moment is a sample's, and the variance the population's. */
function skewness(sorted: Float64Array, from: number, to: number, type: CellType): number {
  if (sorted[from] === sorted[to - 1]) return 0;
  const [n, mean] = [to - from, trimmedMean(0, sorted, from, to)];
  let [sum, squares, second, third] = [0, 0, 0, 0];
  for (let i = from; i < to; i++) {
    const deviation = sorted[i] - mean;
    sum += sorted[i];
    squares += sorted[i] * sorted[i];
    second += deviation * deviation;
    third += deviation ** 3;
  }
  const withVariance = (variance: number): number => third / ((n - 1) * Math.sqrt(variance) ** 3);
  return unlessWrong(
    withVariance(plainVariance(n, sum, squares)),
    withVariance(second / n),
    TOLERANCES[type],
  );
}

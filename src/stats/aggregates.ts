// The aggregates of windows, series, coarse cells and zones. Those that need a few numbers for each
// sample come from `Accumulators`, and those that need its values in order from `Sample`.

export const RUNNING_METHODS = {
  average: "Mean",
  count: "Number of values, or the sum of their weights",
  minimum: "Least value",
  maximum: "Greatest value",
  range: "Greatest less least",
  sum: "Sum",
  variance: "Variance, of the population",
  stddev: "Standard deviation, of the population",
  skewness: "Skewness",
  kurtosis: "Kurtosis, in excess of 3",
  min_raster: "Place of the first least value, from 0",
  max_raster: "Place of the first greatest value, from 0",
  slope: "Slope of the line through the values, by their places",
  offset: "Value of that line at place 0",
  detcoeff: "Coefficient of determination of that line",
  tvalue: "Size of the t statistic of its slope",
} as const;

export const ORDER_METHODS = {
  median: "Middle value",
  mode: "Commonest value; the least, if several are",
  diversity: "Number of different values",
  quart1: "First quartile",
  quart3: "Third quartile",
  perc90: "90th percentile",
  quantile: "The quantile in quantile=",
} as const;

export type RunningMethod = keyof typeof RUNNING_METHODS;
export type OrderMethod = keyof typeof ORDER_METHODS;
export type Method = RunningMethod | OrderMethod;

export interface Aggregate<Name extends string = Method> {
  readonly method: Name;
  /** From 0 to 1, for the median and the other quantiles. */
  readonly fraction?: number;
}

const FRACTIONS: Readonly<Record<string, number>> = {
  quart1: 0.25,
  median: 0.5,
  quart3: 0.75,
  perc90: 0.9,
};

export function aggregateOf<Name extends string>(method: Name, quantile?: number): Aggregate<Name> {
  return { method, fraction: method === "quantile" ? quantile : FRACTIONS[method] };
}

export function isRunning(method: string): method is RunningMethod {
  return Object.hasOwn(RUNNING_METHODS, method);
}

/** Whether a weight counts for more than that its value is there. */
export function takesWeights(method: string): boolean {
  return !/^(min|max|range|diversity|interspersion)/.test(method);
}

/** Whether all weights but zeros are the same, so that quantiles are those without weights. */
export function areEven(weights: readonly number[] | Float64Array): boolean {
  const first = weights.find((weight) => weight !== 0);
  return weights.every((weight) => weight === 0 || weight === first);
}

/** Where a quantile lies among sorted values, from 0: definition 7 of Hyndman and Fan (1996). */
export function rankOfQuantile(fraction: number, count: number): number {
  return fraction * (count - 1);
}

/** The value at a rank, from those at the whole ranks below and above it. */
export function valueAtRank(rank: number, below: number, above: number): number {
  if (below === above) return below;
  const whole = Math.floor(rank);
  return below * (whole + 1 - rank) + above * (rank - whole);
}

// What v.db.univar and db.univar share.
import { numericColumn } from "../../src/analysis/vector/column_values.ts";
import { SwardError } from "../../src/base/errors.ts";
import { NumberList } from "../../src/base/lists.ts";
import { formatGeneral } from "../../src/base/numbers.ts";
import type { Context } from "../../src/interface/context.ts";
import type { OptionSpecs } from "../../src/interface/declaration.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { ordinal } from "../../src/reports/raster/univariate_report.ts";
import { Moments } from "../../src/stats/moments.ts";
import { median, sortPresent } from "../../src/stats/order_statistics.ts";
import type { Table } from "../../src/store/table/table.ts";

export const columnOptions = {
  where: standard.where,
  percentile: {
    summary: "Percentiles to give with -e",
    type: "number",
    range: [0, 100],
    multiple: true,
    default: "90",
  },
  format: { ...standard.format, values: ["plain", "shell", "json"] },
} as const satisfies OptionSpecs;

export const columnFlags = {
  e: "Also give quartiles and percentiles",
  g: "Print as key=value",
} as const;

export const COLUMN_NOTES = [
  "Each row counts once, and NULL is left out. The variance is that of a population. A quartile " +
  "or percentile is the value whose rank is nearest, and the even one of two.",
];

interface Arguments {
  readonly options: {
    column: string;
    where?: string;
    percentile: readonly number[];
    format?: string;
  };
  readonly flags: { e: boolean; g: boolean };
}

const LABELS = {
  n: "Number of values",
  min: "Minimum",
  max: "Maximum",
  range: "Range",
  mean: "Mean",
  mean_abs: "Arithmetic mean of absolute values",
  variance: "Variance",
  stddev: "Standard deviation",
  coeff_var: "Coefficient of variation",
  sum: "Sum",
  first_quartile: "1st Quartile",
  median: "Median",
  third_quartile: "3rd Quartile",
} as const;

type Figure = keyof typeof LABELS;
type Quartile = "first_quartile" | "median" | "third_quartile";

export interface ColumnStatistics
  extends Record<Exclude<Figure, Quartile>, number>, Partial<Record<Quartile, number>> {
  readonly percentiles?: readonly number[];
  readonly percentile_values?: readonly number[];
}

export async function columnStatistics(
  table: Table,
  { options, flags }: Arguments,
  { work }: Context,
): Promise<ColumnStatistics> {
  const { term, numberOf } = numericColumn(table, options.column);
  const list = new NumberList<Float64Array>(Float64Array, 64, true);
  for (const [value] of table.select([term], options.where)) {
    list.push(numberOf(value));
    if (list.length % 4096 === 0) await work.checkpoint();
  }
  const values = list.view();
  const { count: n, min, max, mean, sum, sumOfSizes, variance } = new Moments().add(values);
  if (n === 0) {
    throw new SwardError(
      `Column "${options.column}" has no value${options.where ? " in the chosen rows" : ""}.`,
    );
  }
  const stddev = Math.sqrt(variance), coeff_var = stddev && stddev / Math.abs(mean);
  const plain = {
    n,
    min,
    max,
    range: max - min,
    mean,
    mean_abs: sumOfSizes / n,
    variance,
    stddev,
    coeff_var,
    sum,
  };
  if (!flags.e) return plain;
  sortPresent(values);
  const at = (percent: number): number => {
    const place = n * percent / 100,
      rank = place % 1 === 0.5 ? 2 * Math.round(place / 2) : Math.round(place);
    return values[Math.max(1, rank) - 1];
  };
  return {
    ...{ ...plain, first_quartile: at(25), median: median(values, 0, n), third_quartile: at(75) },
    ...{ percentiles: options.percentile, percentile_values: options.percentile.map(at) },
  };
}

export function* columnLines(
  result: ColumnStatistics,
  { options, flags }: Arguments,
): Generator<string> {
  const isShell = flags.g || options.format === "shell";
  const line = (key: string, label: string, value: number): string =>
    `${isShell ? `${key}=` : `${label}: `}${formatGeneral(value, 15)}`;
  for (const [key, label] of Object.entries(LABELS)) {
    const value = result[key as Figure], parity = result.n % 2 ? "odd" : "even";
    if (value !== undefined) {
      yield line(key, key === "median" ? `${label} (${parity} N)` : label, value);
    }
  }
  for (const [i, percent] of result.percentiles?.entries() ?? []) {
    const label = `${Number.isInteger(percent) ? ordinal(percent) : percent} Percentile`;
    yield line(`percentile_${percent}`.replace(".", "_"), label, result.percentile_values![i]);
  }
}

// The three layouts of r.univar and r3.univar.
import {
  emptyStatistics,
  type Statistics,
  type UnivariateResult,
  type ZoneStatistics,
} from "../../analysis/raster/statistics/univariate.ts";
import { assignment } from "../../base/assignments.ts";
import { formatGeneral } from "../../base/numbers.ts";
import type { FormulaGuard } from "../../formats/delimited/formula_guard.ts";

export type UnivariateLayout = "plain" | "shell" | "table";

/** Zones with no cell are listed too, as in GRASS, unless they would bury the others. */
const MAX_EMPTY_ZONES = 100_000;

/** Adds the zones from `first` to `last` that have no cell. */
export function withEmptyZones(
  zones: readonly ZoneStatistics[],
  [first, last]: readonly [number, number],
  labelOf: (zone: number) => string,
  percentiles?: readonly number[],
): readonly ZoneStatistics[] {
  if (!(last - first - zones.length < MAX_EMPTY_ZONES)) return zones;
  const present = new Set(zones.map(({ zone }) => zone));
  const all = [...zones];
  for (let zone = first; zone <= last; zone++) {
    if (present.has(zone)) continue;
    all.push({ zone, zone_label: labelOf(zone), ...emptyStatistics(percentiles) });
  }
  return all.sort((a, b) => a.zone - b.zone);
}

/** With `guard`, a table is CSV. */
export function* univariateLines(
  result: UnivariateResult,
  layout: UnivariateLayout,
  separator: string,
  percentiles?: readonly number[],
  guard?: FormulaGuard,
): Generator<string> {
  const { zones } = result;
  if (layout === "table") {
    const heads = tableColumns(emptyStatistics(percentiles)).map(([head]) => head);
    const cellsOf = (figures: Statistics): string[] => tableColumns(figures).map(([, it]) => it);
    yield [...zones ? ["zone", "label"] : [], ...heads].join(separator);
    if (!zones) yield cellsOf(result).join(separator);
    for (const zone of zones ?? []) {
      if (!zone.cells) continue;
      const label = guard?.field(zone.zone_label, separator) ?? zone.zone_label;
      yield [zone.zone, label, ...cellsOf(zone)].join(separator);
    }
    return;
  }
  const linesOf = layout === "shell" ? shellLines : plainLines;
  if (!zones) yield* linesOf(result);
  for (const figures of zones ?? []) {
    const { zone, zone_label: label } = figures;
    // GRASS prints the bare label after the semicolon, where a shell would run it.
    yield layout === "shell"
      ? `zone=${zone};${label && assignment("label", label)}`
      : `\nzone ${zone} ${label}\n`;
    yield* linesOf(figures);
  }
}

function text(value: number | null | undefined, digits = 6): string {
  return typeof value === "number" ? formatGeneral(value, digits) : "-nan";
}

const FIGURES = [
  ["min", "minimum"],
  ["max", "maximum"],
  ["range", "range"],
  ["mean", "mean"],
  ["mean_of_abs", "mean of absolute values"],
  ["stddev", "standard deviation"],
  ["variance", "variance"],
] as const;
const SHELL_KEYS = [...FIGURES.map(([key]) => key), "coeff_var", "sum"] as const;

function* plainLines(figures: Statistics): Generator<string> {
  yield `total null and non-null cells: ${figures.cells}`;
  yield `total null cells: ${figures.null_cells}`;
  yield* ["", "Of the non-null cells:", "----------------------", `n: ${figures.n}`];
  for (const [key, name] of FIGURES) yield `${name}: ${text(figures[key])}`;
  yield `variation coefficient: ${text(figures.coeff_var)} %`;
  yield `sum: ${text(figures.sum, 15)}`;
  if (!figures.percentiles) return;
  yield `1st quartile: ${text(figures.first_quartile)}`;
  yield `median (${figures.n % 2 ? "odd" : "even"} number of cells): ${text(figures.median)}`;
  yield `3rd quartile: ${text(figures.third_quartile)}`;
  for (const { percentile, value } of figures.percentiles) {
    yield `${ordinal(percentile)} percentile: ${text(value)}`;
  }
}

export function ordinal(number: number): string {
  if (!Number.isInteger(number)) return text(number, 15);
  const isTeen = number > 10 && number < 20;
  return number + (!isTeen && ["th", "st", "nd", "rd"][number % 10] || "th");
}

function shellLines(figures: Statistics): string[] {
  return [
    ...(["n", "null_cells", "cells"] as const).map((key) => [key, figures[key]]),
    ...SHELL_KEYS.map((key) => [key, text(figures[key], 15)]),
    ...quantileColumns(figures, "quartile", "percentile"),
  ].map(([key, value]) => assignment(`${key}`, value));
}

function tableColumns(figures: Statistics): string[][] {
  return [
    ["non_null_cells", `${figures.n}`],
    ["null_cells", `${figures.null_cells}`],
    ...[...SHELL_KEYS, "sum_abs" as const].map((key) => [key, text(figures[key], 15)]),
    ...quantileColumns(figures, "quart", "perc"),
  ];
}

function quantileColumns(figures: Statistics, quartile: string, prefix: string): string[][] {
  if (!figures.percentiles) return [];
  return [
    [`first_${quartile}`, text(figures.first_quartile)],
    ["median", text(figures.median)],
    [`third_${quartile}`, text(figures.third_quartile)],
    ...figures.percentiles.map(({ percentile, value }) => [
      `${prefix}_${text(percentile, 15).replace(".", "_")}`,
      text(value),
    ]),
  ];
}

// What r.univar and r3.univar share.
import {
  univariate,
  type UnivariateResult,
} from "../../src/analysis/raster/statistics/univariate.ts";
import { printCsv } from "../../src/formats/delimited/formula_guard.ts";
import type { Arguments } from "../../src/interface/command.ts";
import type { Context } from "../../src/interface/context.ts";
import type { OptionSpecs } from "../../src/interface/declaration.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import { univariateLines, withEmptyZones } from "../../src/reports/raster/univariate_report.ts";
import type { Scan } from "../../src/stats/scan.ts";
import { labelLookup, type Labels } from "../../src/store/raster/labels.ts";
import { quantizer } from "../../src/store/raster/quantization.ts";
import type { MapRange } from "../../src/store/raster/value_range.ts";

export const univariateOptions = {
  output: standard.fileOutput,
  percentile: {
    summary: "Percentiles to find with -e",
    type: "number",
    multiple: true,
    range: [0, 100],
    default: 90,
  },
  separator: { ...standard.separator, default: "pipe" },
  format: { ...standard.format, values: ["plain", "shell", "csv", "json"] },
  nprocs: standard.nprocs,
} as const satisfies OptionSpecs;

export const univariateFlags = {
  g: "Print as name=value",
  e: "Find the median, the quartiles and the percentiles too",
  t: "Print a table",
} as const;

export const UNIVARIATE_NOTE =
  "The variance is that of the population. Quartiles and percentiles are values that occur in " +
  "the map, found exactly in a few passes over it, with no more memory for a larger map.";

type UnivariateArguments = Arguments<typeof univariateOptions, typeof univariateFlags>;

export async function runUnivariate(
  scan: Scan,
  zoneMap: { labels(): Labels; range(): MapRange | undefined } | undefined,
  args: UnivariateArguments,
  context: Context,
  hasSingleSquares = false,
): Promise<UnivariateResult> {
  const percentiles = percentilesOf(args);
  const zoneLabel = zoneMap && labelLookup(zoneMap.labels());
  let result = await univariate(scan, { percentiles, zoneLabel, hasSingleSquares });
  const range = zoneMap?.range();
  if (result.zones && zoneLabel && range) {
    const round = quantizer("round");
    const ends = [round(range.min), round(range.max)] as const;
    result = { ...result, zones: withEmptyZones(result.zones, ends, zoneLabel, percentiles) };
  }
  const { format, output, separator } = args.options;
  if (format === "csv") {
    const between = separator === "pipe" ? "," : separatorText(separator);
    printCsv(
      context,
      output,
      (guard) => univariateLines(result, "table", between, percentiles, guard),
    );
  }
  return result;
}

export function printUnivariate(
  result: UnivariateResult,
  args: UnivariateArguments,
): Iterable<string> {
  const { options: { format, separator }, flags } = args;
  if (format === "csv") return [];
  const isShell = flags.g || format === "shell";
  return univariateLines(
    result,
    flags.t ? "table" : isShell ? "shell" : "plain",
    separatorText(separator),
    percentilesOf(args),
  );
}

export function univariateJson(result: UnivariateResult): unknown {
  return result.zones?.filter(({ cells }) => cells > 0) ?? result;
}

function percentilesOf({ options, flags }: UnivariateArguments): readonly number[] | undefined {
  return flags.e ? options.percentile : undefined;
}

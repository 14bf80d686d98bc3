import { runSeries } from "../../src/analysis/raster/series/series.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted, parseNumber } from "../../src/base/numbers.ts";
import { parseWeightedMaps } from "../../src/formats/rules/weight_files.ts";
import type { CellType } from "../../src/grid/cells.ts";
import { gridOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { takesWeights } from "../../src/stats/aggregates.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import {
  aggregatesOf,
  methodValues,
  quantileOption,
  warnIfAllNull,
  writersFor,
} from "../_shared/aggregate_options.ts";

export default defineCommand({
  name: "r.series",
  summary: "Gives each cell a statistic of its values in a series of rasters.",
  keywords: ["raster", "aggregation", "series", "stack", "trend"],
  notes: [
    "Nulls are left out. A map's place in the series counts from 0, and a trend takes the maps " +
    "to be evenly spaced, so put a null map where one is missing. There may be thousands of maps.",
    "A weight of 2 counts a map twice. The extremes, their places, the range and the diversity " +
    "take no weights. Quantiles lie between values, as in R and NumPy; with uneven weights, a " +
    "quantile is the first value at which the weights add up to its share.",
  ],
  options: {
    input: { ...standard.rasterInputs, required: false },
    file: {
      ...standard.fileInput,
      required: false,
      summary: "File with a map on each line, as name or name|weight",
    },
    output: { ...standard.rasterOutput, multiple: true, summary: "A map to write for each method" },
    method: {
      summary: "Statistics of each cell's values",
      required: true,
      multiple: true,
      values: {
        ...methodValues("average", "count", "median", "mode", "minimum", "min_raster", "maximum"),
        ...methodValues("max_raster", "stddev", "range", "sum", "variance", "diversity", "slope"),
        ...methodValues("offset", "detcoeff", "tvalue", "quart1", "quart3", "perc90", "quantile"),
        ...methodValues("skewness", "kurtosis"),
      },
    },
    quantile: { ...quantileOption, multiple: true },
    weights: {
      summary: "A weight for each map of input=",
      type: "number",
      multiple: true,
      range: [0, Infinity],
    },
    range: {
      summary: "Values outside this are null; an end may be -inf or inf",
      tuple: ["lo", "hi"],
    },
    nprocs: { ...standard.nprocs, isNew: false },
    memory: standard.memory,
  },
  flags: {
    n: "Make a cell null if it is null in any map",
    z: { summary: "Do not keep files open", noEffect: "only a few hundred are ever open" },
  },
  rules: [oneRequired("input", "file"), exclusive("input", "file"), exclusive("file", "weights")],
  traits: { reach: 0 },
  examples: [{
    summary: "The mean and the trend of three years",
    line: "r.series input=rain2021,rain2022,rain2023 output=mean,trend method=average,slope",
  }],

  async run({ options, flags }, { store, files, log, work, region }) {
    const aggregates = aggregatesOf(options, log);
    const range = options.range && rangeOf(options.range);
    const listed = options.input
      ? undefined
      : parseWeightedMaps(await files.readText(options.file!), options.file!);
    const names = options.input ?? listed!.map(({ name }) => name);
    const weights = options.weights ?? names.map((_, i) => listed?.[i].weight ?? 1);
    if (weights.length !== names.length) {
      throw new SwardError(
        `input= has ${counted(names.length, "map")} and weights= has ` +
          `${counted(weights.length, "weight")}. Give one weight for each map.`,
      );
    }
    const isWeighted = weights.some((weight) => weight !== 1);
    const plain = options.method.filter((method) => !takesWeights(method));
    if (isWeighted && plain.length) log.warn(`method=${plain.join()} takes no weights.`);

    const inputs = names.map((name) => openRaster(store, name).view(region));
    const ownType = inputs.every(({ type }) => type === inputs[0].type) ? inputs[0].type : "DCELL";
    const types = options.method.map((method): CellType => {
      if (["minimum", "maximum", "range", "mode"].includes(method)) return ownType;
      if (method === "count") return isWeighted ? "DCELL" : "CELL";
      return ["min_raster", "max_raster", "diversity"].includes(method) ? "CELL" : "DCELL";
    });
    const outputs = writersFor(store, options.output, gridOf(region), types);
    await runSeries(work, inputs, outputs, { aggregates, weights, range, spreadsNulls: flags.n });
    for (const output of outputs) output.finish();
    warnIfAllNull(log, outputs, names[0]);
  },
});

function rangeOf(ends: readonly string[]): [number, number] {
  const [low, high] = ends.map((text) =>
    /^[-+]?inf(inity)?$/i.test(text) ? (text[0] === "-" ? -Infinity : Infinity) : parseNumber(text)
  );
  if (low !== undefined && high !== undefined && low <= high) return [low, high];
  throw new SwardError(`range= takes two numbers, the lower first, not "${ends.join()}".`);
}

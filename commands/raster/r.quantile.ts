import { quantilesOfScan } from "../../src/analysis/raster/statistics/quantiles.ts";
import { SwardError } from "../../src/base/errors.ts";
import { formatFixed } from "../../src/base/numbers.ts";
import { scanOf } from "../../src/engine/cell_scan.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";

export interface Quantiles {
  /** In rising order. */
  readonly quantiles: readonly { percentile: number; value: number }[];
  /** Of the whole map, whatever the region and the mask. */
  readonly min: number;
  readonly max: number;
}

export default defineCommand({
  name: "r.quantile",
  summary: "Prints the quantiles of a raster, or rules that cut it into classes of equal size.",
  keywords: ["raster", "statistics", "percentile", "quantile", "median"],
  notes: [
    "Quantiles are exact, and lie between values as in R and NumPy. A line is a number from 0, " +
    "the percentile and its value. The rules of -r start and end at the range of the whole map.",
  ],
  options: {
    input: standard.rasterInput,
    quantiles: {
      summary: "Number of equal parts, unless percentiles= is given",
      type: "integer",
      default: 4,
      range: [1, 1_000_000],
    },
    percentiles: {
      summary: "Percentiles to find",
      type: "number",
      multiple: true,
      range: [0, 100],
    },
    bins: {
      summary: "Number of bins",
      type: "integer",
      default: 1_000_000,
      noEffect: "the result is exact with any number",
    },
    file: standard.fileOutput,
    format: { ...standard.format, values: ["plain", "json"] },
    nprocs: standard.nprocs,
  },
  flags: { r: "Print rules for r.recode, with a class between each two quantiles" },
  printsTo: "file",
  examples: [{
    summary: "Three percentiles",
    line: "r.quantile elevation.dem percentiles=5,50,95",
  }],

  async run({ options }, { store, work, region }): Promise<Quantiles> {
    const map = openRaster(store, options.input), parts = options.quantiles;
    const asked = options.percentiles?.toSorted((a, b) => a - b);
    const fractions = asked?.map((percentile) => percentile / 100) ??
      Array.from({ length: parts - 1 }, (_, i) => (i + 1) / parts);
    const values = await quantilesOfScan(scanOf(work, [map.view(region)]), fractions);
    const range = map.range();
    if (!values || !range) {
      throw new SwardError(
        `Every cell of "${options.input}" is null here, so it has no quantiles. ` +
          `If the region misses the map: g.region raster=${options.input}`,
      );
    }
    const percentiles = asked ?? fractions.map((fraction) => 100 * fraction);
    const quantiles = percentiles.map((percentile, i) => ({ percentile, value: values[i] }));
    return { quantiles, min: range.min, max: range.max };
  },

  print({ quantiles, min, max }, { flags }) {
    const text = (value: number): string => formatFixed(value, 6);
    if (!flags.r) return quantiles.map((it, i) => `${i}:${text(it.percentile)}:${text(it.value)}`);
    const bounds = [min, ...quantiles.map(({ value }) => value), max].map(text);
    return bounds.slice(1).map((high, i) => `${bounds[i]}:${high}:${i + 1}`);
  },
});

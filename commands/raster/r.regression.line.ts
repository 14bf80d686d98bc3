import { constantMaps, momentsOf } from "../../src/analysis/imagery/covariance.ts";
import { openStack } from "../../src/analysis/imagery/stack.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { formatStatistic } from "../../src/reports/statistic_text.ts";
import { regressionLine } from "../../src/stats/comoments.ts";

/** Each figure's name in the result, its name in text, and its caption. */
const FIGURES = [
  ["a", "a", "Offset"],
  ["b", "b", "Gain"],
  ["R", "R", "sumXY - sumX*sumY/N"],
  ["N", "N", "Number of elements"],
  ["F", "F", "F-test significance"],
  ["x_mean", "meanX", "Mean of map1"],
  ["x_stddev", "sdX", "Standard deviation of map1"],
  ["y_mean", "meanY", "Mean of map2"],
  ["y_stddev", "sdY", "Standard deviation of map2"],
] as const;

export default defineCommand({
  name: "r.regression.line",
  summary: "Fits the line y = a + b*x to the cells of two raster maps.",
  keywords: ["raster", "statistics", "regression"],
  notes: [
    "It uses the N cells of the region that are not masked and have a value in both maps. R is " +
    "the correlation, and the standard deviations are divided by N.",
  ],
  options: {
    mapx: {
      ...standard.rasterInput,
      summary: "Raster map of the predictor, x",
      aliases: ["map1"],
      areAliasesOld: true,
    },
    mapy: {
      ...standard.rasterInput,
      summary: "Raster map of the response, y",
      aliases: ["map2"],
      areAliasesOld: true,
    },
    output: standard.fileOutput,
    format: standard.format,
    nprocs: standard.nprocs,
  },
  flags: { g: "Print key=value lines, as format=shell does" },
  printsTo: "output",
  examples: [{
    summary: "Aspect against height",
    line: "r.regression.line mapx=elevation.dem mapy=aspect",
  }],

  async run({ options }, { store, region, work, log }) {
    const stack = openStack(store, [options.mapx, options.mapy], region);
    const moments = await momentsOf(stack, work);
    const { count: N, means: [meanX, meanY], scatter: { data: [xx, , , yy] } } = moments;
    const [constant] = constantMaps(stack, moments);
    if (N === 0) {
      log.warn(
        `No cell has a value in both maps. Check the mask and the region: g.region raster=${options.mapx}`,
      );
    } else if (constant !== undefined) {
      log.warn(`Raster map "${constant}" is constant, so some figures are undefined.`);
    }
    const { a, b, R, F } = regressionLine(moments);
    return {
      a,
      b,
      R,
      N,
      F,
      x_mean: meanX,
      x_stddev: Math.sqrt(xx / N),
      y_mean: meanY,
      y_stddev: Math.sqrt(yy / N),
    };
  },

  *print(result, { options, flags }) {
    const isShell = flags.g || options.format === "shell";
    if (!isShell) yield "y = a + b*x";
    for (const [key, name, caption] of FIGURES) {
      const value = key === "N" ? result.N : formatStatistic(result[key]);
      yield isShell ? `${name}=${value}` : `   ${name} (${caption}): ${value}`;
    }
  },
});

import { checkCellCount, constantMaps, momentsOf } from "../../src/analysis/imagery/covariance.ts";
import { openStack } from "../../src/analysis/imagery/stack.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { toRows } from "../../src/linalg/matrix.ts";
import { formatStatistic } from "../../src/reports/statistic_text.ts";
import { correlationOf, covarianceOf } from "../../src/stats/comoments.ts";

export default defineCommand({
  name: "r.covar",
  summary: "Prints the covariance or correlation matrix of raster maps.",
  keywords: ["raster", "statistics", "covariance", "correlation"],
  notes: [
    "It uses the N cells of the region that are not masked and have a value in every map. " +
    "Covariances are divided by N - 1. format=json has full precision.",
  ],
  options: { map: standard.rasterInputs, format: standard.format, nprocs: standard.nprocs },
  flags: { r: "Print correlations, not covariances" },
  examples: [{
    summary: "Whether height goes with aspect",
    line: "r.covar -r map=elevation.dem,aspect",
  }],

  async run({ options, flags }, { store, region, work, log }) {
    const stack = openStack(store, options.map, region);
    const moments = await momentsOf(stack, work);
    checkCellCount(stack, moments.count, 1);
    if (moments.count === 1) log.warn("Only 1 cell has a value in every map, so nothing varies.");
    else if (flags.r) {
      for (const name of constantMaps(stack, moments)) {
        log.warn(`Raster map "${name}" is constant, so it has no correlations.`);
      }
    }
    const matrix = toRows(flags.r ? correlationOf(moments) : covarianceOf(moments));
    return { maps: options.map, n: moments.count, means: [...moments.means], matrix };
  },

  print({ n, matrix }, { options }) {
    const rows = matrix.map((row) => row.map(formatStatistic));
    return options.format === "shell"
      ? [`n=${n}`, ...rows.map((row, i) => `matrix_${i + 1}=${row.join(",")}`)]
      : [`N = ${n}`, ...rows.map((row) => `${row.join(" ")} `)];
  },
});

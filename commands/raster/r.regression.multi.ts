import { statisticsOf } from "../../src/analysis/imagery/fit_statistics.ts";
import { applyFit, fitStack } from "../../src/analysis/imagery/regression.ts";
import { openStack } from "../../src/analysis/imagery/stack.ts";
import { assignment } from "../../src/base/assignments.ts";
import { SwardError } from "../../src/base/errors.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { formatStatistic } from "../../src/reports/statistic_text.ts";
import { splitName } from "../../src/store/project/names.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

const optionalOutput = { ...standard.rasterOutput, required: false } as const;

export default defineCommand({
  name: "r.regression.multi",
  summary: "Fits y = b0 + b1*x1 + b2*x2 + ... to the cells of raster maps.",
  keywords: ["raster", "statistics", "regression"],
  notes: [
    "It uses the cells of the region that are not masked and have a value in every map. The " +
    "residuals and estimates are DCELL. Cells where only y is null get an estimate too.",
    "A predictor's Rsq and F measure what it adds to all the others. Its AIC, AICc and BIC are " +
    "those of the model without it.",
  ],
  options: {
    mapx: { ...standard.rasterInputs, summary: "Raster maps of the predictors" },
    mapy: { ...standard.rasterInput, summary: "Raster map of the response, y" },
    residuals: { ...optionalOutput, summary: "Raster map to write, of y less its estimate" },
    estimates: { ...optionalOutput, summary: "Raster map to write, of the estimates of y" },
    output: standard.fileOutput,
    format: standard.format,
    nprocs: standard.nprocs,
  },
  flags: { g: { summary: "Print key=value lines", noEffect: "that is the default" } },
  printsTo: "output",
  examples: [{
    summary: "The part of the height that two maps do not explain",
    line: "r.regression.multi mapx=aspect,geology mapy=elevation.dem residuals=unexplained",
  }],

  async run({ options }, { store, region, work, log }) {
    const names = [options.residuals, options.estimates].map((it) => it && splitName(it).name);
    if (names[0] && names[0] === names[1]) {
      throw new SwardError(`residuals= and estimates= are both "${names[0]}". Give two names.`);
    }
    const stack = openStack(store, [...options.mapx, options.mapy], region);
    const fit = await fitStack(stack, work);
    if (fit.explained + fit.unexplained === 0) {
      log.warn(`Raster map "${options.mapy}" is constant, so some figures are undefined.`);
    }
    const [residuals, estimates] = [options.residuals, options.estimates].map((name) =>
      name === undefined ? undefined : new RasterWriter(store, name, stack.grid, "DCELL")
    );
    const meanAbsoluteError = await applyFit(fit, { residuals, estimates }, work);
    residuals?.finish();
    estimates?.finish();
    return statisticsOf(fit, meanAbsoluteError);
  },

  *print({ n, predictors, ...model }) {
    const lines = (figures: Record<string, number>, suffix: number | "") =>
      Object.entries(figures).map(([key, value]) => `${key}${suffix}=${formatStatistic(value)}`);
    yield* [`n=${n}`, ...lines(model, "")];
    for (const [index, { name, ...figures }] of predictors.entries()) {
      yield* ["", assignment(`predictor${index + 1}`, name), ...lines(figures, index + 1)];
    }
  },
});

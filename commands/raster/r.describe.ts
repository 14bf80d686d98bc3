import { classificationOf } from "../../src/analysis/raster/statistics/classes.ts";
import { spansBySign, spansOfClasses } from "../../src/analysis/raster/statistics/value_spans.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { descriptionLines } from "../../src/reports/raster/value_description.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { classOptions } from "../_shared/class_options.ts";

export default defineCommand({
  name: "r.describe",
  summary: "Lists the values that a raster holds.",
  keywords: ["raster", "metadata", "values", "categories", "range"],
  notes: [
    "It reads the whole map, with no mask, unless -d is given. For a map of reals, it lists those " +
    "of nsteps= equal steps that hold a value.",
  ],
  options: {
    map: standard.rasterInput,
    null_value: classOptions.null_value,
    nsteps: classOptions.nsteps,
    format: { ...standard.format, values: ["plain", "json"] },
    nprocs: standard.nprocs,
  },
  flags: {
    1: "Put each value on a line",
    r: "Give only the range; for integers, that of each sign",
    n: "Say nothing of nulls",
    d: "Read through the region and the mask",
    i: "Read reals as integers",
  },
  examples: [{ summary: "The kinds of rock", line: "r.describe geology" }],

  async run({ options, flags }, context) {
    const { store, log, work } = context;
    const map = openRaster(store, options.map), grid = flags.d ? context.region : map.grid;
    const settings = { steps: options.nsteps, asIntegers: flags.i, byLabels: false };
    const classification = {
      ...classificationOf(map, grid, settings, log),
      view: map.view(grid, { masked: flags.d }),
    };
    const spans = flags.r
      ? await spansBySign(classification, work)
      : await spansOfClasses(classification, !flags[1], work);
    return { ...spans, datatype: flags.i ? "CELL" : map.type };
  },

  print: (spans, { options, flags }) =>
    descriptionLines(spans, {
      nullText: flags.n ? undefined : options.null_value,
      isReal: spans.datatype !== "CELL",
      isRangeOnly: flags.r,
      isOnePerLine: flags[1],
    }),
});

import { runAggregation } from "../../src/analysis/raster/resampling/aggregation.ts";
import { sourceCells } from "../../src/analysis/raster/resampling/source_cells.ts";
import { gridOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { aggregateOf } from "../../src/stats/aggregates.ts";
import { fullName } from "../../src/store/project/names.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { methodValues, quantileOption, warnIfAllNull } from "../_shared/aggregate_options.ts";

export default defineCommand({
  name: "r.resamp.stats",
  summary: "Resamples a raster to the region's coarser cells, by a statistic of those under each.",
  keywords: ["raster", "resample", "aggregation", "statistics"],
  notes: [
    "A cell of the input counts for the cell that holds its centre, so on a finer grid some " +
    "cells get none. With -w it counts for each that it overlaps, by the share of it that is " +
    "there; a quantile is then the first value at which the shares add up to it. The output is DCELL.",
  ],
  options: {
    input: standard.rasterInput,
    output: standard.rasterOutput,
    method: {
      summary: "Statistic of the input's cells",
      default: "average",
      values: {
        ...methodValues("average", "median", "mode", "minimum", "maximum", "range", "quart1"),
        ...methodValues("quart3", "perc90", "sum", "variance", "stddev", "quantile", "count"),
        ...methodValues("diversity"),
      },
    },
    quantile: { ...quantileOption, default: 0.5 },
    nprocs: standard.nprocs,
    memory: { ...standard.memory, isNew: true },
  },
  flags: { n: "Make a cell null if any under it is", w: "Weigh cells by their overlap" },
  traits: { reach: 0 },
  examples: [{
    summary: "Mean heights on the region's grid",
    line: "r.resamp.stats -w input=elevation.dem output=coarse",
  }],

  async run({ options, flags }, { store, log, work, region }) {
    const { method, quantile } = options;
    if (method !== "quantile" && quantile !== 0.5) {
      log.warn("quantile= is used only by method=quantile.");
    }
    const map = openRaster(store, options.input), source = sourceCells(map, region, "edges");
    const colors = ["sum", "range", "count", "diversity"].includes(method)
      ? undefined
      : map.colors();
    const writer = new RasterWriter(store, options.output, gridOf(region), "DCELL");
    await runAggregation(work, source, writer, {
      aggregate: aggregateOf(method, quantile),
      isWeighted: flags.w,
      spreadsNulls: flags.n,
    });
    const labels = { title: `Aggregate resample by ${method}`, entries: [] };
    writer.finish({ labels, colors, history: { source1: fullName(map.item) } });
    warnIfAllNull(log, [writer], options.input);
  },
});

import { zonalStatistic, zoneBands } from "../../src/analysis/raster/zones/zonal_statistics.ts";
import { zoneLabels, zoneTable } from "../../src/analysis/raster/zones/zone_tables.ts";
import { SwardError } from "../../src/base/errors.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { scanOf } from "../../src/engine/cell_scan.ts";
import { gridOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { translator } from "../../src/mapcalc/modifiers.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { reclassTitle, writeReclass } from "../../src/store/raster/reclass_writer.ts";
import { warnIfAllNull } from "../_shared/aggregate_options.ts";

export default defineCommand({
  name: "r.stats.zonal",
  summary: "Gives each zone of one raster a statistic of another raster's cells in it.",
  keywords: ["raster", "statistics", "zonal statistics", "zones"],
  notes: [
    "The output is FCELL. A zone whose cover is all null has a count and a sum of 0, and is " +
    "otherwise null. The variance divides by one less than the count, so it is null for one " +
    "cell. For a table of zones, see r.univar zones=.",
  ],
  options: {
    base: { ...standard.rasterInput, summary: "Raster map of zones, as integers" },
    cover: { ...standard.rasterInput, summary: "Raster map of values" },
    method: {
      summary: "Statistic of each zone's values",
      required: true,
      values: {
        count: "Number of values",
        sum: "Sum",
        min: "Least value",
        max: "Greatest value",
        range: "Greatest less least",
        average: "Mean",
        avedev: "Mean distance from the mean",
        variance: "Variance, of a sample",
        stddev: "Standard deviation, of a sample",
        skewness: "Skewness",
        kurtosis: "Kurtosis, in excess of 3",
        variance2: "The same as variance",
        stddev2: "The same as stddev",
        skewness2: "The same as skewness",
        kurtosis2: "The same as kurtosis",
      },
    },
    output: standard.rasterOutput,
    nprocs: standard.nprocs,
  },
  flags: {
    c: "Take the numbers that the cover's labels start with; a cell without one is null",
    r: "Write a reclass of the zones, with the statistic as their labels",
  },
  examples: [{
    summary: "The mean height of each kind of rock",
    line: "r.stats.zonal base=geology cover=elevation.dem method=average output=mean_height",
  }],

  async run({ options, flags }, { store, log, work, region }) {
    const [base, cover] = [options.base, options.cover].map((name) => openRaster(store, name));
    if (base.type !== "CELL") {
      throw new SwardError(
        `base= takes a map of integers, and "${options.base}" is ${base.type}. ` +
          `Round it: r.mapcalc "zones = round(${options.base})"`,
      );
    }
    const labels = flags.c ? cover.labels() : undefined;
    if (
      labels && !labels.template && !labels.entries.some(({ text }) => !isNaN(parseFloat(text)))
    ) {
      throw new SwardError(`-c needs labels that are numbers, and "${options.cover}" has none.`);
    }
    const view = base.view(region), scan = scanOf(work, [cover.view(region)], view);
    const result = await zonalStatistic(scan, options.method, labels && translator({ labels }));

    if (flags.r) {
      const { min = 0, max = -1 } = base.range() ?? {};
      const table = zoneTable(options.base, min, max, (zone) => zone);
      const entries = zoneLabels(result, table, ["count", "sum"].includes(options.method));
      writeReclass(store, options.output, base, table, {
        labels: { title: reclassTitle(base), entries, highest: Math.max(0, max) },
      });
      return;
    }
    const colors = labels ? undefined : cover.storedColors();
    const writer = new RasterWriter(store, options.output, gridOf(region), "FCELL");
    const job = { kernel: zoneBands, settings: result, grid: region, inputs: [view] };
    await runBands(work, { ...job, outputs: [writer] });
    writer.finish({ colors });
    warnIfAllNull(log, [writer], options.base);
  },
});

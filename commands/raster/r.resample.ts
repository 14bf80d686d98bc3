import { nearestBands } from "../../src/analysis/raster/resampling/nearest.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { gridOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { fullName } from "../../src/store/project/names.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { warnIfAllNull } from "../_shared/aggregate_options.ts";

export default defineCommand({
  name: "r.resample",
  summary: "Copies a raster onto the region's grid: each cell takes the value under its centre.",
  keywords: ["raster", "resample", "nearest neighbor"],
  notes: [
    "The output keeps the type, title and colours, and the labels of the values that remain. " +
    "This suits classes. For heights and the like, see r.resamp.interp and r.resamp.stats.",
  ],
  options: { input: standard.rasterInput, output: standard.rasterOutput, nprocs: standard.nprocs },
  traits: { reach: 0 },
  examples: [{
    summary: "Rock types on the region's grid",
    line: "r.resample geology output=rock",
  }],

  async run({ options }, { store, log, work, region }) {
    const map = openRaster(store, options.input), view = map.view(region);
    const [{ title, entries, template }, colors] = [map.labels(), map.storedColors()];
    const writer = new RasterWriter(store, options.output, gridOf(region), map.type);
    const used = new Set<number>();
    await runBands(work, {
      kernel: nearestBands,
      settings: entries,
      grid: region,
      inputs: [view],
      outputs: [writer],
      reduce: (indexes) => indexes.forEach((index) => used.add(index)),
    });
    writer.finish({
      labels: { title, template, entries: entries.filter((_, i) => used.has(i)) },
      colors,
      history: { source1: fullName(map.item) },
    });
    warnIfAllNull(log, [writer], options.input);
  },
});

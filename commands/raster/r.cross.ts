import {
  combinationLabels,
  combinationsOf,
  crossBands,
} from "../../src/analysis/raster/crossing.ts";
import { SwardError } from "../../src/base/errors.ts";
import { scatteredColors } from "../../src/color/color_scaling.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { gridOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

export default defineCommand({
  name: "r.cross",
  summary: "Gives each combination of the values of some rasters a number of its own.",
  keywords: ["raster", "combine", "cross product", "overlay", "statistics"],
  notes: [
    "Combinations are numbered from 0, in the order of the first map's values, then the " +
    "second's, with null first. Each one's label lists its parts. A cell that is null in all " +
    "the maps stays null. Maps of reals are read as integers.",
  ],
  options: {
    input: { ...standard.rasterInputs, summary: "Two or more raster maps" },
    output: standard.rasterOutput,
    nprocs: standard.nprocs,
    memory: { ...standard.memory, isNew: true },
  },
  flags: { z: "Make a cell null if it is null in any map" },
  examples: [{
    summary: "Each kind of rock in each belt of height",
    line: 'r.mapcalc "belt = int(elevation.dem / 200)"\nr.cross input=geology,belt output=units',
  }],

  async run({ options, flags }, { store, log, work, region }) {
    if (options.input.length < 2) throw new SwardError("input= needs at least two maps.");
    const maps = options.input.map((name) => openRaster(store, name));
    const inputs = maps.map((map) => map.view(region));
    const writer = new RasterWriter(store, options.output, gridOf(region), "CELL");
    const settings = await combinationsOf(work, inputs, !flags.z);
    await runBands(work, { kernel: crossBands, settings, grid: region, inputs, outputs: [writer] });
    const entries = combinationLabels(maps, settings);
    const title = `Cross of ${options.input.slice(0, -1).join(", ")} and ${options.input.at(-1)}`;
    writer.finish({ labels: { title, entries }, colors: scatteredColors(0, entries.length) });
    if (entries.length === 0) {
      log.warn(`Every cell is null. To cover the maps: g.region raster=${options.input.join()}`);
    }
  },
});

import { mergedLegend, patchBands } from "../../src/analysis/raster/patching.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { widestType } from "../../src/grid/cells.ts";
import { gridOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

export default defineCommand({
  name: "r.patch",
  summary: "Joins rasters: each cell takes its value from the first map that is not null there.",
  keywords: ["raster", "mosaic", "merge", "fill", "patching"],
  notes: [
    "The output has the region's grid; to cover all the maps, first give them to g.region " +
    "raster=. It has the widest type among the inputs, and the labels of the first. An integer " +
    "output also gets the first's colours, and those and the labels of the values that others add.",
  ],
  options: {
    input: { ...standard.rasterInputs, summary: "Raster maps, from the top one down" },
    output: standard.rasterOutput,
    nprocs: { ...standard.nprocs, isNew: false },
    memory: standard.memory,
  },
  flags: { z: "Fill cells that are 0 as well", s: "Write no labels and no colours" },
  traits: { reach: 0 },
  examples: [{
    summary: "Fill the gaps of one map from another",
    line: "r.patch input=geology,elevation.dem output=filled",
  }],

  async run({ options, flags }, { store, log, work, region }) {
    const maps = options.input.map((name) => openRaster(store, name));
    const type = widestType(maps.map((map) => map.type));
    const views = maps.map((map) => map.view(region));
    const notesValues = type === "CELL" && !flags.s;
    const values = maps.map(() => new Set<number>());
    const writer = new RasterWriter(store, options.output, gridOf(region), type);
    await runBands(work, {
      kernel: patchBands,
      settings: { zeroIsGap: flags.z, notesValues },
      grid: region,
      inputs: views,
      outputs: [writer],
      readsInTurn: true,
      cost: Math.min(2, maps.length),
      reduce: (given) => given.forEach((used, i) => used.forEach((value) => values[i].add(value))),
    });
    const { count } = writer.finish(
      notesValues ? mergedLegend(maps, values) : flags.s ? {} : { labels: maps[0].labels() },
    );
    if (count === 0) {
      log.warn(`Every cell is null. To cover the maps: g.region raster=${options.input.join()}`);
    }
  },
});

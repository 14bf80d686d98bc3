import { writeCatchment } from "../../src/analysis/terrain/water/catchment.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { cellOfPoint, newMemory } from "../_shared/terrain_options.ts";

export default defineCommand({
  name: "r.water.outlet",
  summary: "Finds the cells that drain through a point.",
  keywords: ["raster", "hydrology", "watershed", "catchment"],
  notes: [
    "The basin is 1, and all else is null. Put the point on a stream: beside one, the basin is " +
    "only a strip of the hillside.",
    "The basin includes cells at the region's border that point into it. r.watershed passes no " +
    "water on from those, so its accumulation at the point can be less than the basin's cells.",
  ],
  options: {
    input: {
      ...standard.rasterInput,
      summary: "Map of directions, as r.watershed writes it",
      aliases: ["drainage"],
      areAliasesOld: true,
    },
    output: {
      ...standard.rasterOutput,
      summary: "Map to write of the basin",
      aliases: ["basin"],
      areAliasesOld: true,
    },
    coordinates: { summary: "The outlet", tuple: ["east", "north"], required: true },
    memory: newMemory,
  },
  examples: [{
    summary: "The catchment of a point",
    line: "r.watershed elevation.dem drainage=ways && " +
      "r.water.outlet input=ways output=catchment coordinates=601000,4927500",
  }],

  async run({ options }, context) {
    const { store, region } = context;
    const directions = openRaster(store, options.input).reader(region);
    const outlet = cellOfPoint(options.coordinates, region);
    const writer = new RasterWriter(store, options.output, region, "CELL");
    await writeCatchment(context, directions, outlet, writer);
    writer.finish({ labels: { title: "Watershed basin", entries: [] } });
  },
});

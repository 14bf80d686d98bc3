import {
  fillCatchments,
  fillPits,
  labelCatchments,
  labelUndrained,
} from "../../src/analysis/terrain/water/fill.ts";
import { FILL_LAYOUT, findDirections } from "../../src/analysis/terrain/water/steepest_descent.ts";
import { allNull } from "../../src/analysis/terrain/water/terrain.ts";
import { counted } from "../../src/base/numbers.ts";
import { ScratchGrid } from "../../src/engine/scratch_grid.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { checkDistinct, heights, newMemory, optionalOutput } from "../_shared/terrain_options.ts";

export default defineCommand({
  name: "r.fill.dir",
  summary: "Fills the hollows in a raster of heights, and finds the direction of flow.",
  keywords: ["raster", "hydrology", "sink", "fill sinks", "depressions"],
  notes: [
    "One run fills every hollow to the level at which it spills over the region's border or " +
    "into a null. Cells at the border point out of the region, and those beside a null into it.",
    "Directions follow the steepest slope as if cells were square, and cross a flat to its " +
    "nearest way out. r.watershed needs no filling, and takes the cells' shape into account.",
  ],
  options: {
    input: { ...heights, aliases: ["elevation"], areAliasesOld: true },
    output: {
      ...standard.rasterOutput,
      summary: "Map to write of the filled heights",
      aliases: ["depressionless"],
      areAliasesOld: true,
    },
    direction: {
      ...standard.rasterOutput,
      summary: "Map to write of the direction of flow",
      aliases: ["outdir"],
      areAliasesOld: true,
    },
    areas: {
      ...optionalOutput,
      summary: "Map to write that numbers the hollows' catchments, with -1 elsewhere",
    },
    format: {
      summary: "How to give directions",
      values: {
        agnps: "1 to 8, clockwise from north",
        answers: "the same as grass",
        grass: "45 to 360 degrees, counter-clockwise from east",
      },
      default: "grass",
      aliases: ["type"],
      areAliasesOld: true,
    },
    memory: newMemory,
  },
  flags: { f: "Fill only pits of one cell, and number the bottoms of the other hollows" },
  rules: [requires("-f", "areas")],
  examples: [{
    summary: "Heights from which all water runs off",
    line: "r.fill.dir input=elevation.dem output=filled direction=downhill",
  }],

  async run({ options: { input, output, direction, areas, format }, flags }, context) {
    const { store, work, log, region } = context;
    const map = openRaster(store, input), reader = map.reader(region), colors = map.colors();
    checkDistinct(store, { output, direction, areas });
    using grid = new ScratchGrid(context, region, FILL_LAYOUT);
    const { fields } = grid;
    await grid.load(fields.height, (band) => reader.readDoubles(band));
    await fillPits(work, grid);
    await findDirections(work, grid);
    const hollows = await labelUndrained(work, grid);
    if (hollows > 0 && !flags.f) {
      await labelCatchments(work, grid);
      await fillCatchments(work, grid);
      await findDirections(work, grid);
    }

    const filled = new RasterWriter(store, output, region, map.type);
    await grid.save(filled, (place) => fields.height[place]);
    if (filled.finish({ colors }).count === 0) throw allNull(input);
    const directions = new RasterWriter(store, direction, region, "CELL");
    await grid.save(directions, (place) => {
      const way = fields.direction[place];
      return way === 0 ? NaN : format === "agnps" ? (10 - way) % 8 + 1 : 45 * way;
    });
    directions.finish();
    if (areas !== undefined) {
      const numbers = new RasterWriter(store, areas, region, "CELL");
      await grid.save(numbers, (place) => fields.area[place] || -1);
      numbers.finish();
    }
    log.info(
      `${flags.f ? "Found" : "Filled"} ${counted(hollows, "hollow")} of more than one cell.`,
    );
  },
});

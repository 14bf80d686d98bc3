import { fillPits } from "../../src/analysis/terrain/water/fill.ts";
import { FILL_LAYOUT, findDirections } from "../../src/analysis/terrain/water/steepest_descent.ts";
import { ScratchGrid } from "../../src/engine/scratch_grid.ts";
import { CellBuffer } from "../../src/grid/cells.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import {
  pathFlags,
  pathLines,
  pathNotes,
  pathRules,
  SHARE_OF_PATHS,
  startOptions,
  writePaths,
} from "../_shared/path_command.ts";
import { cellsOfPoints, warnOfDegrees } from "../_shared/route_points.ts";
import { newMemory, optionalInput } from "../_shared/terrain_options.ts";

export default defineCommand({
  name: "r.drain",
  summary: "Follows the way down from start points, over heights or a cost surface.",
  keywords: ["raster", "hydrology", "cost surface"],
  notes: [
    "Without direction=, a path takes the directions of r.fill.dir -f: the steepest slope as if " +
    "cells were square. It climbs out of a pit of one cell, and ends in a larger hollow, at a " +
    "null or at the region's border. On a cost surface, only direction= gives the cheapest route.",
    ...pathNotes,
  ],
  options: {
    input: { ...standard.rasterInput, summary: "Raster map of heights, or a cost surface" },
    direction: {
      ...optionalInput,
      summary: "Map of directions to follow, in degrees counter-clockwise from east",
      aliases: ["indir"],
      areAliasesOld: true,
    },
    output: { ...standard.rasterOutput, summary: "Raster map to write of the paths" },
    drain: pathLines,
    start_coordinates: {
      ...startOptions.start_coordinates,
      aliases: ["coordinates"],
      areAliasesOld: true,
    },
    start_points: { ...startOptions.start_points, aliases: ["vector_points"], areAliasesOld: true },
    memory: newMemory,
  },
  flags: { ...pathFlags, d: "The input is a cost surface, with its directions in direction=" },
  rules: [...pathRules, requires("-d", "direction")],
  examples: [{
    summary: "Where a drop of rain runs",
    line: "r.drain input=elevation.dem output=runoff drain=runoff start_coordinates=601000,4927500",
  }],

  async run({ options, flags }, context) {
    const { store, work, region } = context, values = openRaster(store, options.input);
    const starts = await cellsOfPoints(
      context,
      "start",
      options.start_coordinates,
      options.start_points,
    );
    const paths = { starts, values, flags, raster: options.output, vector: options.drain };
    if (options.direction !== undefined) {
      const given = openRaster(store, options.direction).reader(region);
      return await writePaths(context, {
        ...paths,
        format: "degree",
        directions: (band) => given.readDoubles(band),
      });
    }
    warnOfDegrees(context);
    using grid = new ScratchGrid(context, region, FILL_LAYOUT, SHARE_OF_PATHS);
    const heights = values.reader(region), buffer = new CellBuffer("CELL");
    await grid.load(grid.fields.height, (band) => heights.readDoubles(band));
    await fillPits(work, grid);
    await findDirections(work, grid);
    await writePaths(context, {
      ...paths,
      format: "45degree",
      directions: (band) =>
        grid.getRows(grid.fields.direction, band, buffer.take(band.rowCount * grid.cols)),
    });
  },
});

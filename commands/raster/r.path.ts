import { guessFormat } from "../../src/analysis/terrain/cost/directions.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { oneRequired, requiresAll } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import {
  pathFlags,
  pathLines,
  pathNotes,
  pathRules,
  startOptions,
  writePaths,
} from "../_shared/path_command.ts";
import { cellsOfPoints } from "../_shared/route_points.ts";
import { newMemory, optionalInput, optionalOutput } from "../_shared/terrain_options.ts";

export default defineCommand({
  name: "r.path",
  summary: "Follows a map of directions from start points.",
  keywords: ["raster", "hydrology", "cost surface"],
  notes: [
    "A path ends at the region's border, or in a cell whose direction is null, 0 or negative. " +
    "With bitmasks it may split and join, and has a line for each part between such cells.",
    ...pathNotes,
  ],
  options: {
    input: { ...standard.rasterInput, summary: "Raster map of directions" },
    format: {
      summary: "How the map gives directions",
      values: {
        "auto": "tell from the values",
        "degree": "degrees counter-clockwise from east, as from r.cost and r.fill.dir",
        "45degree": "the same in steps of 45 degrees, as from r.watershed",
        "bitmask": "a bit for each direction, as from r.cost -b",
      },
      default: "auto",
    },
    values: { ...optionalInput, summary: "Map of the values for -c and -a" },
    raster_path: { ...optionalOutput, summary: "Raster map to write of the paths" },
    vector_path: pathLines,
    ...startOptions,
    memory: newMemory,
  },
  flags: pathFlags,
  rules: [
    ...pathRules,
    oneRequired("raster_path", "vector_path"),
    requiresAll("-c", "raster_path", "values"),
    requiresAll("-a", "raster_path", "values"),
    requiresAll("-n", "raster_path"),
  ],
  examples: [{
    summary: "The route between two points that keeps to low ground",
    line:
      "r.cost elevation.dem output=costs outdir=ways_back start_coordinates=601000,4927500 && " +
      "r.path input=ways_back vector_path=route start_coordinates=599000,4921000",
  }],

  async run({ options, flags }, context) {
    const { store, work, log, region } = context;
    const map = openRaster(store, options.input), reader = map.reader(region);
    const starts = await cellsOfPoints(
      context,
      "start",
      options.start_coordinates,
      options.start_points,
    );
    const format = options.format === "auto"
      ? await guessFormat(work, map, region)
      : options.format;
    if (options.format === "auto") log.info(`The directions are taken as format=${format}.`);
    if (options.values && !flags.c && !flags.a) log.warn("values= has no effect without -c or -a.");
    await writePaths(context, {
      starts,
      directions: (band) => reader.readDoubles(band),
      format,
      values: options.values === undefined ? undefined : openRaster(store, options.values),
      flags,
      raster: options.raster_path,
      vector: options.vector_path,
    });
  },
});

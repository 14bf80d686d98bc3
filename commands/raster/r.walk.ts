import { geodesicLengths, planeLengths } from "../../src/analysis/terrain/cost/moves.ts";
import { ewResolution, isLatLong, nsResolution } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { ellipsoidOfCrs, metresPerUnit, readCrs } from "../../src/store/project/crs.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import {
  costFlags,
  costNotes,
  costOptions,
  costRules,
  printSpace,
  runSearch,
} from "../_shared/cost_command.ts";
import { heights } from "../_shared/terrain_options.ts";

export default defineCommand({
  name: "r.walk",
  summary: "Finds the least time to walk to each cell from the nearest start, over hills.",
  keywords: ["raster", "cost surface", "cumulative costs", "cost allocation"],
  notes: [
    "A move takes a × length + k × rise + lambda × friction × length seconds. k is b uphill, c " +
    "gently downhill and d steeply downhill. Downhill the rise is negative, so a positive c " +
    "saves time and a negative d adds it. A move that would take a negative time is an error.",
    "Lengths are in map units, or in metres in lat/long. The default coefficients are for " +
    "metres. null_cost= stands in for null heights as well as for null friction.",
    ...costNotes,
  ],
  options: {
    elevation: heights,
    friction: { ...standard.rasterInput, summary: "Raster map of extra seconds for each metre" },
    output: { ...standard.rasterOutput, summary: "Map to write of the least times" },
    ...costOptions,
    memory: { ...standard.memory, aliases: ["percent_memory"], areAliasesOld: true },
    walk_coeff: {
      summary: "Seconds for a metre: on the level, up, gently down and steeply down",
      type: "number",
      tuple: ["a", "b", "c", "d"],
      default: "0.72,6.0,1.9998,-1.9998",
    },
    lambda: { summary: "Weight of the friction", type: "number", default: 1 },
    slope_factor: {
      summary: "Rise over length below which a descent is steep",
      type: "number",
      default: -0.2125,
    },
  },
  flags: costFlags,
  rules: costRules,
  examples: [{
    summary: "The land within an hour's walk",
    line: 'r.mapcalc "easy = 0" && r.walk -k elevation=elevation.dem friction=easy ' +
      "output=seconds start_coordinates=601000,4927500 max_cost=3600",
  }],

  run(args, context) {
    const { options } = args, { store, log, region } = context, crs = readCrs(store);
    const [level, uphill, gentle, steep] = options.walk_coeff;
    const { slope_factor: steepSlope, lambda: frictionWeight } = options;
    if (!isLatLong(region) && metresPerUnit(crs) !== 1) {
      log.warn(
        "Lengths are in the map's units, which are not metres. Make sure that walk_coeff= is too.",
      );
    }
    return runSearch(args, context, {
      heights: openRaster(store, options.elevation),
      friction: openRaster(store, options.friction),
    }, {
      lengths: isLatLong(region)
        ? geodesicLengths(region, ellipsoidOfCrs(crs))
        : planeLengths(region.rows, ewResolution(region), nsResolution(region)),
      walk: { level, uphill, gentle, steep, steepSlope, frictionWeight },
    });
  },

  print: printSpace,
});

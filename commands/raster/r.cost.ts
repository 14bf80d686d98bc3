import { planeLengths } from "../../src/analysis/terrain/cost/moves.ts";
import { ewResolution, nsResolution } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import {
  costFlags,
  costNotes,
  costOptions,
  costRules,
  printSpace,
  runSearch,
} from "../_shared/cost_command.ts";
import { warnOfDegrees } from "../_shared/route_points.ts";

export default defineCommand({
  name: "r.cost",
  summary: "Finds the least cost of reaching each cell from the nearest start.",
  keywords: ["raster", "cost surface", "cumulative costs", "cost allocation"],
  notes: [
    "A cell's value is the cost of crossing it from west to east. A move costs the mean of its " +
    "two cells, times its length in cell widths. For costs by the metre, multiply by ewres(). " +
    "In lat/long, widths and heights are in degrees.",
    ...costNotes,
  ],
  options: {
    input: { ...standard.rasterInput, summary: "Raster map of the cost of crossing each cell" },
    output: { ...standard.rasterOutput, summary: "Map to write of the least costs" },
    ...costOptions,
  },
  flags: costFlags,
  rules: costRules,
  examples: [{
    summary: "The cost of travel from a point, where steep ground is dear",
    line: "r.slope.aspect elevation.dem slope=steepness && " +
      "r.cost -k input=steepness output=effort outdir=back start_coordinates=601000,4927500",
  }],

  run(args, context) {
    const { store, region } = context, friction = openRaster(store, args.options.input);
    warnOfDegrees(context);
    const lengths = planeLengths(region.rows, 1, nsResolution(region) / ewResolution(region));
    return runSearch(args, context, { friction }, { lengths });
  },

  print: printSpace,
});

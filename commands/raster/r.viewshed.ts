import {
  arcBetween,
  latitudeOf,
  reachOf,
  type Viewpoint,
} from "../../src/analysis/terrain/sight/viewpoint.ts";
import { SIGHT_TYPES, writeViewshed } from "../../src/analysis/terrain/sight/viewshed.ts";
import { SwardError } from "../../src/base/errors.ts";
import { RADIANS_PER_DEGREE } from "../../src/grid/ellipsoid.ts";
import { ewResolution, gridOf, isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { ellipsoidOfCrs, metresPerUnit, readCrs } from "../../src/store/project/crs.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { cellOfPoint, heights } from "../_shared/terrain_options.ts";

const USUAL_REFRACTION = 0.14286;
/** Degrees that a great circle may turn on a lat/long grid, within the view, before it is worth a warning. */
const MAX_BEND = 5;

export default defineCommand({
  name: "r.viewshed",
  summary: "Finds the cells that can be seen from a point.",
  keywords: ["raster", "viewshed", "line of sight", "LOS", "visibility"],
  notes: [
    "A visible cell holds the angle at which it is seen: 0 is straight down, 90 is level, and " +
    "the observer's own cell is 180. The others are null.",
    "The line of sight runs from the centre of the observer's cell to that of the target. The " +
    "ground slopes from each cell's centre to its corners, which have the mean of the four cells " +
    "around. A line that only grazes it gets past. Null and masked cells hide nothing.",
    "Heights are taken to be in the project's unit of length, or in metres in lat/long. There, " +
    "distances are geodesic, and lines of sight are straight on the grid.",
  ],
  options: {
    input: heights,
    output: standard.rasterOutput,
    coordinates: { summary: "Where the observer stands", tuple: ["east", "north"], required: true },
    observer_elevation: {
      summary: "Height of the eye above the ground",
      type: "number",
      default: 1.75,
      aliases: ["obs_elev"],
      areAliasesOld: true,
    },
    target_elevation: {
      summary: "Height above the ground of what is looked for",
      type: "number",
      default: "0.0",
      aliases: ["tgt_elev"],
      areAliasesOld: true,
    },
    max_distance: {
      summary: "Metres that the observer can see; -1 is no limit",
      type: "number",
      default: -1,
      aliases: ["max_dist"],
      areAliasesOld: true,
    },
    direction_range: {
      summary: "Directions to look between, in degrees counter-clockwise from east",
      type: "number",
      tuple: ["min", "max"],
      range: [0, 360],
    },
    refraction_coeff: {
      summary: "Share of the earth's curvature that refraction takes back, with -r",
      type: "number",
      range: [0, 1],
      default: USUAL_REFRACTION,
    },
    memory: standard.memory,
    directory: {
      summary: "Folder for temporary files",
      advanced: true,
      noEffect: "Sward keeps them in the mapset",
    },
    nprocs: standard.nprocs,
  },
  flags: {
    c: "Allow for the curvature of the earth",
    r: "Allow for refraction in the air too",
    b: "Write 1 for visible and 0 for hidden",
    e: "Write how far the visible ground is above the eye",
  },
  rules: [requires("-r", "-c")],
  examples: [{
    summary: "What a mast of 30 m overlooks within 5 km",
    line: "r.viewshed -bc input=elevation.dem output=seen coordinates=598000,4917000 " +
      "observer_elevation=30 max_distance=5000",
  }],

  async run({ options, flags }, context) {
    const { store, log } = context, grid = gridOf(context.region);
    const { input, coordinates, max_distance, refraction_coeff } = options;
    if (max_distance < 0 && max_distance !== -1) {
      throw new SwardError("max_distance= cannot be negative, except -1 for no limit.");
    }
    if (flags.b && flags.e) log.warn("With -b, -e has no effect.");
    if (!flags.r && refraction_coeff !== USUAL_REFRACTION) {
      log.warn("Without -c and -r, refraction_coeff= has no effect.");
    }
    const reader = openRaster(store, input).reader(grid);
    const [row, col] = cellOfPoint(coordinates, grid);
    const ground = reader.readDoubles({ firstRow: row, rowCount: 1 })[col];
    if (!Number.isFinite(ground)) {
      throw new SwardError(
        `The observer at ${
          coordinates.join(",")
        } is on a cell of "${input}" that is null or masked.`,
      );
    }
    const crs = readCrs(store), ellipsoid = ellipsoidOfCrs(crs);
    const unit = isLatLong(grid) ? 1 : metresPerUnit(crs);
    const curvature = flags.c ? 1 - (flags.r ? refraction_coeff : 0) : 0;
    const [start, end] = options.direction_range ?? [0, 360];
    const viewpoint: Viewpoint = {
      ...{ grid, row, col },
      eye: ground + options.observer_elevation,
      target: options.target_elevation,
      drop: curvature * unit / (2 * ellipsoid.radius),
      maxDistance: max_distance < 0 ? Infinity : max_distance / unit,
      arc: arcBetween(start, end),
      ellipsoid: isLatLong(grid) ? ellipsoid : undefined,
    };
    if (viewpoint.ellipsoid && bendOf(viewpoint) > MAX_BEND) {
      log.warn(
        "This far out, lines of sight that are straight in lat/long stray from the true ones. " +
          "Give a shorter max_distance=, or use a projected map.",
      );
    }
    const measure = flags.b ? "boolean" : flags.e ? "height" : "angle";
    const writer = new RasterWriter(store, options.output, grid, SIGHT_TYPES[measure]);
    await writeViewshed(context, viewpoint, reader, measure, writer);
    writer.finish();
  },
});

function bendOf(viewpoint: Viewpoint): number {
  const { west, east } = reachOf(viewpoint);
  const longitudes = Math.max(west, east) * ewResolution(viewpoint.grid);
  return longitudes * Math.abs(Math.sin(latitudeOf(viewpoint) * RADIANS_PER_DEGREE));
}

import { densityBands, KERNEL_NAMES, pointsNear } from "../../src/analysis/convert/density.ts";
import { SwardError } from "../../src/base/errors.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { FEATURE } from "../../src/geometry/features.ts";
import { ewResolution, gridOf, isLatLong, nsResolution } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { maskView } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";

/** Adding this many weights costs about as much as storing one cell. */
const WEIGHTS_PER_CELL = 20;

export default defineCommand({
  name: "v.kernel",
  summary: "Makes a raster of the density of points.",
  keywords: ["vector", "raster", "kernel density", "heatmap", "hotspot"],
  notes: [
    "Each point spreads a weight of 1 over the circle around it, so a cell holds points per " +
    "square map unit. Points outside the region count too. The radius of the Gaussian kernel is " +
    "four standard deviations. In lat/long the map unit is the degree, in both directions.",
  ],
  options: {
    input: { ...standard.vectorInput, summary: "Vector map of points" },
    output: standard.rasterOutput,
    radius: { summary: "How far a point reaches, in map units", type: "number", required: true },
    multiplier: {
      summary: "Factor for the result; 1000000 turns per square metre into per square kilometre",
      type: "number",
      default: 1,
    },
    kernel: {
      summary: "How the weight falls with distance",
      values: KERNEL_NAMES,
      default: "gaussian",
    },
    nprocs: standard.nprocs,
  },
  unsupported: {
    options: ["net", "net_output", "dsize", "segmax", "distmax", "node"],
    flags: "oqnm",
  },
  examples: [{
    summary: "Cells of one rock in each square kilometre",
    line: 'g.region res=200 && r.mapcalc "granite = if(geology == 3, 1, null())" && ' +
      "r.to.vect granite output=sites type=point && " +
      "v.kernel input=sites output=density radius=1500 multiplier=1000000",
  }],

  async run({ options }, { store, log, work, region }) {
    const { input, radius, multiplier, kernel: shape } = options;
    if (!(radius > 0)) throw new SwardError("radius= must be above 0.");
    if (!Number.isFinite(radius ** 2 + radius ** -2)) {
      throw new SwardError(`radius=${radius} gives a circle whose area cannot be worked out.`);
    }
    const features = openVector(store, input).features();
    const grid = gridOf(region);
    if (isLatLong(grid) && radius > 90) log.warn(`In lat/long, radius=${radius} is in degrees.`);
    const points = pointsNear(features, grid, radius);
    const mask = maskView(store, grid);
    const reached = Math.min(grid.rows, 2 * radius / nsResolution(grid)) *
      Math.min(grid.cols, 2 * radius / ewResolution(grid));
    const writer = new RasterWriter(store, options.output, grid, "DCELL");
    await runBands(work, {
      kernel: densityBands,
      settings: { grid, points, shape, radius, multiplier },
      grid,
      inputs: mask && [mask],
      outputs: [writer],
      cost: 1 + points.x.length * reached / WEIGHTS_PER_CELL / (grid.rows * grid.cols),
    });
    const { min, max } = writer.finish();
    if (!features.types.includes(FEATURE.point)) log.warn(`"${input}" has no points.`);
    else if (points.x.length === 0) {
      log.warn(`No point is near the region. To cover them: g.region vector=${input}`);
    } else if (min === 0 && max === 0 && multiplier !== 0) {
      log.warn(`No cell's centre is within ${radius} of a point. Try a larger radius=.`);
    }
  },
});

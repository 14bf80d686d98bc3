import {
  fillWithBsplines,
  WINDOW_MARGIN,
} from "../../src/analysis/terrain/surfaces/hole_bsplines.ts";
import { HoleGrid } from "../../src/analysis/terrain/surfaces/hole_grid.ts";
import { fillWithSplines } from "../../src/analysis/terrain/surfaces/hole_splines.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { alignedGrid } from "../../src/grid/grid_parts.ts";
import { checkGridSize } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { checkSigns, splineOptions } from "../_shared/spline_options.ts";

/** Larger integers lose digits in an FCELL map. */
const MAX_EXACT_IN_FCELL = 2 ** 24;

export default defineCommand({
  name: "r.fillnulls",
  summary: "Fills a raster's null cells with a smooth surface through the values around them.",
  keywords: ["raster", "surface", "elevation", "interpolation", "splines", "no-data filling"],
  notes: [
    "The output covers the region on the grid of the input, whose values it keeps. Masked cells " +
    "are null. Values just outside the region count too.",
    "rst fits v.surf.rst's spline to a ring of unmasked cells around each hole, and takes holes " +
    "whose rings touch together. bilinear and bicubic fit a B-spline with a knot at every third " +
    "cell, also under the mask, which spans a large hole as a membrane would.",
  ],
  options: {
    input: standard.rasterInput,
    output: standard.rasterOutput,
    method: { summary: "Kind of spline", values: ["bilinear", "bicubic", "rst"], default: "rst" },
    tension: splineOptions.tension,
    smooth: { ...splineOptions.smooth, default: 0.1 },
    edge: {
      summary: "Width of the ring around a hole for rst, in cells",
      type: "integer",
      range: [2, 100],
      default: 3,
    },
    npmin: { ...splineOptions.npmin, range: [2, 10000], default: 600 },
    segmax: { ...splineOptions.segmax, range: [2, 10000], default: 300 },
    lambda: { summary: "Smoothing for bilinear and bicubic", type: "number", default: 0.01 },
    memory: standard.memory,
  },
  examples: [{
    summary: "Mend the heights where a band of them is missing",
    line: 'g.region res=200 && r.mapcalc "torn = if(row() == 20, null(), elevation.dem)" && ' +
      "r.fillnulls input=torn output=mended method=bilinear",
  }],

  async run({ options }, context) {
    const { store, log, work, region } = context;
    const { input, method, tension, smooth, edge, npmin, segmax, lambda } = options;
    checkSigns({ tension, lambda }, { smooth });
    const map = openRaster(store, input), grid = alignedGrid(region, map.grid);
    checkGridSize(grid, `The region, on the grid of "${map.item.name}",`);
    using holes = new HoleGrid(context, map, grid, method === "rst" ? 2 * edge : WINDOW_MARGIN);
    await holes.read();
    const { holes: found, values } = holes.counts;
    if (values === 0) {
      throw new SwardError(
        `"${input}" has no values in the region. To cover it: g.region raster=${input}`,
      );
    }
    if (found === 0) log.warn(`"${input}" has no null cells to fill, so the output is a copy.`);
    else if (method !== "rst") await fillWithBsplines(work, holes, method === "bicubic", lambda);
    else await fillWithSplines(context, holes, { tension, smooth, edge, npmin, segmax });

    const fitsFloat = map.type === "FCELL" ||
      (map.type === "CELL" && holes.magnitude <= MAX_EXACT_IN_FCELL);
    const type = found === 0 ? map.type : method === "rst" && fitsFloat ? "FCELL" : "DCELL";
    const writer = new RasterWriter(store, options.output, grid, type);
    await holes.write(writer);
    writer.finish();
    const unfilled = holes.counts.holes;
    if (unfilled > 0) {
      log.warn(`${counted(unfilled, "cell")} stayed null, with no unmasked value around them.`);
    }
    return { filled: found - unfilled, unfilled };
  },
});

import { terrainLegend } from "../../src/analysis/terrain/legends.ts";
import {
  addExtremes,
  MEASURES,
  noExtremes,
  terrainBands,
} from "../../src/analysis/terrain/measures.ts";
import { SwardError } from "../../src/base/errors.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { alignedGrid } from "../../src/grid/grid_parts.ts";
import { checkGridSize, gridOf, isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { ellipsoidOfCrs, readCrs } from "../../src/store/project/crs.ts";
import { fullName } from "../../src/store/project/names.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

const output = { ...standard.rasterOutput, required: false } as const;
const derivative = { ...output, advanced: true } as const;

export default defineCommand({
  name: "r.slope.aspect",
  summary: "Works out slope, aspect, curvatures and derivatives from a raster of heights.",
  keywords: ["raster", "terrain", "slope", "aspect", "curvature"],
  notes: [
    "Each cell is worked out from its 3 × 3 window, so cells at an edge or beside a null are " +
    "null, unless -e is given. The outputs cover the region on the grid of the heights.",
    "Aspect is the way that the ground faces, in degrees counter-clockwise from east: 90 is " +
    "north, 360 is east and 0 is flat. Convex ground has positive curvature. With " +
    "precision=CELL, derivatives and curvatures are multiplied by 100000.",
    "Heights are taken to be in the project's unit of length, or in metres in lat/long. As in " +
    "GRASS, the mask has no effect, unless -m is given.",
  ],
  options: {
    elevation: { ...standard.rasterInput, summary: "Raster map of heights" },
    slope: { ...output, summary: "Map to write of the slope" },
    aspect: { ...output, summary: "Map to write of the way that the ground faces" },
    format: { summary: "Unit of the slope", values: ["degrees", "percent"], default: "degrees" },
    precision: {
      ...standard.cellType,
      summary: "Type of the outputs' cells",
      default: "FCELL",
      aliases: ["dp"],
      areAliasesOld: true,
    },
    pcurvature: { ...output, summary: "Map to write of the curvature down the slope" },
    tcurvature: { ...output, summary: "Map to write of the curvature along the contour" },
    dx: { ...derivative, summary: "Map to write of the fall to the east" },
    dy: { ...derivative, summary: "Map to write of the fall to the north" },
    dxx: { ...derivative, summary: "Map to write of the second derivative from west to east" },
    dyy: { ...derivative, summary: "Map to write of the second derivative from south to north" },
    dxy: { ...derivative, summary: "Map to write of the mixed second derivative" },
    zscale: {
      summary: "Factor that turns heights into the unit of length",
      type: "number",
      default: "1.0",
      aliases: ["zfactor"],
      areAliasesOld: true,
    },
    min_slope: {
      summary: "Slope in per cent below which the aspect, and a slope in per cent, are flat",
      type: "number",
      default: "0.0",
      aliases: ["min_slp_allowed"],
      areAliasesOld: true,
    },
    nprocs: { ...standard.nprocs, isNew: false },
    memory: standard.memory,
  },
  flags: {
    a: "Use the region's own grid, not that of the heights",
    e: "Give values at edges and beside nulls too",
    n: "Give aspect clockwise from north, with -9999 for flat",
    m: "Read the heights through the mask",
  },
  rules: [oneRequired(...MEASURES)],
  traits: { reach: 1 },
  examples: [{
    summary: "Slope in per cent, and aspect as a compass bearing",
    line: "r.slope.aspect -n elevation=elevation.dem slope=steepness format=percent aspect=facing",
  }],

  async run({ options, flags }, { store, log, work, region }) {
    if (options.zscale <= 0) throw new SwardError("zscale= must be above 0.");
    if (options.min_slope < 0) throw new SwardError("min_slope= cannot be negative.");
    const map = openRaster(store, options.elevation);
    const grid = flags.a ? gridOf(region) : alignedGrid(region, map.grid);
    checkGridSize(grid, `The region, on the grid of "${map.item.name}",`);
    const view = map.view(grid, { masked: flags.m });

    const measures = MEASURES.filter((measure) => options[measure] !== undefined);
    const taken = new Map([[fullName(map.item), "elevation"]]);
    const writers = measures.map((measure) => {
      const item = store.checkOutput("raster", options[measure]!, true);
      const other = taken.get(fullName(item));
      if (other) throw new SwardError(`${other}= and ${measure}= both name "${item.name}".`);
      taken.set(fullName(item), measure);
      return new RasterWriter(store, item.name, grid, options.precision);
    });
    const settings = {
      type: options.precision,
      inPercent: options.format === "percent",
      isAzimuth: flags.n,
      minSlope: options.min_slope,
    };
    const ellipsoid = isLatLong(grid) ? ellipsoidOfCrs(readCrs(store)) : undefined;
    const extremes = noExtremes();
    await runBands(work, {
      kernel: terrainBands,
      settings: { ...settings, measures, ellipsoid, zScale: options.zscale, fillsGaps: flags.e },
      grid,
      inputs: [view],
      outputs: writers,
      halo: 1,
      // One output of a few million cells is done before a worker has warmed up.
      cost: measures.length / 2,
      reduce: (part) => addExtremes(extremes, part),
    });
    for (const [i, writer] of writers.entries()) {
      const legend = await terrainLegend(measures[i], settings, extremes, writer.summary);
      writer.finish({ ...legend, history: { source1: `Heights from ${fullName(map.item)}` } });
    }
    if (writers[0].summary.count === 0) {
      log.warn(`Every cell is null. To cover the map: g.region raster=${options.elevation}`);
    }
  },
});

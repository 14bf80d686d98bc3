import {
  cellOfSample,
  crowdedCells,
  inverseDistanceBands,
} from "../../src/analysis/terrain/surfaces/inverse_distance.ts";
import { readSamples, SamplesBuilder } from "../../src/analysis/terrain/surfaces/samples.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { gridOf, isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { maskView } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

export default defineCommand({
  name: "v.surf.idw",
  summary: "Makes a surface from points, weighing the nearest by inverse distance.",
  keywords: ["vector", "surface", "interpolation", "IDW"],
  notes: [
    "The values come from column=, or else from the heights of a 3D map, or else from the " +
    "categories. Points and centroids count, but not those whose value is NULL.",
    "Without -n, points outside the region or on its south or east edge are left out, and a " +
    "cell that holds npoints= points or more gets their plain mean. As in GRASS, the search " +
    "then goes by rings of cells, and may take a point that is up to a cell or two farther than " +
    "one in the next ring.",
    "Of points that are equally far, the first in the map is the nearer. Points at a cell's very " +
    "centre give it their mean. In lat/long, distances are in degrees.",
  ],
  options: {
    input: { ...standard.vectorInput, summary: "Vector map of points" },
    layer: standard.layer,
    column: { summary: "Column of the values", columnOf: "input" },
    output: standard.rasterOutput,
    npoints: { summary: "How many of the nearest points count", type: "integer", default: 12 },
    power: { summary: "Power of the distance in the weights", type: "number", default: "2.0" },
    nprocs: standard.nprocs,
  },
  flags: { n: "Take just the nearest points, also from outside the region" },
  examples: [{
    summary: "A surface through 200 random heights",
    line: "g.region res=200 && r.random elevation.dem npoints=200 vector=spots seed=1 && " +
      "v.surf.idw input=spots column=value output=weighted",
  }],

  async run({ options, flags }, context) {
    const { store, log, work } = context, grid = gridOf(context.region);
    const { input, layer, column, npoints, power } = options;
    if (npoints < 1) throw new SwardError("npoints= must be at least 1.");
    const builder = new SamplesBuilder();
    await readSamples(context, {
      ...{ input, layer, column, types: ["point", "centroid"] },
      isInside: (x, y) => flags.n || cellOfSample(grid, x, y) >= 0,
    }, builder.add.bind(builder));
    const samples = builder.finish(), nearest = Math.min(npoints, samples.x.length);
    if (nearest < npoints) log.info(`Each cell is made from just ${counted(nearest, "point")}.`);
    if (isLatLong(grid)) log.warn("In lat/long, distances are measured in degrees.");
    const known = flags.n ? new Map() : crowdedCells(samples, grid, nearest);
    const mask = maskView(store, grid);
    const writer = new RasterWriter(store, options.output, grid, "DCELL");
    await runBands(work, {
      kernel: inverseDistanceBands,
      settings: { samples, nearest, power, known, isIndexed: !flags.n },
      grid,
      inputs: mask && [mask],
      outputs: [writer],
      cost: nearest,
    });
    writer.finish();
  },
});

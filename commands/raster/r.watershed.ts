import { route } from "../../src/analysis/terrain/water/flow_grid.ts";
import { loadRunoff } from "../../src/analysis/terrain/water/runoff_inputs.ts";
import { openTerrain } from "../../src/analysis/terrain/water/terrain.ts";
import {
  type Product,
  PRODUCTS,
  writeWatershed,
} from "../../src/analysis/terrain/water/watershed.ts";
import { SwardError } from "../../src/base/errors.ts";
import { parseNumber } from "../../src/base/numbers.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { oneRequired, requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { metresPerUnit, readCrs } from "../../src/store/project/crs.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import {
  checkDistinct,
  heights,
  optionalInput,
  optionalOutput,
} from "../_shared/terrain_options.ts";

const OUTPUTS = Object.keys(PRODUCTS) as Product[];

export default defineCommand({
  name: "r.watershed",
  summary: "Routes water over a raster of heights, and finds its streams and basins.",
  keywords: ["raster", "hydrology", "watershed", "accumulation", "drainage", "stream network"],
  notes: [
    "Water takes the least-cost way out of each hollow, so the heights need no filling. Real " +
    "heights count to the nearest thousandth. In lat/long, distances and heights are in metres.",
    "Directions run counter-clockwise from 1, north-east, to 8, east. They are negative where " +
    "water leaves the region or enters a null, and 0 in a depression.",
    "A cell at the region's border or beside a null passes no water on, even if its direction " +
    "points inwards. So a basin of r.water.outlet can have more cells than the accumulation at " +
    "its outlet. Accumulation is negative where more water may come from outside.",
    "Of a depression, only the bottom holds water: a cell of it that is above a neighbour with " +
    "a way to go drains to that.",
    "Basins have even numbers, and a stream has its basin's. Looking upstream, the right half " +
    "has that number too, and the left half has one less.",
    "The S and LS factors take the mean gradient of the longest slope above a cell. GRASS 8.2 " +
    "takes half of that, so its factors are much lower.",
  ],
  options: {
    elevation: heights,
    depression: { ...optionalInput, summary: "Map that is neither null nor 0 where water stays" },
    flow: { ...optionalInput, summary: "Map of the water that each cell adds, in place of 1" },
    disturbed_land: {
      summary: "Per cent of land that is disturbed, as a map or one number, for length_slope=",
    },
    blocking: { ...optionalInput, summary: "Map that is neither null nor 0 where slopes end" },
    retention: { ...optionalInput, summary: "Map of the per cent of water that leaves each cell" },
    threshold: { summary: "Least accumulation at which a stream starts", type: "integer" },
    max_slope_length: { summary: "Longest slope, in map units, for length_slope=", type: "number" },
    accumulation: { ...optionalOutput, summary: "Map to write of the water through each cell" },
    tci: { ...optionalOutput, summary: "Map to write of the wetness index, ln(a / tan b)" },
    spi: { ...optionalOutput, summary: "Map to write of the stream power index, a × tan b" },
    drainage: { ...optionalOutput, summary: "Map to write of the direction of flow" },
    basin: { ...optionalOutput, summary: "Map to write of the basins" },
    stream: { ...optionalOutput, summary: "Map to write of the streams" },
    half_basin: { ...optionalOutput, summary: "Map to write of the halves of the basins" },
    length_slope: { ...optionalOutput, summary: "Map to write of the LS factor of soil loss" },
    slope_steepness: { ...optionalOutput, summary: "Map to write of the S factor of soil loss" },
    convergence: {
      summary: "How strongly multiple flow favours the steepest way",
      type: "integer",
      range: [1, 10],
      default: 5,
    },
    memory: standard.memory,
  },
  flags: {
    s: "Send all of a cell's water to one neighbour (D8)",
    4: "Let no water flow diagonally",
    m: { summary: "Work on disk", noEffect: "Sward does so when memory= is too little" },
    a: "Keep the accumulation positive where it may be too low",
    b: "Draw the flow across flats away from higher ground",
  },
  rules: [
    oneRequired(...OUTPUTS),
    ...["basin", "stream", "half_basin", "length_slope", "slope_steepness"]
      .map((output) => requires(output, "threshold")),
  ],
  examples: [{
    summary: "Streams that drain at least 1000 cells, and their basins",
    line: "r.watershed elevation=elevation.dem threshold=1000 stream=creeks basin=catchments",
  }],

  async run({ options, flags }, context) {
    const { store, log, region } = context;
    for (const option of ["threshold", "max_slope_length"] as const) {
      if ((options[option] ?? 1) <= 0) throw new SwardError(`${option}= must be above 0.`);
    }
    const read = (name?: string) =>
      name === undefined ? undefined : openRaster(store, name).reader(region);
    const terrain = openTerrain(store, options.elevation, region);
    const depressions = read(options.depression);
    const disturbed = parseNumber(options.disturbed_land ?? "0") ?? read(options.disturbed_land)!;
    const wanted = OUTPUTS.filter((output) => options[output] !== undefined);
    checkDistinct(store, Object.fromEntries(wanted.map((output) => [output, options[output]])));

    const sides = flags[4] ? 4 : 8;
    using flow = await route(context, { terrain, depressions, sides, hollowsFlats: flags.b }, {
      streams: options.threshold !== undefined,
      labels: Boolean(options.basin ?? options.stream ?? options.half_basin),
      slopeLengths: Boolean(options.length_slope ?? options.slope_steepness),
      retention: options.retention !== undefined,
    });
    await loadRunoff(flow, options, log);
    const writers = Object.fromEntries(wanted.map((output) => [
      output,
      new RasterWriter(store, options[output]!, region, PRODUCTS[output][0]),
    ]));
    const basins = await writeWatershed(flow, writers, {
      convergence: flags.s ? undefined : options.convergence,
      threshold: options.threshold,
      isAlwaysPositive: flags.a,
      maxSlopeLength: options.max_slope_length ?? Infinity,
      metresPerUnit: isLatLong(region) ? 1 : metresPerUnit(readCrs(store)),
      disturbed,
    });
    if (basins === 0) log.warn("No stream starts anywhere. Try a lower threshold=.");
  },
});

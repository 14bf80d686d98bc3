import { circleBands } from "../../src/analysis/raster/distance/circle.ts";
import { SwardError } from "../../src/base/errors.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { pointsOfList } from "../../src/formats/points/query_points.ts";
import { gridOf, isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { ellipsoidOfCrs, metresPerUnit, readCrs } from "../../src/store/project/crs.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

export default defineCommand({
  name: "r.circle",
  summary: "Makes a raster of the distance from a point, or of a disc or a ring around it.",
  keywords: ["raster", "buffer", "geometry", "circle", "ring"],
  notes: [
    "A cell holds its centre's distance in metres, times the multiplier, without the fraction. " +
    "In lat/long, distances are on the ellipsoid.",
  ],
  options: {
    output: standard.rasterOutput,
    coordinates: { summary: "The centre", tuple: ["east", "north"], required: true },
    min: { summary: "Nearer cells are null; in metres", type: "number" },
    max: { summary: "Farther cells are null; in metres", type: "number" },
    multiplier: { summary: "Factor for the cells' values", type: "number" },
    nprocs: standard.nprocs,
  },
  flags: { b: "Give each cell 1, or the multiplier, in place of its distance" },
  rules: [requires("-b", "min", "max")],
  traits: { reach: 0 },
  examples: [{
    summary: "A ring from 500 to 1,000 m",
    line: "r.circle -b output=ring coordinates=599000,4921000 min=500 max=1000",
  }],

  async run({ options, flags }, { store, log, work, region }) {
    const { min = 0, max = Infinity, multiplier = 1 } = options;
    if (max < 0) throw new SwardError("max= cannot be negative.");
    if (min > max) throw new SwardError("min= is above max=.");
    const [{ easting, northing }] = pointsOfList(options.coordinates, isLatLong(region));
    const crs = readCrs(store), ellipsoid = isLatLong(region) ? ellipsoidOfCrs(crs) : undefined;
    const writer = new RasterWriter(store, options.output, gridOf(region), "CELL");
    await runBands(work, {
      kernel: circleBands,
      settings: {
        ...{ min, max, multiplier, ellipsoid, isBinary: flags.b },
        centre: [easting, northing] as const,
        metresPerUnit: metresPerUnit(crs),
      },
      grid: region,
      outputs: [writer],
    });
    if (writer.finish().count === 0) {
      log.warn("Every cell is null: the ring has none of the region's.");
    }
  },
});

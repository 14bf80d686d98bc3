import { writeGeodesicDistances } from "../../src/analysis/raster/distance/geodesic.ts";
import { writePlanarDistances } from "../../src/analysis/raster/distance/planar.ts";
import { SwardError } from "../../src/base/errors.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { ellipsoidOfCrs, metresPerUnit, readCrs } from "../../src/store/project/crs.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

const output = { ...standard.rasterOutput, required: false } as const;

export default defineCommand({
  name: "r.grow.distance",
  summary:
    "Works out each cell's distance to the nearest cell that is not null, and that cell's value.",
  keywords: ["raster", "distance", "proximity", "nearest", "allocation"],
  notes: [
    "Distances are exact, from centre to centre, and only cells in the region count. Of equally " +
    "near cells, the value is mostly that of the easternmost, and then of the northernmost. " +
    "Cells under the mask count as null, and get a distance too.",
    "In lat/long, use metric=geodesic, which gives metres on the ellipsoid, also across the " +
    "date line. The other metrics give degrees there.",
  ],
  options: {
    input: standard.rasterInput,
    distance: { ...output, summary: "Map to write of the distance" },
    value: { ...output, summary: "Map to write of the nearest cell's value" },
    metric: {
      summary: "How distance is measured",
      values: {
        euclidean: "In a straight line",
        squared: "The square of that",
        maximum: "The greater of the distances along the two axes",
        manhattan: "The sum of those",
        geodesic: "On the ellipsoid, in metres",
      },
      default: "euclidean",
    },
    minimum_distance: { summary: "Nearer cells are null in the outputs", type: "number" },
    maximum_distance: { summary: "Farther cells are null in the outputs", type: "number" },
    nprocs: standard.nprocs,
    memory: { ...standard.memory, isNew: true },
  },
  flags: { m: "Measure in metres, not in map units", n: "Measure to the nearest null cell" },
  rules: [oneRequired("distance", "value")],
  examples: [{
    summary: "How far it is to high ground",
    line: 'r.mapcalc "high = if(elevation.dem > 1500, 1, null())"\n' +
      "r.grow.distance input=high distance=to_high",
  }],

  async run({ options, flags }, context) {
    const { store, log, region } = context, { metric } = options;
    const { minimum_distance: min = 0, maximum_distance: max = Infinity } = options;
    if (max < 0) throw new SwardError("maximum_distance= cannot be negative.");
    if (min > max) throw new SwardError("minimum_distance= is above maximum_distance=.");
    if (metric === "geodesic" && !isLatLong(region)) {
      throw new SwardError("metric=geodesic is only for lat/long projects.");
    }
    if (flags.m && metric !== "geodesic" && isLatLong(region)) {
      throw new SwardError("In lat/long, -m needs metric=geodesic.");
    }
    if (options.distance === options.value) {
      throw new SwardError(`distance= and value= both name "${options.value}".`);
    }
    if (flags.n && options.value) {
      const problem = "With -n the nearest cell is null, so value= has nothing to hold";
      if (!options.distance) throw new SwardError(`${problem}. Give distance=.`);
      log.warn(`${problem}, and "${options.value}" is not written.`);
    }
    const map = openRaster(store, options.input), view = map.view(region), crs = readCrs(store);
    const kinds = (["distance", "value"] as const)
      .filter((kind) => options[kind] && !(flags.n && kind === "value"));
    const writers = kinds.map((kind) =>
      new RasterWriter(store, options[kind]!, view.grid, "DCELL")
    );
    const rules = kinds.map((kind) => ({ kind, min, max })), targets = flags.n ? "nulls" : "values";
    if (metric === "geodesic") {
      const ellipsoid = ellipsoidOfCrs(crs);
      await writeGeodesicDistances(context, view, { targets, rules, ellipsoid }, writers);
    } else {
      const scale = flags.m ? metresPerUnit(crs) : 1;
      await writePlanarDistances(context, view, { targets, rules, metric, scale }, writers);
    }
    writers.forEach((writer, i) =>
      writer.finish(kinds[i] === "value" && map.range() ? { colors: map.colors() } : {})
    );
    if (writers[0].summary.count === 0) {
      log.warn(
        `Every cell is null: "${options.input}" has no ${
          flags.n ? "null" : "value"
        } in the region` +
          (min > 0 || max < Infinity ? " at such a distance." : "."),
      );
    }
  },
});

import { writeGeodesicDistances } from "../../src/analysis/raster/distance/geodesic.ts";
import { writePlanarDistances } from "../../src/analysis/raster/distance/planar.ts";
import { SwardError } from "../../src/base/errors.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { ellipsoidOfCrs, metresPerUnit, readCrs } from "../../src/store/project/crs.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

const METRES = { meters: 1, kilometers: 1000, feet: 0.3048, miles: 1609.344, nautmiles: 1852 };

export default defineCommand({
  name: "r.buffer",
  summary: "Draws zones at given distances around the cells of a raster that are not null.",
  keywords: ["raster", "buffer", "distance", "proximity", "zones"],
  notes: [
    "The cells themselves become 1, the nearest zone 2, and so on; the rest is null. A zone " +
    "includes its outer limit. Distances are from centre to centre, and on the ellipsoid in " +
    "lat/long. Only cells in the region count.",
    "With -z the map is read as integers and, as in GRASS, nulls get zones around them too.",
  ],
  options: {
    input: standard.rasterInput,
    output: standard.rasterOutput,
    distances: {
      summary: "Outer limit of each zone",
      type: "number",
      required: true,
      multiple: true,
    },
    units: {
      summary: "Unit of the distances",
      values: ["meters", "kilometers", "feet", "miles", "nautmiles"],
      default: "meters",
    },
    nprocs: standard.nprocs,
    memory: { ...standard.memory, isNew: true },
  },
  flags: { z: "Take 0 as the background, in place of null" },
  traits: {
    tileHazard: () => "is wrong at the seams, unless the overlap is as wide as the last zone",
  },
  examples: [{
    summary: "Three zones around one kind of rock",
    line: 'r.mapcalc "rock = if(geology == 2, 1, null())"\n' +
      "r.buffer input=rock output=near_rock distances=100,250,500",
  }],

  async run({ options, flags }, context) {
    const { store, log, region } = context;
    const distances = options.distances.toSorted((a, b) => a - b);
    if (distances[0] <= 0) throw new SwardError(`distances= must be above 0, not ${distances[0]}.`);
    const view = openRaster(store, options.input).view(region), crs = readCrs(store);
    const writer = new RasterWriter(store, options.output, view.grid, "CELL");
    const limits = distances.map((distance) => distance * METRES[options.units]);
    const shared = {
      targets: flags.z ? "nonzero" : "values",
      rules: [{ kind: "zone", limits }],
    } as const;
    if (isLatLong(region)) {
      const ellipsoid = ellipsoidOfCrs(crs);
      await writeGeodesicDistances(context, view, { ...shared, ellipsoid }, [writer]);
    } else {
      const scale = metresPerUnit(crs);
      await writePlanarDistances(context, view, { ...shared, metric: "euclidean", scale }, [
        writer,
      ]);
    }
    const entries = [
      "distances calculated from these locations",
      ...distances.map((distance, i) => `${distances[i - 1] ?? 0}-${distance} ${options.units}`),
    ].map((text, i) => ({ low: i + 1, high: i + 1, text }));
    if (writer.finish({ labels: { title: "Distance Zones", entries } }).count === 0) {
      log.warn(`Every cell is null: "${options.input}" has nothing in the region to buffer.`);
    }
  },
});

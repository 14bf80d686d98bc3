import { writeLake } from "../../src/analysis/terrain/water/lake.ts";
import { lakeColors } from "../../src/analysis/terrain/water/legends.ts";
import { formatGeneral } from "../../src/base/numbers.ts";
import { latLongCellArea } from "../../src/grid/ellipsoid.ts";
import { ewResolution, isLatLong, nsResolution } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, oneRequired, requires } from "../../src/interface/rules.ts";
import { ellipsoidOfCrs, metresPerUnit, readCrs } from "../../src/store/project/crs.ts";
import { fullName } from "../../src/store/project/names.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import {
  cellOfPoint,
  heights,
  newMemory,
  optionalInput,
  optionalOutput,
} from "../_shared/terrain_options.ts";

export default defineCommand({
  name: "r.lake",
  summary: "Floods the ground around a point up to a level.",
  keywords: ["raster", "hydrology", "hazard", "flood"],
  notes: [
    "The lake has the cells below the level that are joined to the start by sides or corners. " +
    "They hold its depth, and the others are null. The volume takes heights to be in metres.",
  ],
  options: {
    elevation: heights,
    water_level: {
      summary: "Height of the water's surface",
      type: "number",
      required: true,
      aliases: ["wl"],
      areAliasesOld: true,
    },
    lake: { ...optionalOutput, summary: "Map to write of the depths" },
    coordinates: {
      summary: "Point where the water starts",
      tuple: ["east", "north"],
      aliases: ["xy"],
      areAliasesOld: true,
    },
    seed: { ...optionalInput, summary: "Map that is above 0 where the water starts" },
    memory: newMemory,
  },
  flags: { n: "Write the depths as negative", o: "Write the lake over the seed map" },
  rules: [
    oneRequired("coordinates", "seed"),
    exclusive("coordinates", "seed"),
    oneRequired("lake", "-o"),
    exclusive("lake", "-o"),
    requires("-o", "seed"),
  ],
  examples: [{
    summary: "The land under water at 1200 m",
    line: "r.lake elevation=elevation.dem water_level=1200 lake=flood coordinates=601000,4927500",
  }],

  async run({ options, flags }, context) {
    const { store, log, region } = context;
    const seed = options.seed === undefined ? undefined : openRaster(store, options.seed);
    const crs = readCrs(store), ellipsoid = isLatLong(region) ? ellipsoidOfCrs(crs) : undefined;
    const flatArea = nsResolution(region) * ewResolution(region) * metresPerUnit(crs) ** 2;
    const lake = {
      heights: openRaster(store, options.elevation).reader(region),
      level: options.water_level,
      source: seed?.reader(region) ?? cellOfPoint(options.coordinates!, region),
      sign: flags.n ? -1 : 1,
      cellArea: (row: number) => ellipsoid ? latLongCellArea(ellipsoid, region, row) : flatArea,
    };
    const writer = options.lake === undefined
      ? new RasterWriter(store, fullName(seed!.item), region, "FCELL", { overwrite: true })
      : new RasterWriter(store, options.lake, region, "FCELL");
    const measures = await writeLake(context, lake, writer), { max_depth, area, volume } = measures;
    writer.finish({ colors: lakeColors(lake.sign * max_depth) });
    if (area === 0) {
      log.warn("The lake is empty: at every seed, the ground is null or too high.");
    } else {
      log.info(
        `The lake is up to ${formatGeneral(max_depth, 7)} deep, covers ` +
          `${formatGeneral(area, 12)} m² and holds ${formatGeneral(volume, 12)} m³.`,
      );
    }
    return measures;
  },
});

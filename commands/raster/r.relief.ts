import { reliefBands } from "../../src/analysis/terrain/relief.ts";
import { SwardError } from "../../src/base/errors.ts";
import { rampThrough, WHITE } from "../../src/color/colors.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { ellipsoidOfCrs, metresPerUnit, readCrs } from "../../src/store/project/crs.ts";
import { fullName } from "../../src/store/project/names.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { heights, newMemory } from "../_shared/terrain_options.ts";

const FEET_PER_METRE = { intl: 1 / 0.3048, survey: 3937 / 1200 };
/** GRASS's greys run this far past the lowest and the highest value. */
const COLOR_MARGIN = 0.01;

export default defineCommand({
  name: "r.relief",
  summary: "Shades a raster of heights as the sun would light it.",
  keywords: ["raster", "elevation", "relief", "terrain", "hillshade"],
  notes: [
    "A cell holds 255 times the cosine of the angle between the sun and the ground's normal, so " +
    "ground that faces away is negative. Hills cast no shadows. Cells at an edge or beside a " +
    "null are null. As in GRASS, the mask has no effect.",
    "Lengths are measured in metres, in lat/long too. Give units= for heights in feet.",
  ],
  options: {
    input: heights,
    output: standard.rasterOutput,
    altitude: {
      summary: "Degrees of the sun above the horizon",
      type: "number",
      range: [0, 90],
      default: 30,
    },
    azimuth: {
      summary: "Degrees of the sun clockwise from north",
      type: "number",
      range: [0, 360],
      default: 270,
    },
    zscale: { summary: "Factor that exaggerates the heights", type: "number", default: 1 },
    scale: { summary: "Units of height in a metre", type: "number", default: 1 },
    units: {
      summary: "Unit of the heights, in place of scale=",
      values: { intl: "international feet", survey: "US survey feet" },
    },
    nprocs: standard.nprocs,
    memory: newMemory,
  },
  traits: { reach: 1 },
  examples: [{
    summary: "Evening light from the south-west",
    line: "r.relief input=elevation.dem output=evening altitude=15 azimuth=250 zscale=2",
  }],

  async run({ options }, { store, log, work, region }) {
    const { input, altitude, azimuth, zscale } = options;
    if (zscale === 0) throw new SwardError("zscale= cannot be 0.");
    if (options.scale <= 0) throw new SwardError("scale= must be above 0.");
    const scale = options.units ? FEET_PER_METRE[options.units] : options.scale;
    const crs = readCrs(store), ellipsoid = isLatLong(region) ? ellipsoidOfCrs(crs) : undefined;
    const lengthScale = (ellipsoid ? 1 : metresPerUnit(crs)) * scale / zscale;
    const map = openRaster(store, input), view = map.view(region, { masked: false });
    const writer = new RasterWriter(store, options.output, region, "CELL");
    await runBands(work, {
      kernel: reliefBands,
      settings: { altitude, azimuth, lengthScale, ellipsoid },
      grid: region,
      inputs: [view],
      outputs: [writer],
      halo: 1,
      cost: 0.5,
    });
    const { count, min, max } = writer.summary;
    writer.finish({
      labels: { title: `Shaded relief of "${input}"`, entries: [] },
      colors: count
        ? { rules: rampThrough([[min - COLOR_MARGIN, 0], [max + COLOR_MARGIN, WHITE]]) }
        : undefined,
      history: { source1: `Heights from ${fullName(map.item)}` },
    });
    if (count === 0) log.warn(`Every cell is null. To cover the map: g.region raster=${input}`);
  },
});

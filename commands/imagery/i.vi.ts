import {
  CHANNELS,
  indexBands,
  type IndexName,
  INDICES,
} from "../../src/analysis/imagery/vegetation.ts";
import { SwardError } from "../../src/base/errors.ts";
import { rulesThrough } from "../../src/color/colors.ts";
import { namedStops } from "../../src/color/named_colors.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { gridOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

const SUMMARIES = Object.fromEntries(
  Object.entries(INDICES).map(([name, { summary }]) => [name, summary]),
) as Record<IndexName, string>;
const SOIL_OPTIONS = ["soil_line_slope", "soil_line_intercept", "soil_noise_reduction"] as const;

export default defineCommand({
  name: "i.vi",
  summary: "Works out a vegetation index, such as NDVI, from the bands of an image.",
  keywords: ["imagery", "vegetation index", "NDVI", "EVI", "biophysical"],
  notes: [
    "A map of reals holds reflectances from 0 to 1. An integer map is divided by the highest " +
    "number of storage_bit= bits.",
    "A cell is null where a band that the index uses is null, or where its formula has no value.",
  ],
  options: {
    output: standard.rasterOutput,
    viname: { summary: "Index to work out", values: SUMMARIES, default: "ndvi" },
    red: { summary: "Red band", reads: "raster" },
    nir: { summary: "Near infrared band", reads: "raster" },
    green: { summary: "Green band", reads: "raster" },
    blue: { summary: "Blue band", reads: "raster" },
    band5: { summary: "Landsat TM's band 5, for gvi", reads: "raster" },
    band7: { summary: "Landsat TM's band 7, for gvi", reads: "raster" },
    soil_line_slope: { summary: "Slope of the soil line, for msavi", type: "number" },
    soil_line_intercept: { summary: "Intercept of the soil line, for msavi", type: "number" },
    soil_noise_reduction: { summary: "Factor against soil noise, for msavi", type: "number" },
    storage_bit: { summary: "Bits of an integer band", values: ["7", "8", "10", "16"], default: 8 },
    nprocs: standard.nprocs,
  },
  traits: { reach: 0 },
  examples: [{
    summary: "NDVI from two bands",
    line: 'r.mapcalc "red = geology * 10; nir = 200 - red" && i.vi red=red nir=nir output=ndvi',
  }],

  async run({ options }, { store, log, work, region }) {
    const { viname: name } = options, { channels } = INDICES[name];
    const needed: readonly (keyof typeof options)[] = [
      ...channels,
      ...name === "msavi" ? SOIL_OPTIONS : [],
    ];
    const listed = (keys: readonly string[]): string => keys.map((key) => `${key}=`).join(", ");
    const missing = needed.filter((key) => options[key] === undefined);
    if (missing.length) throw new SwardError(`viname=${name} needs ${listed(missing)}.`);
    const spare = [...CHANNELS, ...SOIL_OPTIONS]
      .filter((key) => options[key] !== undefined && !needed.includes(key));
    if (spare.length) log.info(`viname=${name} has no use for ${listed(spare)}.`);

    const inputs = channels.map((channel) => openRaster(store, options[channel]!).view(region));
    const [slope, intercept, noise] = SOIL_OPTIONS.map((key) => options[key] ?? 0);
    const fullScale = 2 ** Number(options.storage_bit) - 1;
    const writer = new RasterWriter(store, options.output, gridOf(region), "FCELL");
    await runBands(work, {
      kernel: indexBands,
      settings: { name, soil: { slope, intercept, noise }, fullScale },
      grid: region,
      inputs,
      outputs: [writer],
    });
    const rules = rulesThrough(await namedStops(name === "ndvi" ? "ndvi" : "grey"), -1, 1);
    if (writer.finish({ colors: { rules } }).count === 0) {
      log.warn(`Every cell is null. To cover the bands: g.region raster=${options[channels[0]]}`);
    }
  },
});

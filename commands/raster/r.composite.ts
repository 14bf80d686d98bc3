import { writeComposite } from "../../src/analysis/imagery/composite.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { channelOptions } from "../_shared/channel_options.ts";

const LEVELS = { type: "integer", range: [1, 256] } as const;

export default defineCommand({
  name: "r.composite",
  summary: "Joins red, green and blue rasters into one raster with a colour table.",
  keywords: ["raster", "composite", "RGB", "imagery"],
  notes: [
    "Each map gives its own part of the colour that its table has for a cell, so the tables " +
    "should be grey. A cell is null where any of the maps is.",
  ],
  options: {
    ...channelOptions,
    levels: { ...LEVELS, summary: "Levels of each of red, green and blue", default: 32 },
    level_red: { ...LEVELS, summary: "Levels of red" },
    level_green: { ...LEVELS, summary: "Levels of green" },
    level_blue: { ...LEVELS, summary: "Levels of blue" },
    output: standard.rasterOutput,
    nprocs: standard.nprocs,
  },
  flags: { d: "Dither, which hides the steps between levels", c: "Take the closest level" },
  traits: {
    reach: 0,
    tileHazard: ({ flags }) =>
      flags.d ? "dithers each tile by itself, which leaves seams" : undefined,
  },
  examples: [{
    summary: "Three maps as one picture",
    line: "r.composite red=elevation.dem green=geology blue=geology output=picture",
  }],

  async run({ options, flags }, context) {
    const { store, log, region } = context;
    const { levels: all, level_red = all, level_green = all, level_blue = all } = options;
    const maps = [options.red, options.green, options.blue].map((name) => openRaster(store, name));
    const { count } = await writeComposite(options.output, maps.map((map) => map.view(region)), {
      tables: maps.map((map) => map.colors()),
      palette: { levels: [level_red, level_green, level_blue], takesClosest: flags.c },
      dithers: flags.d,
    }, context);
    if (!count) log.warn(`Every cell is null. To cover the maps: g.region raster=${options.red}`);
  },
});

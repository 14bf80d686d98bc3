import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { writeRasterColors } from "../../src/store/raster/raster_details.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import {
  COLOR_RULES_NOTE,
  colorFlags,
  colorOptions,
  colorRules,
  printTables,
  runColors,
} from "../_shared/colors_command.ts";

export default defineCommand({
  name: "r.colors",
  summary: "Sets or removes the colours of rasters.",
  keywords: ["raster", "color", "colour", "palette", "table"],
  notes: [
    COLOR_RULES_NOTE,
    "Several maps get one table, over the range of them all. Colours for a map of another " +
    "mapset are kept in the current one.",
    "The tables celsius, fahrenheit, kelvin, grass and srtm_percent are Sward's own designs, with " +
    "the ranges and purposes of GRASS's. For GRASS's exact colours, save one with its " +
    "r.colors.out, and give that file to rules=.",
  ],
  options: {
    map: { ...standard.rasterInputs, required: false, summary: "Raster maps to colour" },
    ...colorOptions,
  },
  flags: colorFlags,
  rules: colorRules,
  traits: { reach: 0, colors: "fits" },
  examples: [
    { summary: "A named table", line: "r.colors elevation.dem color=elevation" },
    { summary: "Greys with the most contrast", line: "r.colors -e elevation.dem color=grey" },
  ],

  run(args, context) {
    const { store } = context;
    return runColors(args, context, {
      get grid() {
        return store.region;
      },
      open: (name) => openRaster(store, name),
      write: (item, colors) => writeRasterColors(store, item, colors),
    });
  },
  print: printTables,
});

import { formatColorRules } from "../../src/formats/rules/color_rules.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { colorExportFlags, exportedRules, rulesJson } from "../_shared/color_export.ts";

export default defineCommand({
  name: "r.colors.out",
  summary: "Prints the colours of a raster as rules that r.colors reads.",
  keywords: ["raster", "color", "colour", "export", "table"],
  options: {
    map: standard.rasterInput,
    rules: standard.fileOutput,
    format: { ...standard.format, values: ["plain", "json"] },
  },
  flags: colorExportFlags,
  printsTo: "rules",
  examples: [{ summary: "Rules that fit any range", line: "r.colors.out -p elevation.dem" }],

  run: ({ options, flags }, { store, log }) =>
    exportedRules(openRaster(store, options.map), flags.p, log),
  print: formatColorRules,
  json: rulesJson,
});

import { formatColorRules } from "../../src/formats/rules/color_rules.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";
import { colorExportFlags, exportedRules, rulesJson } from "../_shared/color_export.ts";

export default defineCommand({
  name: "r3.colors.out",
  summary: "Prints the colours of a 3D raster as rules that r3.colors reads.",
  keywords: ["raster3d", "color", "colour", "export", "table"],
  options: {
    map: standard.volumeInput,
    rules: standard.fileOutput,
    format: { ...standard.format, values: ["plain", "json"] },
  },
  flags: colorExportFlags,
  printsTo: "rules",
  examples: [{ summary: "Rules that fit any range", line: "r3.colors.out -p map3d" }],

  run: ({ options, flags }, { store, log }) =>
    exportedRules(openVolume(store, options.map), flags.p, log),
  print: formatColorRules,
  json: rulesJson,
});

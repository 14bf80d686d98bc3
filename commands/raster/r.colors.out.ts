import { channelsOf, type Color } from "../../src/color/colors.ts";
import { formatColorRules, rulesOfTable } from "../../src/formats/rules/color_rules.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";

export default defineCommand({
  name: "r.colors.out",
  summary: "Prints the colours of a raster as rules that r.colors reads.",
  keywords: ["raster", "color", "colour", "export", "table"],
  options: {
    map: standard.rasterInput,
    rules: standard.fileOutput,
    format: { ...standard.format, values: ["plain", "json"] },
  },
  flags: { p: "Give the values as percentages of the map's range" },
  printsTo: "rules",
  examples: [{ summary: "Rules that fit any range", line: "r.colors.out -p elevation.dem" }],

  run({ options, flags }, { store, log }) {
    const map = openRaster(store, options.map);
    const range = map.range();
    const table = range ? map.colors() : map.storedColors() ?? { rules: [] };
    if (table.inverted) {
      log.warn("The map shows these colours reversed. Give -n to r.colors with the rules.");
    }
    return rulesOfTable(table, flags.p ? range : undefined);
  },

  print: formatColorRules,

  json({ stops, nullColor, defaultColor }) {
    const hex = (color: Color): string =>
      `#${Uint8Array.from(channelsOf(color)).toHex().toUpperCase()}`;
    return {
      table: stops.map(({ value, color }) => ({ value, color: hex(color) })),
      nv: hex(nullColor),
      default: hex(defaultColor),
    };
  },
});

import { draw } from "../../src/display/drawing.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { COLOR_NOTE } from "../_shared/display_options.ts";

export default defineCommand({
  name: "d.rast",
  summary: "Draws a raster map in its colours.",
  keywords: ["display", "graphics", "raster", "show", "view"],
  notes: ["Null and masked cells leave what is beneath them.", COLOR_NOTE],
  options: {
    map: { ...standard.rasterInput, summary: "Raster map to draw" },
    values: {
      summary: "Only these values, as in 1,3,7-9.5",
      multiple: true,
      aliases: ["catlist", "vallist"],
      areAliasesOld: true,
    },
    bgcolor: { summary: "Colour of null cells, with -n", default: "white" },
  },
  flags: { n: "Paint null cells too", i: "Draw all but the values in values=" },
  rules: [requires("-i", "values")],
  examples: [
    { summary: "A whole map", line: "d.rast elevation.dem" },
    { summary: "Only the high ground", line: "d.rast elevation.dem values=1600-2000" },
  ],

  run: (args, context) => draw({ command: "d.rast", ...args }, context),
});

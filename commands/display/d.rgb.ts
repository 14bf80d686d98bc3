import { draw } from "../../src/display/drawing.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";

export default defineCommand({
  name: "d.rgb",
  summary: "Draws three raster maps as the red, green and blue of one picture.",
  keywords: ["display", "graphics", "raster", "composite", "imagery"],
  notes: ["Each map gives the matching channel of its own colours, which are normally greys."],
  options: {
    red: { ...standard.rasterInput, summary: "Raster map for red" },
    green: { ...standard.rasterInput, summary: "Raster map for green" },
    blue: { ...standard.rasterInput, summary: "Raster map for blue" },
  },
  flags: { n: "Paint cells that are null in some map too" },
  examples: [{
    summary: "Three maps in one",
    line: "d.rgb red=aspect green=elevation.dem blue=geology",
  }],

  run: (args, context) => draw({ command: "d.rgb", ...args }, context),
});

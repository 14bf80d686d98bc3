import { draw } from "../../src/display/drawing.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";

export default defineCommand({
  name: "d.shade",
  summary: "Draws a raster map, darkened by a map of shaded relief or aspect.",
  keywords: ["display", "graphics", "raster", "relief", "hillshade", "drape"],
  notes: ["The shade map should have grey colours: its red channel is the amount of light."],
  options: {
    shade: { ...standard.rasterInput, summary: "Raster map of shaded relief or aspect" },
    color: { ...standard.rasterInput, summary: "Raster map that gives the colours" },
    brighten: { summary: "Percent of light to add", type: "integer", range: [-99, 99], default: 0 },
  },
  examples: [{
    summary: "Heights with relief",
    line: "d.shade shade=aspect color=elevation.dem brighten=30",
  }],

  run: (args, context) => draw({ command: "d.shade", ...args }, context),
});

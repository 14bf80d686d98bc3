import { draw } from "../../src/display/drawing.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes, exclusive } from "../../src/interface/rules.ts";
import { COLOR_NOTE, lineWidth } from "../_shared/display_options.ts";

export default defineCommand({
  name: "d.grid",
  summary: "Draws a labelled grid of map coordinates, or of longitude and latitude.",
  keywords: ["display", "graphics", "cartography", "graticule", "grid"],
  notes: ["Where lines are too close for all to have a label, labels skip lines.", COLOR_NOTE],
  options: {
    size: {
      summary: "Distance between lines, in map units or as degrees or D:M:S; 0 is the cell size",
      required: true,
    },
    origin: { summary: "A point where two lines cross", tuple: ["east", "north"], default: "0,0" },
    direction: {
      summary: "Which lines to draw",
      values: ["both", "east-west", "north-south"],
      default: "both",
    },
    width: lineWidth,
    color: { summary: "Colour of the lines", default: "gray" },
    border_color: {
      summary: "Colour of the border",
      default: "black",
      aliases: ["bordercolor"],
      areAliasesOld: true,
    },
    text_color: {
      summary: "Colour of the labels",
      default: "gray",
      aliases: ["textcolor"],
      areAliasesOld: true,
    },
    bgcolor: { summary: "Colour behind the labels", default: "none" },
    fontsize: {
      summary: "Height of labels in pixels",
      type: "integer",
      range: [1, 72],
      default: 9,
    },
  },
  flags: {
    a: "Put the origin at the region's north-east corner",
    g: "Draw longitude and latitude, on the project's datum",
    w: "Draw longitude and latitude, on WGS 84",
    c: "Draw crosses in place of lines",
    d: "Draw dots in place of lines",
    f: "Draw fiducial marks in place of lines",
    n: "Draw no lines",
    b: "Draw no border",
    t: "Draw no labels",
  },
  rules: [exclusive("-c", "-d", "-f", "-n"), excludes("-a", "origin", "-g", "-w")],
  examples: [
    { summary: "A line every 5 km", line: "d.grid 5000" },
    { summary: "A line every two minutes of arc", line: "d.grid -g size=0:02 color=blue" },
  ],

  run: (args, context) => draw({ command: "d.grid", ...args }, context),
});

import { draw } from "../../src/display/drawing.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes, exclusive, oneRequired } from "../../src/interface/rules.ts";
import { chosenFont, COLOR_NOTE, font } from "../_shared/display_options.ts";

const FONT_SIZE = { type: "number", range: [1, 360] } as const;

export default defineCommand({
  name: "d.legend",
  summary: "Draws the legend of a 2D or 3D raster map.",
  keywords: ["display", "graphics", "cartography", "legend", "colours"],
  notes: [
    "An integer map with few values, or with labels, gets a list. Any other gets a smooth scale, " +
    "which lies level if at= is wider than high.",
    COLOR_NOTE,
  ],
  options: {
    raster: { summary: "Raster map", reads: "raster", aliases: ["map"], areAliasesOld: true },
    raster_3d: { summary: "3D raster map", reads: "raster_3d" },
    title: { summary: "Text above the legend" },
    title_fontsize: { ...FONT_SIZE, summary: "Height of the title in pixels" },
    lines: {
      summary: "Most categories to list; 0 is all",
      type: "integer",
      range: [0, 1000],
      default: 0,
    },
    thin: {
      summary: "List one category in so many",
      type: "integer",
      range: [1, 1000],
      default: 1,
    },
    units: { summary: "Text after each number" },
    labelnum: {
      summary: "Number of labels on a scale",
      type: "integer",
      range: [2, 100],
      default: 5,
    },
    label_values: { summary: "Values to label on a scale", type: "number", multiple: true },
    label_step: { summary: "Label multiples of this; with -l, powers of ten", type: "number" },
    digits: { summary: "Digits after the decimal point", type: "integer", range: [0, 6] },
    at: {
      summary: "Place of the colours, in percent of the picture from its lower left",
      type: "number",
      tuple: ["bottom", "top", "left", "right"],
      range: [0, 100],
    },
    use: { summary: "List just these values", type: "number", multiple: true },
    range: { summary: "Show just this range of values", type: "number", tuple: ["min", "max"] },
    color: { summary: "Colour of the text", default: "black" },
    font,
    fontsize: { ...FONT_SIZE, summary: "Height of the text in pixels" },
    path: { summary: "TrueType or OpenType font file", reads: "file" },
    border_color: { summary: "Colour of the border, with -b", default: "black" },
    bgcolor: { summary: "Colour of the background, with -b", default: "white" },
  },
  flags: {
    v: "Show no labels of categories",
    c: "Show no numbers",
    t: "Draw ticks on a scale",
    n: "List only categories that have a label",
    s: "Draw a smooth scale, not a list",
    f: "Reverse the order",
    d: "Draw a histogram of the region's cells beside the scale",
    b: "Draw a background",
    l: "Make the scale logarithmic",
  },
  unsupported: { options: ["charset"] },
  rules: [
    oneRequired("raster", "raster_3d"),
    exclusive("raster", "raster_3d"),
    exclusive("font", "path"),
    excludes("use", "-s", "-d", "-l"),
  ],
  examples: [
    { summary: "Categories on a background", line: "d.legend -b geology title=Geology" },
    {
      summary: "A level scale with round numbers",
      line: "d.legend -t elevation.dem at=8,11,30,70 label_step=200 units=m",
    },
  ],

  run({ options, flags }, context) {
    const font = chosenFont(options.font, context);
    const path = options.path && context.files.noteRead(options.path);
    return draw({ command: "d.legend", options: { ...options, font, path }, flags }, context);
  },
});

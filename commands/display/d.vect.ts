import { LATER_TABLES, TABLE_SUMMARIES } from "../../src/color/named_colors.ts";
import { type SymbolName, SYMBOLS } from "../../src/display/canvas/symbols.ts";
import { draw } from "../../src/display/drawing.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes, requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { chosenFont, COLOR_NOTE, font, lineWidth } from "../_shared/display_options.ts";

const FOR_LEGEND = { noEffect: "Sward draws no legend of vectors", advanced: true } as const;

export default defineCommand({
  name: "d.vect",
  summary: "Draws the points, lines and areas of a vector map.",
  keywords: ["display", "graphics", "vector", "show", "view", "labels"],
  notes: [
    "A feature's own colour comes from rgb_column=, zcolor=, -c or the map's colour table, in " +
    "that order. It fills areas and symbols, and colours lines; with fill_color=none it colours " +
    "the outlines. A label that would cover an earlier one is left out.",
    COLOR_NOTE,
  ],
  options: {
    map: { ...standard.vectorInput, summary: "Vector map to draw" },
    layer: { ...standard.layer, summary: "Layer, by number or name; -1 is all", layerOf: "map" },
    display: {
      summary: "What to show",
      values: {
        shape: "the features",
        cat: "their categories",
        topo: "the ids of features and nodes",
        vert: "the vertices of lines",
        dir: "arrows along lines",
        zcoor: "heights",
      },
      multiple: true,
      default: "shape",
    },
    type: {
      summary: "Kinds of feature to draw",
      values: ["point", "line", "boundary", "centroid", "area", "face"],
      multiple: true,
      default: "point,line,area,face",
    },
    cats: standard.cats,
    where: standard.where,
    color: { summary: "Colour of lines and outlines", default: "0:29:57" },
    fill_color: {
      summary: "Colour inside areas and symbols",
      default: "0:103:204",
      aliases: ["fcolor"],
      areAliasesOld: true,
    },
    rgb_column: { summary: "Column of colours, as R:G:B", columnOf: "map" },
    zcolor: {
      summary: "Table of r.colors for the heights of 3D features",
      values: Object.keys(TABLE_SUMMARIES).sort(),
      newValues: LATER_TABLES,
    },
    width: { ...lineWidth, default: 0 },
    width_column: {
      summary: "Numeric column of line widths",
      columnOf: "map",
      aliases: ["wcolumn"],
      areAliasesOld: true,
    },
    width_scale: {
      summary: "Factor for width_column=",
      type: "number",
      default: 1,
      aliases: ["wscale"],
      areAliasesOld: true,
    },
    icon: {
      summary: "Symbol for points and centroids",
      values: Object.keys(SYMBOLS) as SymbolName[],
      default: "basic/x",
    },
    size: {
      summary: "Size of symbols in pixels, or the factor for size_column=",
      type: "number",
      range: [0, Infinity],
      default: 5,
    },
    size_column: { summary: "Numeric column of symbol sizes", columnOf: "map" },
    rotation_column: {
      summary: "Numeric column of symbol angles, in degrees counter-clockwise",
      columnOf: "map",
      aliases: ["rot_column"],
      areAliasesOld: true,
    },
    label_layer: {
      summary: "Layer for labels; that in layer= if not given",
      layerOf: "map",
      aliases: ["llayer"],
      areAliasesOld: true,
    },
    attribute_column: {
      summary: "Column of labels",
      columnOf: "map",
      aliases: ["attrcolumn"],
      areAliasesOld: true,
    },
    label_color: {
      summary: "Colour of labels",
      default: "red",
      aliases: ["lcolor"],
      areAliasesOld: true,
    },
    label_bgcolor: {
      summary: "Colour behind labels",
      default: "none",
      aliases: ["bgcolor"],
      areAliasesOld: true,
    },
    label_bcolor: { summary: "Colour of a box around labels", default: "none" },
    label_size: {
      summary: "Height of labels in pixels",
      type: "integer",
      range: [1, 360],
      default: 8,
      aliases: ["lsize"],
      areAliasesOld: true,
    },
    font,
    xref: {
      summary: "Side of a label that is at its feature",
      values: ["left", "center", "right"],
      default: "left",
    },
    yref: {
      summary: "Edge of a label that is at its feature",
      values: ["top", "center", "bottom"],
      default: "center",
    },
    icon_area: { summary: "Symbol of areas in a legend", ...FOR_LEGEND },
    icon_line: { summary: "Symbol of lines in a legend", ...FOR_LEGEND },
    legend_label: { summary: "Name of the map in a legend", ...FOR_LEGEND },
    minreg: { summary: "Draw only if the region is at least this large", type: "number" },
    maxreg: { summary: "Draw only if the region is at most this large", type: "number" },
  },
  flags: {
    c: "Give each category a colour of its own; with layer=-1, each layer",
    i: "Take cats= as the ids of features and areas",
    r: "Use the square root of size_column=, so that a symbol's area shows the value",
    s: { summary: "Leave the map out of the legend", noEffect: "no map is in it" },
  },
  unsupported: { options: ["encoding"] },
  rules: [requires("-i", "cats"), excludes("-i", "where"), requires("-r", "size_column")],
  examples: [
    { summary: "Main roads in red", line: 'd.vect roads where="cat < 3" color=red width=2' },
    {
      summary: "Fields in many colours, with their names",
      line: "d.vect -c fields attribute_column=label label_color=black xref=center",
    },
  ],

  run({ options, flags }, context) {
    const font = chosenFont(options.font, context);
    return draw({ command: "d.vect", options: { ...options, font }, flags }, context);
  },
});

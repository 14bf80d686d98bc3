import { counted } from "../../src/base/numbers.ts";
import { readRasterHeader, readSurferHeader } from "../../src/formats/ascii_grid/grid_header.ts";
import { importRaster } from "../../src/formats/ascii_grid/grid_import.ts";
import { GridText } from "../../src/formats/ascii_grid/grid_text.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";

export default defineCommand({
  name: "r.in.ascii",
  summary: "Makes a raster from a GRASS or Surfer ASCII grid.",
  keywords: ["raster", "import", "conversion", "ASCII", "text", "Surfer"],
  notes: [
    "The file starts with the lines north:, south:, east:, west:, rows: and cols:, and may add " +
    "null:, type: (int, float or double) and multiplier:. Options win over these. The values " +
    "follow from the north-west, and a row may span lines. The map has the file's grid, " +
    "whatever the region.",
  ],
  options: {
    input: standard.fileInput,
    output: standard.rasterOutput,
    type: {
      ...standard.cellType,
      summary: "Type of the cells; if not given, DCELL when any value has decimals, else CELL",
    },
    title: { summary: "Title of the map" },
    multiplier: { summary: "Factor for every value", type: "number" },
    null_value: {
      summary: "Text or number that stands for null, besides *",
      aliases: ["nv"],
      areAliasesOld: true,
    },
  },
  flags: { s: "Read a Surfer grid; one that starts with DSAA needs no flag" },
  traits: { reach: 0 },
  examples: [{
    summary: "A copy of a map by way of text",
    line: "r.out.ascii input=geology | r.in.ascii input=- output=rock",
  }],

  async run({ options, flags }, { store, log, work, files }) {
    const text = new GridText(await files.open(options.input), options.input);
    const isSurfer = flags.s || text.peekLine() === "DSAA";
    const header = (isSurfer ? readSurferHeader : readRasterHeader)(text, store.region);
    const { grid } = header;
    const { type = header.type, multiplier = header.multiplier ?? 1 } = options;
    const nullText = options.null_value ?? header.nullText;
    text.startCells({ cols: grid.cols, count: grid.rows * grid.cols, nullText });
    const { writer, changed } = await importRaster(
      text,
      { name: options.output, grid, type, multiplier, isSurfer },
      { store, work },
    );
    const { count } = writer.finish({ labels: { title: options.title ?? "", entries: [] } });
    if (changed) {
      log.warn(
        `The map is CELL, so ${counted(changed, "value")} lost a fraction or became null. ` +
          "To keep them, add type=DCELL.",
      );
    }
    return { rows: grid.rows, cols: grid.cols, type: writer.type, cells: count };
  },
});

import { SwardError } from "../../src/base/errors.ts";
import { readVolumeHeader } from "../../src/formats/ascii_grid/grid_header.ts";
import { bandsInMapOrder } from "../../src/formats/ascii_grid/grid_import.ts";
import { GridText } from "../../src/formats/ascii_grid/grid_text.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { VolumeWriter } from "../../src/store/volume/volume_writer.ts";

export default defineCommand({
  name: "r3.in.ascii",
  summary: "Makes a 3D raster from a GRASS ASCII grid.",
  keywords: ["raster3d", "import", "conversion", "ASCII", "text", "voxel"],
  notes: [
    "The file starts with the lines north:, south:, east:, west:, top:, bottom:, rows:, cols: and " +
    "levels:. Rows run from the north and levels from the bottom, unless an order: line says " +
    "snbt, nstb or sntb. The map has the file's grid, whatever the region.",
  ],
  options: {
    input: standard.fileInput,
    output: standard.volumeOutput,
    null_value: {
      summary: "Text or number that stands for null, or none",
      default: "*",
      aliases: ["nv"],
      areAliasesOld: true,
    },
    type: {
      summary: "Type of the cells; the default is double",
      values: ["default", "double", "float"],
      default: "default",
    },
    precision: {
      summary: "Bits of each value to store",
      noEffect: "Sward stores them all",
      default: "default",
      advanced: true,
      aliases: ["dp"],
      areAliasesOld: true,
    },
    compression: {
      summary: "How to store the tiles",
      noEffect: "Sward compresses those that gain by it",
      values: ["default", "zip", "none"],
      default: "default",
      advanced: true,
    },
    tiledimension: {
      summary: "Size of a tile, as XxYxZ",
      noEffect: "Sward shapes its tiles for speed",
      default: "default",
      advanced: true,
    },
  },
  traits: { reach: 0 },
  examples: [{
    summary: "A copy in single precision",
    line: "r3.out.ascii input=map3d | r3.in.ascii input=- output=copy3d type=float",
  }],

  async run({ options }, { store, work, files }) {
    if (!/^(default|max|\d+)$/i.test(options.precision)) {
      throw new SwardError(`precision= takes a number of bits or max, not "${options.precision}".`);
    }
    if (!/^(default|\d+x\d+x\d+)$/.test(options.tiledimension)) {
      throw new SwardError(
        `tiledimension= takes a size such as 16x16x8, not "${options.tiledimension}".`,
      );
    }
    const text = new GridText(await files.open(options.input), options.input);
    const { grid, order } = readVolumeHeader(text, store.region);
    const { rows, cols, depths } = grid;
    const nullText = options.null_value === "none" ? undefined : options.null_value;
    text.startCells({ cols, count: rows * cols * depths, nullText });
    const type = options.type === "float" ? "FCELL" : "DCELL";
    let writer: VolumeWriter | undefined;
    for await (const cells of bandsInMapOrder(text, grid, order, { store, work })) {
      // Made only once there are values, since its index is sized by the header.
      (writer ??= new VolumeWriter(store, options.output, grid, type)).write(cells);
    }
    const { count } = writer!.finish({ history: { source1: options.input } });
    return { rows, cols, depths, type, cells: count };
  },
});

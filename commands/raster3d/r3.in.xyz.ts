import { Binner, BINNER_BYTES } from "../../src/analysis/convert/binner.ts";
import { allowance } from "../../src/engine/memory_budget.ts";
import { Spool } from "../../src/engine/spool.ts";
import { delimited } from "../../src/formats/delimited/options.ts";
import { formatExtent } from "../../src/formats/points/point_stream.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { VolumeWriter } from "../../src/store/volume/volume_writer.ts";
import { binning, binningFlags, openPoints, statisticOf } from "../_shared/binning_options.ts";

export default defineCommand({
  name: "r3.in.xyz",
  summary: "Makes a 3D raster from a statistic of the points that fall in each cell.",
  keywords: ["raster3d", "import", "statistics", "binning", "voxel", "ASCII", "CSV", "LIDAR"],
  notes: [
    "The map has the region's 3D grid, so set that first; -sg prints the bounds of the points. A " +
    "cell has its north, west and bottom edges, and the top cells have their top too. Without " +
    "value_column=, z itself is binned.",
  ],
  options: {
    input: standard.fileInput,
    output: { ...standard.volumeOutput, required: false },
    method: binning.method,
    type: {
      summary: "Type of the cells; method=n gives double",
      values: ["float", "double"],
      default: "float",
    },
    separator: delimited.separator,
    x: delimited.x,
    y: delimited.y,
    z: binning.z,
    value_column: binning.value_column,
    vrange: binning.vrange,
    vscale: binning.vscale,
    percent: binning.percent,
    pth: binning.pth,
    trim: binning.trim,
    workers: {
      summary: "Processes that read the file",
      noEffect: "Sward reads it only once",
      type: "integer",
      range: [1, 256],
      default: 1,
      advanced: true,
    },
    skip: { ...delimited.skip, isNew: true },
    decimal: delimited.decimal,
    format: binning.format,
  },
  flags: binningFlags,
  rules: [oneRequired("output", "-s", "-g")],
  traits: { reach: 0 },
  examples: [{
    summary: "A reading at a height of 0.5",
    line: "echo '599490|4920855|0.5|7.2' | r3.in.xyz input=- output=readings value_column=4",
  }],

  async run({ options, flags }, context) {
    const { store, work } = context;
    const { input, output, method } = options;
    const points = await openPoints(options, flags.i, context);
    if (flags.s || flags.g || output === undefined) return await points.extent();

    const grid = context.volumeGrid;
    const type = method === "n" || options.type === "double" ? "DCELL" : "FCELL";
    using spool = new Spool(store);
    const stacked = { rows: grid.rows * grid.depths, cols: grid.cols };
    const binner = new Binner(
      stacked,
      statisticOf(options, type),
      spool,
      allowance(work, BINNER_BYTES) / 8,
    );
    const tally = await points.bin(grid, binner);
    const writer = new VolumeWriter(store, output, grid, type);
    await binner.finish((cells) => writer.write(cells), work);
    writer.finish({ history: { source1: input } });
    return tally;
  },

  print: (result, { options, flags }) =>
    "n" in result ? formatExtent(result, flags.g || options.format === "shell") : [],
});

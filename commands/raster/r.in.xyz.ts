import { Binner, BINNER_BYTES } from "../../src/analysis/convert/binner.ts";
import { allowance } from "../../src/engine/memory_budget.ts";
import { Spool } from "../../src/engine/spool.ts";
import { delimited } from "../../src/formats/delimited/options.ts";
import { formatExtent } from "../../src/formats/points/point_stream.ts";
import { CellBuffer, convertCells } from "../../src/grid/cells.ts";
import { gridOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { binning, binningFlags, openPoints, statisticOf } from "../_shared/binning_options.ts";

export default defineCommand({
  name: "r.in.xyz",
  summary: "Makes a raster from a statistic of the points that fall in each cell.",
  keywords: ["raster", "import", "statistics", "aggregation", "binning", "ASCII", "CSV", "LIDAR"],
  notes: [
    "The map has the region's grid, so set that first; -sg prints the bounds of the points. A cell " +
    "has its north and west edges. The file is read once, so a pipe of any length will do.",
  ],
  options: {
    input: standard.fileInput,
    output: { ...standard.rasterOutput, required: false },
    method: binning.method,
    separator: delimited.separator,
    x: delimited.x,
    y: delimited.y,
    z: binning.z,
    skip: delimited.skip,
    zrange: { ...binning.vrange, summary: "Only points whose scaled z is in this range" },
    zscale: { ...binning.vscale, summary: "Factor for z" },
    value_column: binning.value_column,
    vrange: binning.vrange,
    vscale: binning.vscale,
    type: {
      ...standard.cellType,
      summary: "Type of the cells; method=n gives CELL",
      default: "FCELL",
    },
    percent: binning.percent,
    pth: binning.pth,
    trim: binning.trim,
    decimal: delimited.decimal,
    format: binning.format,
  },
  flags: binningFlags,
  rules: [oneRequired("output", "-s", "-g")],
  traits: { reach: 0 },
  examples: [{
    summary: "Count the centres of fields in each cell",
    line: "v.out.ascii input=fields | r.in.xyz input=- output=centres method=n",
  }],

  async run({ options, flags }, context) {
    const { store, log, work } = context;
    const { input, output, method } = options;
    const points = await openPoints(options, flags.i, context);
    if (flags.s || flags.g || output === undefined) {
      if (options.zrange ?? options.vrange) {
        log.warn("The extent is that of all points, whatever the ranges.");
      }
      return await points.extent();
    }

    const grid = gridOf(context.region);
    const type = method === "n" ? "CELL" : options.type;
    using spool = new Spool(store);
    const binner = new Binner(
      grid,
      statisticOf(options, type),
      spool,
      allowance(work, BINNER_BYTES) / 8,
    );
    const tally = await points.bin(grid, binner);
    const [writer, buffer] = [new RasterWriter(store, output, grid, type), new CellBuffer(type)];
    await binner.finish(
      (cells) => writer.write(convertCells(cells, buffer.take(cells.length))),
      work,
    );
    writer.finish({
      labels: { title: `Raw x,y,z data binned into a raster grid by cell ${method}`, entries: [] },
      history: { source1: input },
    });
    return tally;
  },

  print: (result, { options, flags }) =>
    "n" in result ? formatExtent(result, flags.g || options.format === "shell") : [],
});

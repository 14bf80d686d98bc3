import { giveBack } from "../../src/base/buffer_pool.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import {
  modflowHeader,
  PRINTING_COST,
  printRasterBands,
  type RasterText,
} from "../../src/formats/ascii_grid/grid_export.ts";
import {
  formatRasterHeader,
  formatSurferHeader,
} from "../../src/formats/ascii_grid/grid_header.ts";
import { bandsOf } from "../../src/grid/bands.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";

export default defineCommand({
  name: "r.out.ascii",
  summary: "Writes a raster as a GRASS, Surfer or MODFLOW ASCII grid.",
  keywords: ["raster", "export", "output", "ASCII", "text", "Surfer", "MODFLOW"],
  notes: ["The map is read through the region and the mask. r.in.ascii reads the result back."],
  options: {
    input: standard.rasterInput,
    output: standard.fileOutput,
    precision: {
      summary: "Most decimal places; 6 for FCELL and 16 for DCELL if not given",
      type: "integer",
      range: [0, 20],
      aliases: ["dp"],
      areAliasesOld: true,
    },
    width: {
      summary: "Values on a line with -s or -m; 10 if not given",
      type: "integer",
      range: [1, 2 ** 31],
    },
    null_value: { summary: "Text for null; Surfer has its own, and MODFLOW gets 0", default: "*" },
    nprocs: standard.nprocs,
  },
  flags: {
    h: "Leave out the header",
    s: "Write a Surfer grid",
    m: "Write a MODFLOW array",
    i: "Round the values to integers",
  },
  rules: [exclusive("-s", "-m"), exclusive("-s", "-h")],
  examples: [{
    summary: "Heights for another program",
    line: "r.out.ascii input=elevation.dem output=dem.txt null_value=-9999",
  }],

  async run({ options, flags }, { store, work, files, region }) {
    const map = openRaster(store, options.input);
    const setup: RasterText = {
      view: map.view(region),
      style: flags.s ? "surfer" : flags.m ? "modflow" : "grass",
      asIntegers: flags.i || map.type === "CELL",
      decimals: options.precision ?? (map.type === "FCELL" ? 6 : 16),
      width: options.width ?? 10,
      nullText: options.null_value,
    };
    const sink = files.create(options.output);
    if (flags.s) sink.write(formatSurferHeader(region, map.range()));
    else if (!flags.h) sink.write(flags.m ? modflowHeader(setup) : formatRasterHeader(region));
    await runBands(work, {
      kernel: printRasterBands,
      settings: setup,
      grid: region,
      inputs: [setup.view],
      tasks: flags.s ? bandsOf(region).reverse() : bandsOf(region),
      cost: PRINTING_COST,
      reduce(bytes) {
        sink.write(bytes);
        giveBack(bytes);
      },
    });
  },
});

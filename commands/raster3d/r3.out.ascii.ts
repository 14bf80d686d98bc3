import { giveBack } from "../../src/base/buffer_pool.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { PRINTING_COST, printVolumeSlabs } from "../../src/formats/ascii_grid/grid_export.ts";
import { formatVolumeHeader } from "../../src/formats/ascii_grid/grid_header.ts";
import { slabsOf } from "../../src/grid/bands.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";

export default defineCommand({
  name: "r3.out.ascii",
  summary: "Writes a 3D raster as a GRASS ASCII grid.",
  keywords: ["raster3d", "export", "output", "ASCII", "text", "voxel"],
  notes: [
    "The map is read on the region's 3D grid, with rows from the north and depths from the bottom. " +
    "r3.in.ascii reads the result back, in any order.",
  ],
  options: {
    input: standard.volumeInput,
    output: standard.fileOutput,
    precision: {
      summary: "Decimal places",
      type: "integer",
      range: [0, 20],
      default: 8,
      aliases: ["dp"],
      areAliasesOld: true,
    },
    null_value: { summary: "Text for null", default: "*" },
    nprocs: standard.nprocs,
  },
  flags: {
    h: "Leave out the header",
    r: "Write the rows from the south",
    d: "Write the depths from the top",
    c: "Write the header of GRASS 6, which knows neither -r nor -d",
    m: "Apply the 3D mask",
  },
  examples: [{
    summary: "The top level first",
    line: "r3.out.ascii -d input=map3d output=map3d.txt precision=2",
  }],

  async run({ options, flags }, { store, log, work, files, volumeGrid: grid }) {
    const view = openVolume(store, options.input).view(grid, { masked: flags.m });
    if (flags.c && (flags.r || flags.d)) log.warn("-r and -d have no effect with -c.");
    const order = { fromSouth: flags.r && !flags.c, fromTop: flags.d && !flags.c };
    const sink = files.create(options.output);
    if (!flags.h) sink.write(formatVolumeHeader(grid, flags.c ? undefined : order));
    const [depthSign, rowSign] = [order.fromTop ? -1 : 1, order.fromSouth ? -1 : 1];
    await runBands(work, {
      kernel: printVolumeSlabs,
      volume: grid,
      inputs: [view],
      settings: {
        fromSouth: order.fromSouth,
        decimals: options.precision,
        nullText: options.null_value,
      },
      tasks: slabsOf(grid).sort((a, b) =>
        depthSign * (a.depth - b.depth) || rowSign * (a.firstRow - b.firstRow)
      ),
      cost: PRINTING_COST,
      reduce(bytes) {
        sink.write(bytes);
        giveBack(bytes);
      },
    });
  },
});

import { runVolumeNeighborhoods } from "../../src/analysis/volume/neighborhoods.ts";
import { SwardError } from "../../src/base/errors.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";
import { VolumeWriter } from "../../src/store/volume/volume_writer.ts";
import {
  aggregatesOf,
  quantileOption,
  warnIfVolumeIsNull,
  WINDOW_METHODS,
} from "../_shared/aggregate_options.ts";

export default defineCommand({
  name: "r3.neighbors",
  summary: "Gives each cell of a 3D raster a statistic of the cells in a box around it.",
  keywords: ["raster3d", "neighborhood", "moving window", "filter", "smoothing", "voxel"],
  notes: [
    "Nulls and cells outside the region are left out of a window, and a null cell gets a value if " +
    "its window has one. The output is DCELL. The 3D mask does not apply.",
    "As in GRASS, interspersion is not rounded, and is 0.5 higher than its definition.",
  ],
  options: {
    input: standard.volumeInput,
    output: standard.volumeOutput,
    method: { summary: "Statistic of the window", required: true, values: WINDOW_METHODS },
    quantile: quantileOption,
    window: {
      summary: "Cells across the window along each axis, all odd",
      type: "integer",
      tuple: ["x", "y", "z"],
      range: [1, Infinity],
      required: true,
    },
    nprocs: standard.nprocs,
  },
  examples: [{
    summary: "Remove spikes",
    line: "r3.neighbors input=map3d output=smooth method=median window=3,3,3",
  }],

  async run({ options }, { store, log, work, volumeGrid: grid }) {
    const { input, output, method, quantile, window } = options;
    if (window.some((size) => size % 2 === 0)) {
      throw new SwardError(`window= takes odd numbers, not ${window}.`);
    }
    const [aggregate] = aggregatesOf(
      { output: [output], method: [method], quantile: quantile === undefined ? [] : [quantile] },
      log,
    );
    const view = openVolume(store, input).view(grid);
    const writer = new VolumeWriter(store, output, grid, "DCELL");
    await runVolumeNeighborhoods(work, view, writer, window, aggregate);
    warnIfVolumeIsNull(log, writer.finish(), input);
  },
});

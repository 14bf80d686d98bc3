import { GRADIENT_HALO, gradientBands } from "../../src/analysis/volume/gradient.ts";
import { counted } from "../../src/base/numbers.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";
import { VolumeWriter } from "../../src/store/volume/volume_writer.ts";
import { distinctOutputs, warnIfVolumeIsNull } from "../_shared/aggregate_options.ts";

export default defineCommand({
  name: "r3.gradient",
  summary: "Gives the rates at which a 3D raster changes to the east, to the north and upwards.",
  keywords: ["raster3d", "gradient", "derivative", "slope", "voxel"],
  notes: [
    "Differences are central, and one-sided at the region's faces. They are per map unit, which " +
    "may be a degree. A null cell stays null, and a difference that needs one is 0. The 3D mask " +
    "does not apply.",
  ],
  options: {
    input: standard.volumeInput,
    output: {
      ...standard.volumeOutput,
      summary: "3D raster maps to write, one for each axis",
      tuple: ["grad_x", "grad_y", "grad_z"],
    },
    blocksize: {
      summary: "Size of the blocks to work in",
      noEffect: "Sward shapes its blocks for speed",
      type: "integer",
      tuple: ["size_x", "size_y", "size_z"],
      default: "30,30,20",
      advanced: true,
    },
    nprocs: standard.nprocs,
  },
  examples: [{ summary: "All three components", line: "r3.gradient input=map3d output=dx,dy,dz" }],

  async run({ options }, { store, log, work, volumeGrid: grid }) {
    const view = openVolume(store, options.input).view(grid);
    const outputs = distinctOutputs(store, "raster_3d", options.output)
      .map((name) => new VolumeWriter(store, name, grid, "DCELL"));
    let zeroed = 0;
    await runBands(work, {
      kernel: gradientBands,
      settings: undefined,
      volume: grid,
      inputs: [view],
      outputs,
      halo: GRADIENT_HALO,
      cost: 5,
      reduce: (count) => zeroed += count,
    });
    const count = outputs.reduce((sum, writer) => sum + writer.finish().count, 0);
    [grid.cols, grid.rows, grid.depths].forEach((cells, axis) => {
      if (cells > 1) return;
      log.warn(
        `The region has one cell along ${"xyz"[axis]}, so "${options.output[axis]}" is null.`,
      );
    });
    if (zeroed) log.warn(`Set ${counted(zeroed, "derivative")} beside null cells to 0.`);
    warnIfVolumeIsNull(log, { count }, options.input);
  },
});

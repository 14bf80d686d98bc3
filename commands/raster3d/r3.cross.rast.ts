import { crossBands } from "../../src/analysis/volume/surfaces.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { gridOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";

export default defineCommand({
  name: "r3.cross.rast",
  summary: "Cuts a 3D raster along a surface, and gives the cut as a 2D raster.",
  keywords: ["raster3d", "raster", "profile", "section", "voxel"],
  notes: [
    "The output has the region's 3D rows and columns. The region's top and bottom play no " +
    "part: a cell is null where the surface is null or outside the volume.",
  ],
  options: {
    input: standard.volumeInput,
    elevation: { ...standard.rasterInput, summary: "Heights of the surface" },
    output: standard.rasterOutput,
    nprocs: standard.nprocs,
  },
  flags: { m: "Apply the 3D mask" },
  traits: { reach: 0 },
  examples: [{
    summary: "The volume's values at the ground",
    line: "r3.cross.rast input=map3d elevation=elevation.dem output=at_ground",
  }],

  async run({ options, flags }, { store, log, work, volumeGrid: grid }) {
    const map = openVolume(store, options.input);
    const { top, bottom, depths } = map.grid;
    const volume = map.view({ ...grid, top, bottom, depths }, { masked: flags.m });
    const surface = openRaster(store, options.elevation).view(grid);
    const writer = new RasterWriter(store, options.output, gridOf(grid), volume.type);
    await runBands(work, {
      kernel: crossBands,
      settings: null,
      grid,
      inputs: [volume, surface],
      outputs: [writer],
      cost: Math.min(8, depths),
    });
    if (writer.finish().count > 0) return;
    log.warn(
      `Every cell is null. The volume runs from ${bottom} to ${top}; check the heights, and the ` +
        `region: g.region raster_3d=${options.input}`,
    );
  },
});

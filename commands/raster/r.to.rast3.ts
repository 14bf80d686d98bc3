import { stackBands } from "../../src/analysis/volume/slices.ts";
import { counted } from "../../src/base/numbers.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { findVolumeMask } from "../../src/store/project/masks.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";
import { VolumeWriter } from "../../src/store/volume/volume_writer.ts";

export default defineCommand({
  name: "r.to.rast3",
  summary: "Stacks 2D rasters into a 3D raster, one for each depth.",
  keywords: ["raster", "raster3d", "conversion", "stack", "voxel"],
  notes: [
    "The maps are read on the region's 3D grid. The last one fills any depths that are left.",
  ],
  options: {
    input: { ...standard.rasterInputs, summary: "Raster maps, from the bottom up" },
    output: standard.volumeOutput,
    tilesize: {
      summary: "Kilobytes in a tile",
      noEffect: "Sward shapes its tiles for speed",
      type: "integer",
      default: 32,
      advanced: true,
    },
    nprocs: standard.nprocs,
  },
  flags: { m: "Apply the 3D mask" },
  traits: { reach: 0 },
  examples: [{
    summary: "Repeat one map at every depth",
    line: "r.to.rast3 input=geology output=rock3d",
  }],

  async run({ options, flags }, { store, log, work, volumeGrid: grid }) {
    const maps = options.input.map((name) => openRaster(store, name));
    if (maps.length > grid.depths) {
      log.warn(
        `The region has ${counted(grid.depths, "depth")}, so the maps from "${
          options.input[grid.depths]
        }" on are left out.`,
      );
    }
    const layers = maps.slice(0, grid.depths).map((map) => map.view(grid));
    const type = layers.every((layer) => layer.type === "FCELL") ? "FCELL" : "DCELL";
    const maskItem = flags.m ? findVolumeMask(store) : undefined;
    const mask = maskItem && openVolume(store, maskItem.name).view(grid);
    const writer = new VolumeWriter(store, options.output, grid, type);
    await runBands(work, {
      kernel: stackBands,
      settings: layers.length,
      volume: grid,
      inputs: mask ? [...layers, mask] : layers,
      outputs: [writer],
      readsInTurn: true,
      cost: 1,
    });
    writer.finish();
  },
});

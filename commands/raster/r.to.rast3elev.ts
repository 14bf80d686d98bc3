import { deepBlocks, layerBands } from "../../src/analysis/volume/surfaces.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { findVolumeMask } from "../../src/store/project/masks.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";
import { VolumeWriter } from "../../src/store/volume/volume_writer.ts";

export default defineCommand({
  name: "r.to.rast3elev",
  summary: "Makes a 3D raster by placing the values of 2D rasters at the heights of surfaces.",
  keywords: ["raster", "raster3d", "conversion", "elevation", "layers", "voxel"],
  notes: [
    "Each input goes with the elevation in the same place of its list, and a later pair " +
    "overwrites an earlier one. A surface on the border of two depths fills both.",
  ],
  options: {
    input: { ...standard.rasterInputs, summary: "Raster maps of values" },
    elevation: { ...standard.rasterInputs, summary: "Raster maps of heights" },
    output: standard.volumeOutput,
    upper: { summary: "Value for the cells above a surface; it wins over -u", type: "number" },
    lower: { summary: "Value for the cells below a surface; it wins over -l", type: "number" },
    tilesize: {
      summary: "Kilobytes in a tile",
      noEffect: "Sward shapes its tiles for speed",
      type: "integer",
      default: 32,
      advanced: true,
    },
    nprocs: standard.nprocs,
  },
  flags: {
    u: "Fill the cells above a surface with its value",
    l: "Fill the cells below a surface with its value",
    m: "Apply the 3D mask",
  },
  traits: { reach: 0 },
  examples: [{
    summary: "Rock from the ground down",
    line: "r.to.rast3elev -l input=geology elevation=elevation.dem output=rock3d",
  }],

  async run({ options, flags }, { store, log, work, volumeGrid: grid }) {
    const { input, elevation } = options;
    if (input.length !== elevation.length) {
      throw new SwardError(
        `input= has ${counted(input.length, "map")} and elevation= has ${elevation.length}. ` +
          "Give one elevation for each input.",
      );
    }
    const surfaces = input.flatMap((name, i) => [name, elevation[i]]).map((name) =>
      openRaster(store, name).view(grid)
    );
    const maskItem = flags.m ? findVolumeMask(store) : undefined;
    const mask = maskItem && openVolume(store, maskItem.name).view(grid);
    const above = options.upper ?? (flags.u ? "value" : undefined);
    const below = options.lower ?? (flags.l ? "value" : undefined);
    const writer = new VolumeWriter(store, options.output, grid, "DCELL");
    await runBands(work, {
      kernel: layerBands,
      settings: { above, below } as const,
      volume: grid,
      inputs: mask ? [...surfaces, mask] : surfaces,
      outputs: [writer],
      tasks: deepBlocks(grid),
      cost: 1,
    });
    if (writer.finish().count > 0) return;
    log.warn(
      `Every cell is null. The region runs from b=${grid.bottom} to t=${grid.top}; set those ` +
        "to the surfaces' heights with g.region.",
    );
  },
});

import { maskBands } from "../../src/analysis/raster/null_editing.ts";
import { parseRanges } from "../../src/base/ranges.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { VOLUME_MASK_NAME } from "../../src/store/project/masks.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";
import { VolumeWriter } from "../../src/store/volume/volume_writer.ts";

export default defineCommand({
  name: "r3.mask",
  summary: "Makes the 3D mask, which hides the voxels where a 3D raster has given values.",
  keywords: ["raster3d", "mask", "voxel"],
  notes: [
    "Only commands with the flag -m apply it. Voxels outside the map are hidden too. Remove it " +
    `with: g.remove -f type=raster_3d name=${VOLUME_MASK_NAME}`,
  ],
  options: {
    map: standard.volumeInput,
    maskvalues: { summary: "Values and ranges to hide, as in 1,5-7.5", multiple: true },
  },
  traits: { reach: 0 },
  examples: [{ summary: "Hide low values", line: "r3.mask map=map3d maskvalues=0-10" }],

  async run({ options }, { store, log, work }) {
    const hidden = options.maskvalues ? parseRanges(options.maskvalues, "maskvalues") : [];
    const map = openVolume(store, options.map);
    const view = map.view(map.grid);
    const writer = new VolumeWriter(store, VOLUME_MASK_NAME, map.grid, "FCELL");
    let isMatched = false;
    await runBands(work, {
      kernel: maskBands,
      settings: hidden,
      volume: map.grid,
      inputs: [view],
      outputs: [writer],
      reduce: (hides) => isMatched ||= hides,
    });
    writer.finish();
    if (hidden.length && !isMatched) {
      log.warn(`No cell of "${options.map}" is in maskvalues=, so the mask hides nothing.`);
    }
  },
});

import { editBands, noCellMatched, nullRanges } from "../../src/analysis/raster/null_editing.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { KeptDetails } from "../../src/store/raster/kept_details.ts";
import { VolumeMap } from "../../src/store/volume/volume_map.ts";
import { VolumeWriter } from "../../src/store/volume/volume_writer.ts";

export default defineCommand({
  name: "r3.null",
  summary: "Turns values of a 3D raster into null, or its null cells into a value.",
  keywords: ["raster3d", "null", "nodata", "edit", "voxel"],
  notes: [
    "The whole map changes, whatever the region and the mask. It keeps its labels, colours, " +
    "history and units. null= fills the cells that were null before, not those of setnull=.",
  ],
  options: {
    map: { ...standard.volumeInput, summary: "3D raster map to change" },
    setnull: { summary: "Values to make null, as in 0,5-9", multiple: true },
    null: { summary: "Value for the null cells", type: "number" },
    nprocs: standard.nprocs,
  },
  traits: { reach: 0 },
  examples: [{ summary: "Fill the gaps with 0", line: "r3.null map=map3d null=0" }],

  async run({ options }, { store, log, work }) {
    const item = store.requireOwn("raster_3d", options.map);
    const map = new VolumeMap(store, item);
    const { grid, type, header: { units, verticalUnits } } = map;
    const view = map.view(grid);
    const edit = { ranges: nullRanges(options.setnull, type), fill: options.null };
    const kept = new KeptDetails(store, item);
    const writer = new VolumeWriter(store, item.name, grid, type, { overwrite: true });
    let changed = 0;
    await runBands(work, {
      kernel: editBands,
      settings: edit,
      volume: grid,
      inputs: [view],
      outputs: [writer],
      reduce: (count) => changed += count,
    });
    if (changed === 0 && (options.setnull || options.null !== undefined)) {
      log.warn(noCellMatched(item.name, options));
    }
    writer.finish({ units, verticalUnits });
    kept.restore();
  },
});

import { finiteRange } from "../../src/analysis/raster/color_fitting.ts";
import { countEqualValues, countSteps } from "../../src/analysis/volume/classes.ts";
import { scanOf } from "../../src/engine/cell_scan.ts";
import { ewResolution, isLatLong, nsResolution, tbResolution } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { classCountLines, classTableLines } from "../../src/reports/raster/volume_classes.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";
import { warnIfVolumeIsNull } from "../_shared/aggregate_options.ts";

export default defineCommand({
  name: "r3.stats",
  summary: "Counts the cells and the volume in each range of a 3D raster's values.",
  keywords: ["raster3d", "statistics", "volume", "histogram", "count", "voxel"],
  notes: [
    "The steps divide the range of the whole map, and the cells are those of the region. The 3D " +
    "mask does not apply.",
  ],
  options: {
    input: standard.volumeInput,
    nsteps: { summary: "Number of equal steps", type: "integer", default: 20, range: [1, 1e6] },
    format: { ...standard.format, values: ["plain", "json"] },
    nprocs: standard.nprocs,
  },
  flags: {
    e: "Count each value, not each step",
    c: "Print only counts; with -e, leave out the sums",
  },
  examples: [{ summary: "The volume in five grades", line: "r3.stats map3d nsteps=5" }],

  async run({ options, flags }, { store, log, work, volumeGrid: grid }) {
    const map = openVolume(store, options.input), scan = scanOf(work, [map.view(grid)]);
    const classes = flags.e ? await countEqualValues(scan) : await countSteps(
      scan,
      await finiteRange([map], work) ?? { min: NaN, max: NaN },
      options.nsteps,
    );
    const cells = grid.rows * grid.cols * grid.depths;
    const count = classes.reduce((sum, { cells }) => sum + cells, 0);
    warnIfVolumeIsNull(log, { count }, options.input);
    if (isLatLong(grid) && (flags.e || !flags.c)) {
      log.warn("The project is in degrees, so volumes are square degrees times height.");
    }
    const cellVolume = ewResolution(grid) * nsResolution(grid) * tbResolution(grid);
    return { classes, cells, nullCells: cells - count, cellVolume };
  },

  print: (result, { flags: { c, e } }) =>
    c && !e ? classCountLines(result) : classTableLines(result, { byValue: e, withSums: !c }),
});

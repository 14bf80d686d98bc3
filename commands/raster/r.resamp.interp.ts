import { METHODS } from "../../src/analysis/raster/reproject/samplers.ts";
import { interpolationBands } from "../../src/analysis/raster/resampling/interpolation.ts";
import { sourceCells } from "../../src/analysis/raster/resampling/source_cells.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { gridOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { fullName } from "../../src/store/project/names.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { warnIfAllNull } from "../_shared/aggregate_options.ts";

const { nearest, bilinear, bicubic, lanczos } = METHODS;

export default defineCommand({
  name: "r.resamp.interp",
  summary: "Resamples a raster to the region's finer cells, by interpolation.",
  keywords: ["raster", "resample", "interpolation", "bilinear", "bicubic", "lanczos"],
  notes: [
    "A cell is null if any of the input's cells that its method reads is null, masked or past " +
    "the map's edge. So the rim of the map is null: half a cell of the input with bilinear, one " +
    "and a half with bicubic, and two with lanczos. The output is DCELL.",
  ],
  options: {
    input: standard.rasterInput,
    output: standard.rasterOutput,
    method: {
      summary: "How to interpolate",
      default: "bilinear",
      values: { nearest, bilinear, bicubic, lanczos },
    },
    nprocs: standard.nprocs,
    memory: { ...standard.memory, isNew: true },
  },
  // It reads past the region, so this counts only if the input was made in the same tile.
  traits: { reach: ({ options }) => options.method === "nearest" ? 0 : 2 },
  examples: [{
    summary: "Smooth heights on the region's grid",
    line: "r.resamp.interp input=elevation.dem output=fine method=bicubic",
  }],

  async run({ options: { input, output, method } }, { store, log, work, region }) {
    const map = openRaster(store, input), colors = map.colors();
    const { view, rows, cols } = sourceCells(map, region, "centres");
    const writer = new RasterWriter(store, output, gridOf(region), "DCELL");
    await runBands(work, {
      kernel: interpolationBands,
      settings: { method, rows, cols },
      grid: region,
      inputs: [view],
      outputs: [writer],
    });
    const labels = { title: `Resample by ${method} interpolation`, entries: [] };
    writer.finish({ labels, colors, history: { source1: fullName(map.item) } });
    warnIfAllNull(log, [writer], input);
  },
});

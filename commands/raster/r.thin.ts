import { writeThinned } from "../../src/analysis/raster/thinning.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

export default defineCommand({
  name: "r.thin",
  summary: "Thins the cells of a raster that are not null into lines one cell wide.",
  keywords: ["raster", "geometry", "skeleton", "centre line"],
  notes: [
    "Each iteration peels a cell from every side, but none that would break a line or shorten " +
    "it. The cells that are left keep their values. Thin a map before r.to.vect type=line.",
  ],
  options: {
    input: standard.rasterInput,
    output: standard.rasterOutput,
    iterations: { summary: "The most layers to peel", type: "integer", default: 200 },
  },
  traits: { reach: ({ options }) => 4 * Number(options.iterations) },
  examples: [{
    summary: "The centre lines of one kind of rock",
    line: 'r.mapcalc "rock = if(geology == 2, 1, null())"\nr.thin input=rock output=skeleton',
  }],

  async run({ options: { input, output, iterations } }, context) {
    const { store, log, region } = context;
    if (iterations < 1) throw new SwardError("iterations= must be at least 1.");
    const view = openRaster(store, input).view(region);
    const writer = new RasterWriter(store, output, view.grid, view.type);
    if (!await writeThinned(context, view, iterations, writer)) {
      log.warn(
        `Lines may still be thick after ${counted(iterations, "iteration")}. Raise iterations=.`,
      );
    }
    if (writer.finish({ labels: { title: "Thinned linear features", entries: [] } }).count === 0) {
      log.warn(`Every cell is null: "${input}" has no value in the region.`);
    }
  },
});

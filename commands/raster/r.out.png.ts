import { SwardError } from "../../src/base/errors.ts";
import { formatFixed } from "../../src/base/numbers.ts";
import { PngWriter } from "../../src/display/output/png.ts";
import { rasterPngBands } from "../../src/display/output/raster_png.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { ewResolution, type Grid, nsResolution } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";

export default defineCommand({
  name: "r.out.png",
  summary: "Writes a raster map in its colours as a PNG file, with a pixel for each cell.",
  keywords: ["raster", "export", "png", "picture", "image"],
  notes: ["The picture has the region's rows and columns. Masked cells are null."],
  options: {
    input: standard.rasterInput,
    output: {
      summary: "File to write, or - for standard output; .png is added if it is missing",
      required: true,
      writes: "file",
      isPrefix: true,
    },
    compression: {
      summary: "From 0 for none to 9 for the smallest file",
      type: "integer",
      range: [0, 9],
      default: 6,
    },
    nprocs: standard.nprocs,
  },
  flags: {
    t: "Make null cells transparent",
    w: "Also write a world file, NAME.wld, which places the picture on the map",
  },
  examples: [{ summary: "An overlay for a web map", line: "r.out.png -tw geology output=geology" }],

  async run({ options, flags }, { store, files, work, region, isTerminal }) {
    const map = openRaster(store, options.input);
    const isPiped = options.output === "-" || /^\/dev\/(std|null|fd\/)/.test(options.output);
    if (options.output === "-" && isTerminal) {
      throw new SwardError(`A PNG file is not text. To see the map here: d.rast ${options.input}`);
    }
    const stem = isPiped ? "png_map" : options.output.replace(/\.png$/i, "");
    const name = isPiped ? options.output : `${stem}.png`;
    const shape = { width: region.cols, height: region.rows, hasAlpha: flags.t };
    if (flags.w) files.create(`${stem}.wld`).write(worldFile(region));
    const writer = new PngWriter(files.create(name), shape);
    await runBands(work, {
      kernel: rasterPngBands,
      settings: { colors: map.colors(), shape, level: options.compression },
      grid: region,
      inputs: [map.view(region)],
      reduce: (band) => writer.append(band),
    });
    writer.finish();
    return { file: isPiped ? null : files.resolve(name), width: region.cols, height: region.rows };
  },
});

/** The size of a pixel, no rotation, and the centre of the top left pixel. */
function worldFile(grid: Grid): string {
  const [width, height] = [ewResolution(grid), nsResolution(grid)];
  return [width, 0, 0, -height, grid.west + width / 2, grid.north - height / 2]
    .map((value) => `${formatFixed(value, 15).padStart(36)} \n`).join("");
}

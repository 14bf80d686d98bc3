import { shadeBands } from "../../src/analysis/imagery/shading.ts";
import { paletteColors, USUAL_PALETTE } from "../../src/color/palette.ts";
import { colorOption } from "../../src/display/layers/scene.ts";
import { runBands } from "../../src/engine/band_driver.ts";
import { gridOf } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

export default defineCommand({
  name: "r.shade",
  summary: "Drapes the colours of one raster over the light and shade of another.",
  keywords: ["raster", "hillshade", "relief", "drape", "visualization"],
  notes: [
    "The output has 32 levels each of red, green and blue, as from r.composite. Without -c or " +
    "bgcolor=, it is null where either map is.",
  ],
  options: {
    shade: { ...standard.rasterInput, summary: "Raster whose greys give the light" },
    color: { ...standard.rasterInput, summary: "Raster that gives the colours" },
    output: standard.rasterOutput,
    brighten: { summary: "Per cent more light", type: "integer", default: 0, range: [-99, 99] },
    bgcolor: { summary: "Colour where either map is null: a name, R:G:B or none" },
    nprocs: standard.nprocs,
  },
  flags: { c: "Give nulls the colours that the maps' tables have for them" },
  rules: [exclusive("bgcolor", "-c")],
  traits: { reach: 0 },
  examples: [{
    summary: "Rocks over the relief",
    line: "r.slope.aspect elevation.dem aspect=facing && " +
      "r.shade shade=facing color=geology output=draped",
  }],

  async run({ options, flags }, { store, log, work, region }) {
    const maps = [options.shade, options.color].map((name) => openRaster(store, name));
    const [shadeColors, colors] = maps.map((map) => map.colors());
    const nulls = flags.c ? "tables" as const : colorOption("bgcolor", options.bgcolor ?? "none");
    const { mask } = maps[0].view(region);
    const inputs = maps.map((map) => map.view(region, { masked: false }));
    const writer = new RasterWriter(store, options.output, gridOf(region), "CELL");
    await runBands(work, {
      kernel: shadeBands,
      settings: { shadeColors, colors, brighten: options.brighten, nulls },
      grid: region,
      inputs: mask ? [...inputs, mask] : inputs,
      outputs: [writer],
      cost: 4,
    });
    if (writer.finish({ colors: paletteColors(USUAL_PALETTE) }).count === 0) {
      log.warn(`Every cell is null. To cover the maps: g.region raster=${options.color}`);
    }
  },
});

import { writePack } from "../../src/formats/packs/archive.ts";
import { rasterMembers } from "../../src/formats/packs/raster_pack.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { packFile, packFlags } from "../_shared/pack_options.ts";

export default defineCommand({
  name: "r.pack",
  summary: "Puts a raster with its colours, labels and history in one file, for r.unpack.",
  keywords: ["raster", "export", "copying"],
  notes: [
    "The whole map is packed, whatever the region and the mask. A reclass map, a link or a " +
    "virtual raster is packed with its cells, so that the file stands alone.",
  ],
  options: { input: standard.rasterInput, output: packFile },
  flags: packFlags,
  examples: [{ summary: "To send a map to another machine", line: "r.pack input=elevation" }],

  async run({ options, flags }, context): Promise<{ file: string }> {
    const map = openRaster(context.store, options.input);
    const output = options.output ?? `${map.item.name}.pack`;
    await writePack(await rasterMembers(map, context), { output, isCompressed: !flags.c }, context);
    return { file: context.files.resolve(output) };
  },
});

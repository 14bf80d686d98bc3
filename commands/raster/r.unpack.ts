import { crsOfPack, readPack, requireProjectCrs } from "../../src/formats/packs/archive.ts";
import { packedRasters, unpackRasters } from "../../src/formats/packs/raster_pack.ts";
import { defineCommand } from "../../src/interface/command.ts";
import {
  crsLines,
  crsOnly,
  packInput,
  type Unpacked,
  unpackFlags,
} from "../_shared/pack_options.ts";

export default defineCommand({
  name: "r.unpack",
  summary: "Imports a raster from a file that r.pack made, in Sward or in GRASS.",
  keywords: ["raster", "import", "copying"],
  options: {
    input: packInput,
    output: { summary: "Raster map to write; else named as the packed one", writes: "raster" },
  },
  flags: unpackFlags,
  examples: [{ summary: "Under another name", line: "r.unpack input=elevation.pack output=dem" }],

  async run({ options: { input, output }, flags }, context): Promise<Unpacked> {
    const members = await readPack(input, context), names = packedRasters(members, input);
    const crs = crsOfPack(members, `${names[0]}/`);
    if (flags.p) return crsOnly(crs);
    if (!flags.o) await requireProjectCrs(crs, input, context);
    return { maps: unpackRasters(members, names, output ?? names[0], context.store) };
  },

  print: crsLines,
});

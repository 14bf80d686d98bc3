import { crsOfPack, readPack, requireProjectCrs } from "../../src/formats/packs/archive.ts";
import { packedVector, unpackVector } from "../../src/formats/packs/vector_pack.ts";
import { defineCommand } from "../../src/interface/command.ts";
import {
  crsLines,
  crsOnly,
  packInput,
  type Unpacked,
  unpackFlags,
} from "../_shared/pack_options.ts";

export default defineCommand({
  name: "v.unpack",
  summary: "Imports a vector map from a file that v.pack made, in Sward or in GRASS.",
  keywords: ["vector", "import", "copying"],
  options: {
    input: packInput,
    output: { summary: "Vector map to write; else named as the packed one", writes: "vector" },
  },
  flags: unpackFlags,
  examples: [{ summary: "Under another name", line: "v.unpack input=roads.pack output=streets" }],

  async run({ options: { input, output }, flags }, context): Promise<Unpacked> {
    const members = await readPack(input, context), name = packedVector(members, input);
    const crs = crsOfPack(members, "");
    if (flags.p) return crsOnly(crs);
    if (!flags.o) await requireProjectCrs(crs, input, context);
    return { maps: [unpackVector(members, name, output ?? name, context.store)] };
  },

  print: crsLines,
});

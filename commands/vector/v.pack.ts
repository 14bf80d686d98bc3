import { writePack } from "../../src/formats/packs/archive.ts";
import { vectorMembers } from "../../src/formats/packs/vector_pack.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";
import { packFile, packFlags } from "../_shared/pack_options.ts";

export default defineCommand({
  name: "v.pack",
  summary: "Puts a vector map with its tables and history in one file, for v.unpack.",
  keywords: ["vector", "export", "copying"],
  options: { input: standard.vectorInput, output: packFile },
  flags: packFlags,
  examples: [{ summary: "To send a map to another machine", line: "v.pack input=roads" }],

  async run({ options, flags }, context): Promise<{ file: string }> {
    const map = openVector(context.store, options.input);
    const output = options.output ?? `${map.item.name}.pack`;
    await writePack(vectorMembers(map, context), { output, isCompressed: !flags.c }, context);
    return { file: context.files.resolve(output) };
  },
});

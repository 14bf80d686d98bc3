import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";

export default defineCommand({
  name: "v.db.droprow",
  summary: "Copies a vector without the features and rows that meet a condition.",
  keywords: ["vector", "attribute table", "database", "remove"],
  options: {
    input: standard.vectorInput,
    layer: standard.layer,
    where: { summary: "SQL condition of the rows to leave out", required: true },
    output: standard.vectorOutput,
  },
  examples: [{
    summary: "Without the interstate",
    line: `v.db.droprow roads where="cat = 1" output=small_roads`,
  }],

  async run({ options }, context) {
    await context.run("v.extract", { ...options, flags: "r" });
  },
});

import { defineCommand } from "../../src/interface/command.ts";
import { databaseOptions, namedTable, plainOrJson } from "../_shared/table_options.ts";

export default defineCommand({
  name: "db.columns",
  summary: "Lists the columns of a table.",
  keywords: ["database", "attribute table", "column"],
  options: {
    table: { summary: "Table to read", required: true },
    ...databaseOptions,
    format: plainOrJson,
  },
  examples: [{ summary: "A table of the current mapset", line: "db.columns my_roads" }],

  run: ({ options }, context) => namedTable(options, context).columns().map(({ name }) => name),
  print: (names) => names,
});

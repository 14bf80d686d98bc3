import { defineCommand } from "../../src/interface/command.ts";
import { tablesIn } from "../../src/store/table/open_table.ts";
import { databaseOptions, existingDatabase, plainOrJson } from "../_shared/table_options.ts";

export default defineCommand({
  name: "db.tables",
  summary: "Lists the tables of a database.",
  keywords: ["database", "attribute table", "list"],
  options: { ...databaseOptions, format: plainOrJson },
  flags: { p: { summary: "Print the names", noEffect: "they are always printed" } },
  unsupported: { flags: "s" },
  examples: [{ summary: "The tables of the current mapset", line: "db.tables -p" }],

  run: ({ options }, context) => tablesIn(context.store, existingDatabase(options, context)),
  print: (names) => names,
});

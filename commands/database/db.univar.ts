import { defineCommand } from "../../src/interface/command.ts";
import {
  COLUMN_NOTES,
  columnFlags,
  columnLines,
  columnOptions,
  columnStatistics,
} from "../_shared/column_univariate.ts";
import { databaseOptions, namedTable } from "../_shared/table_options.ts";

export default defineCommand({
  name: "db.univar",
  summary: "Prints statistics of a column in a table.",
  keywords: ["database", "statistics", "attribute table"],
  notes: COLUMN_NOTES,
  options: {
    table: { summary: "Table to read", required: true },
    column: { summary: "Column of numbers", required: true },
    ...databaseOptions,
    ...columnOptions,
  },
  flags: columnFlags,
  examples: [{
    summary: "The spread of a column",
    line: "g.copy vector=fields,plots\ndb.univar -e table=plots column=cat",
  }],

  run(args, context) {
    return columnStatistics(namedTable(args.options, context), args, context);
  },

  print: columnLines,
  json: (statistics) => ({ statistics }),
});

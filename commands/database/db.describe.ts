import { defineCommand } from "../../src/interface/command.ts";
import { columnLines, columnReport, printedType } from "../../src/reports/table/column_report.ts";
import { databaseOptions, namedTable, plainOrJson } from "../_shared/table_options.ts";

export default defineCommand({
  name: "db.describe",
  summary: "Describes a table: its size, and the type of each column.",
  keywords: ["database", "attribute table", "column", "metadata"],
  options: {
    table: { summary: "Table to describe", required: true },
    ...databaseOptions,
    format: plainOrJson,
  },
  flags: { c: "Print one line for each column" },
  examples: [{ summary: "The columns in short", line: "db.describe -c my_roads" }],

  run({ options }, context) {
    const table = namedTable(options, context);
    const columns = table.columns().map(columnReport);
    const [[rows]] = table.select(["count(*)"]);
    return { table: table.name, ncols: columns.length, nrows: Number(rows), columns };
  },

  print({ table, ncols, nrows, columns }, { flags }) {
    if (flags.c) {
      return [
        `ncols: ${ncols}`,
        `nrows: ${nrows}`,
        ...columns.map((it, i) => `Column ${i + 1}: ${it.name}:${printedType(it)}:${it.length}`),
      ];
    }
    return [
      ...[`table:${table}`, "description:", "insert:?", "delete:?"],
      ...[`ncols:${ncols}`, `nrows:${nrows}`],
      ...columns.flatMap((column) => ["", ...columnLines(column)]),
    ];
  },

  json: ({ columns, ...table }) => ({
    ...table,
    columns: columns.map(({ name, sql_type, length }, i) => (
      { position: i + 1, column: name, type: sql_type, length }
    )),
  }),
});

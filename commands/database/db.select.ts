import { SwardError } from "../../src/base/errors.ts";
import { FormulaGuard } from "../../src/formats/delimited/formula_guard.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, oneRequired } from "../../src/interface/rules.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import { columnLines } from "../../src/reports/table/column_report.ts";
import { noRecords, type Records } from "../../src/reports/table/row_report.ts";
import { queryDatabase, selectFrom } from "../../src/store/table/query.ts";
import { splitStatements } from "../../src/store/table/statements.ts";
import {
  databaseOptions,
  deliverRows,
  existingDatabase,
  namedTable,
  rowOptions,
  rowSink,
} from "../_shared/table_options.ts";

export default defineCommand({
  name: "db.select",
  summary: "Prints the answer to an SQL query, or a whole table.",
  keywords: ["database", "attribute table", "SQL", "query"],
  notes: ["It can only read. db.execute changes tables."],
  options: {
    sql: { summary: "SELECT statement" },
    input: { ...standard.fileInput, required: false, summary: "File of SELECT statements, or -" },
    table: { summary: "Table to print whole" },
    ...databaseOptions,
    separator: {
      summary: "Between fields; pipe, or comma for CSV, if not given",
      aliases: ["fs"],
      areAliasesOld: true,
    },
    ...rowOptions,
    output: standard.fileOutput,
    format: { ...standard.format, values: ["plain", "csv", "json", "vertical"], default: "plain" },
  },
  flags: {
    c: "Leave out the names of the columns",
    d: "Only describe the columns of the answer",
    v: "Print a line for each value",
    t: "Only check the query",
  },
  rules: [oneRequired("sql", "input", "table"), exclusive("sql", "input", "table")],
  printsTo: "output",
  examples: [{
    summary: "Rows counted by kind",
    line: `db.select sql="SELECT label, count(*) FROM my_roads GROUP BY label"`,
  }],

  async run({ options, flags }, context): Promise<Records> {
    const { table, vertical_separator: between } = options;
    const database = existingDatabase(options, context);
    const queries = table !== undefined
      ? [selectFrom(namedTable({ ...options, table }, context), {})]
      : splitStatements(options.sql ?? await context.files.readText(options.input!))
        .map(({ sql }) => queryDatabase(context.store, database, sql));
    if (queries.length === 0) throw new SwardError("The SQL holds no statement.");
    const format = flags.v && options.format === "plain" ? "vertical" : options.format;
    const sink = flags.d || flags.t ? undefined : rowSink(options.output, format, context);
    if (!sink && !flags.t && queries.length > 1) {
      throw new SwardError(`Records and -d take one query, and the SQL holds ${queries.length}.`);
    }
    const layout = {
      format,
      separator: separatorText(options.separator ?? (format === "csv" ? "comma" : "pipe")),
      recordSeparator: between && separatorText(between),
      nullText: options.null_value ?? "",
      withNames: !flags.c,
      guard: format === "csv" ? FormulaGuard.of(context) : new FormulaGuard(),
    };
    let result = noRecords(queries[0]);
    if (flags.d || flags.t) return result;
    for (const query of queries) result = await deliverRows(query, layout, sink, context);
    layout.guard.report(context.log);
    return result;
  },

  print: ({ info }, { flags }) => flags.d ? info.columns.flatMap(columnLines) : [],
});

import { SwardError, UnsupportedError } from "../../src/base/errors.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes, oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { foldName } from "../../src/store/project/names.ts";
import { isWritable } from "../../src/store/table/open_table.ts";
import { possibleNames, splitStatements } from "../../src/store/table/statements.ts";
import { copyAnswer, copyTable } from "../../src/store/table/table_copy.ts";
import {
  clearTable,
  databaseFrom,
  databaseOptions,
  existingDatabase,
  namedTable,
} from "../_shared/table_options.ts";

export default defineCommand({
  name: "db.copy",
  summary: "Copies a table, some of its rows, or the answer to a query into a new table.",
  keywords: ["database", "attribute table", "SQL", "copy"],
  options: {
    from_driver: databaseOptions.driver,
    from_database: databaseOptions.database,
    from_table: { summary: "Table to copy" },
    to_driver: databaseOptions.driver,
    to_database: { summary: "SQLite file in the mapset, if not its usual one" },
    to_table: { summary: "Table to make", required: true },
    where: standard.where,
    select: { summary: "SELECT statement whose answer is copied" },
  },
  rules: [oneRequired("from_table", "select"), excludes("select", "from_table", "where")],
  examples: [{
    summary: "A table of the larger roads",
    line: 'g.copy vector=roads,ways\ndb.copy from_table=ways to_table=highways where="cat < 3"',
  }],

  run({ options }, context) {
    const { store } = context, { from_table: table, select } = options;
    const from = { driver: options.from_driver, database: options.from_database };
    const to = databaseFrom({ driver: options.to_driver, database: options.to_database }, context);
    const [database, target] = [existingDatabase(from, context), {
      ...to,
      table: options.to_table,
    }];
    if (!isWritable(store, to)) {
      throw new UnsupportedError(
        `${to.path} is outside the mapset. db.out.ogr writes a table to a file.`,
      );
    }
    const read = select === undefined ? new Set([foldName(table!)]) : possibleNames(select);
    if (context.overwrite && database.path === to.path && read.has(foldName(target.table))) {
      throw new SwardError(`"${target.table}" is read for the copy. Give to_table= another name.`);
    }
    const statements = select === undefined ? undefined : splitStatements(select);
    if (statements && statements.length !== 1) throw new SwardError("select= takes one statement.");
    clearTable(target, context);
    const copy = statements
      ? copyAnswer(store, database, statements[0].sql, target)
      : copyTable(store, namedTable({ ...from, table: table! }, context), target, options.where);
    return { rows: copy.rowCount() };
  },
});

import { SwardError } from "../../src/base/errors.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { SqlScript } from "../../src/store/table/script.ts";
import { excerptOf, splitStatements } from "../../src/store/table/statements.ts";
import { databaseFrom, databaseOptions } from "../_shared/table_options.ts";

export default defineCommand({
  name: "db.execute",
  summary: "Runs SQL statements that change the tables of the current mapset.",
  keywords: ["database", "attribute table", "SQL"],
  notes: [
    "The statements take effect together or not at all, and g.undo takes them back. They cannot " +
    "reach other files, so ATTACH, VACUUM, load_extension and most of PRAGMA are refused.",
    "Foreign keys are off, as in GRASS, unless the first statement is PRAGMA foreign_keys = ON.",
  ],
  options: {
    sql: { summary: "Statements, with ; between them" },
    input: { ...standard.fileInput, required: false, summary: "File of statements, or -" },
    ...databaseOptions,
  },
  flags: { i: "Pass over a statement that fails, with a warning" },
  rules: [oneRequired("sql", "input"), exclusive("sql", "input")],
  unsupported: { options: ["schema"] },
  examples: [{
    summary: "Change some rows",
    line: `db.execute sql="UPDATE my_roads SET label = upper(label) WHERE cat < 3"`,
  }],

  async run({ options, flags }, context) {
    const { store, files, log, work } = context;
    const text = options.sql ?? await files.readText(options.input!);
    const statements = splitStatements(text);
    if (statements.length === 0) log.warn("The SQL holds no statement.");
    const script = new SqlScript(store, databaseFrom(options, context));
    let failed = 0;
    await work.each(statements, (statement) => {
      const fault = script.attempt(statement);
      if (fault === undefined) return;
      const message = `SQL failed${options.input ? ` on line ${statement.line}` : ""}: ${fault}`;
      if (!flags.i) throw new SwardError(message);
      log.warn(message);
      failed++;
    });
    const tables = script.finish(), [idle, ...more] = script.idle;
    if (idle) {
      const where = more.length ? `${more.length + 1} statements. The first is` : "this statement";
      log.warn(`No row matched ${where}: ${excerptOf(idle.sql)}`);
    }
    return { statements: statements.length, failed, tables };
  },
});

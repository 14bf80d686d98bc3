import { counted } from "../../src/base/numbers.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { oneExpression, quoteName, quoteText } from "../../src/store/table/sql.ts";
import { editAttributes, openOwnVector } from "../../src/store/vector/own_vector.ts";
import { ownLayer } from "../_shared/table_options.ts";

export default defineCommand({
  name: "v.db.update",
  summary: "Sets a column of a vector's table to a value, or to an SQL expression.",
  keywords: ["vector", "attribute table", "database", "update", "calculate"],
  notes: [
    "For a column of numbers, value= may be an expression too. For any other it is taken as it " +
    "stands, so use query_column=NULL to empty a column of text.",
  ],
  options: {
    ...ownLayer,
    column: { summary: "Column to set", required: true, columnOf: "map" },
    value: { summary: "Value to store" },
    query_column: { summary: "Column or SQL expression to store", columnOf: "map" },
    where: standard.where,
  },
  rules: [oneRequired("value", "query_column"), exclusive("value", "query_column")],
  unsupported: { options: ["sqliteextra"] },
  examples: [
    {
      summary: "A value for some rows",
      line: `v.db.update my_roads column=label value="dirt track" where="cat = 5"`,
    },
    {
      summary: "A formula",
      line: `v.db.update my_roads column=speed query_column="110 - cat * 15"`,
    },
  ],

  run({ options }, context) {
    const { store, log } = context;
    const { value, query_column: formula } = options;
    const table = editAttributes(store, openOwnVector(store, options.map), options.layer);
    const { name, type } = table.column(options.column);
    const isLiteral = value !== undefined && type !== "integer" && type !== "real";
    // GRASS puts a value between apostrophes as it stands.
    if (isLiteral && value.includes("'")) {
      context.recordGrassSpelling({ value: null, query_column: quoteText(value) });
    }
    const term = isLiteral
      ? "?"
      : formula !== undefined && table.findColumn(formula)
      ? quoteName(formula)
      : oneExpression(formula ?? value!, formula === undefined ? "value" : "query_column");
    const rows = table.run(
      `UPDATE ${table.sqlName} SET ${quoteName(name)} = ${term}` +
        table.whereClause(options.where),
      isLiteral ? [value] : [],
    );
    if (rows === 0) log.warn("No row was chosen, so none was changed.");
    else log.detail(`Set "${name}" in ${counted(rows, "row")}.`);
    return { rows };
  },
});

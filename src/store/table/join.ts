import { addColumn } from "./columns.ts";
import type { EditableTable } from "./edit_table.ts";
import { quoteName } from "./sql.ts";
import type { Column, Table } from "./table.ts";

/** Sets `copied` in each row from the first row of `other` that matches. Counts the rows with none. */
export function joinTable(
  table: EditableTable,
  column: string,
  other: Table,
  otherColumn: Column,
  copied: readonly Column[],
): number {
  for (const { name, declared } of copied) {
    if (!table.findColumn(name)) addColumn(table, { name, declared: declared || "text" });
  }
  // An indexed copy, with the types that decide how SQLite compares the two columns.
  const sources = [otherColumn, ...copied];
  const fields = sources.map((_, i) => `c${i}`);
  const affinities = { integer: "integer", real: "real", text: "text", date: "numeric", other: "" };
  const isNumeric = ["integer", "real"].includes(table.column(column).type);
  const definitions = sources
    .map(({ type }, i) => `${fields[i]} ${i === 0 && isNumeric ? "numeric" : affinities[type]}`);
  table.run(`CREATE TEMP TABLE "sward join" (${definitions.join(", ")})`);
  table.runForEach(
    `INSERT INTO "sward join" VALUES (${fields.map(() => "?").join(", ")})`,
    other.select(sources.map(({ name }) => quoteName(name))),
  );
  table.run(`CREATE INDEX temp."sward join index" ON "sward join" (c0)`);
  const target = `${table.sqlName} AS target`;
  const match = `FROM "sward join" AS other WHERE other.c0 = target.${quoteName(column)}`;
  table.run(
    `UPDATE ${target} SET (${copied.map(({ name }) => quoteName(name)).join(", ")}) =
      (SELECT ${fields.slice(1).join(", ")} ${match} ORDER BY other.rowid LIMIT 1)`,
  );
  const [[unmatched]] = table.query(
    `SELECT count(*) FROM ${target} WHERE NOT EXISTS (SELECT 1 ${match})`,
  );
  table.run(`DROP TABLE temp."sward join"`);
  return Number(unmatched);
}

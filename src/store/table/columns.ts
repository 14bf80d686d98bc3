// Changes to the columns of a table, and the upkeep of its key.
import { SwardError } from "../../base/errors.ts";
import { foldName } from "../project/names.ts";
import { columnDefinition, type EditableTable, type NewColumn } from "./edit_table.ts";
import { dependentsOf, readSchema } from "./schema.ts";
import { quoteName } from "./sql.ts";
import type { SqlValue, Table } from "./table.ts";

export function addColumn(table: EditableTable, column: NewColumn): void {
  table.run(`ALTER TABLE ${table.sqlName} ADD COLUMN ${columnDefinition(column)}`);
}

/** Its indexes go with it. */
export function dropColumn(table: EditableTable, typed: string): void {
  const name = besideKey(table, typed, "dropped");
  for (const index of indexesOn(table, name)) {
    table.run(`DROP INDEX ${table.schema}.${quoteName(index)}`);
  }
  table.run(`ALTER TABLE ${table.sqlName} DROP COLUMN ${quoteName(name)}`);
}

/** The column moves to the end, as in GRASS, unless something is bound to it. */
export function renameColumn(table: EditableTable, typed: string, newName: string): void {
  const name = besideKey(table, typed, "renamed");
  const taken = table.findColumn(newName)?.name;
  if (taken !== undefined && (taken !== name || name === newName)) {
    throw new SwardError(`Table "${table.name}" already has a column "${taken}".`);
  }
  const [target, from, to] = [table.sqlName, quoteName(name), quoteName(newName)];
  if (taken !== undefined || isBound(table) || indexesOn(table, name).length) {
    table.run(`ALTER TABLE ${target} RENAME COLUMN ${from} TO ${to}`);
    return;
  }
  addColumn(table, { name: newName, declared: table.column(name).declared });
  table.run(`UPDATE ${target} SET ${to} = ${from}`);
  dropColumn(table, name);
}

export function needsIndex(table: Table, key: string = table.key): boolean {
  const [[isView]] = table.query(
    `SELECT count(*) FROM ${table.schema}.sqlite_master WHERE type = 'view' AND name = ?`,
    [table.name],
  );
  return !isView && indexesOn(table, key).length === 0;
}

/** Gives the key an index if it has none. It is unique unless a category has several rows. */
export function indexKey(table: EditableTable, column: string = table.key): void {
  if (!needsIndex(table, column)) return;
  const [name, key] = [table.name, column].map(quoteName);
  const [[repeats]] = table.query(
    `SELECT count(${key}) - count(DISTINCT ${key}) FROM ${table.sqlName}`,
  );
  const index = quoteName(`${table.name}_${column}`);
  table.run(
    `CREATE ${
      repeats ? "" : "UNIQUE "
    }INDEX IF NOT EXISTS ${table.schema}.${index} ON ${name} (${key})`,
  );
}

function besideKey(table: EditableTable, typed: string, action: string): string {
  const { name } = table.column(typed);
  if (name !== table.key) return name;
  throw new SwardError(`Column "${name}" links the table to its map, so it cannot be ${action}.`);
}

function indexesOn(table: Table, column: string): string[] {
  const indexes = table.query(
    `SELECT list.name FROM pragma_index_list(?, ?) AS list, pragma_index_info(list.name, ?) AS part
      WHERE part.name = ? AND list.origin = 'c'`,
    [table.name, table.schema, table.schema, column],
  );
  return Array.from(indexes, ([name]) => String(name));
}

/** Whether it has constraints or triggers, or a view, trigger or foreign key may name its columns. */
function isBound(table: EditableTable): boolean {
  if (dependentsOf(readSchema(table.connection.sqlite), foldName(table.name)).length) return true;
  const definitions = table.query(
    `SELECT sql FROM ${table.schema}.sqlite_master
      WHERE tbl_name = ? COLLATE NOCASE AND type <> 'index'`,
    [table.name],
  );
  const CONSTRAINT = /\b(NULL|DEFAULT|CHECK|UNIQUE|PRIMARY|COLLATE|REFERENCES|AS|TRIGGER)\b/i;
  return [...definitions].some(([sql]) => CONSTRAINT.test(String(sql)));
}

export function checkKey(table: Table): void {
  const { name, type, declared } = table.column(table.key);
  if (type === "integer") return;
  throw new SwardError(
    `The key "${name}" of table "${table.name}" holds categories, so its type must be integer, ` +
      `not ${declared || "none"}.`,
  );
}

/** Adds an empty row for each category that has none, in rising order, and counts them. */
export function addMissingRows(table: EditableTable, categories: Iterable<number>): number {
  const present = table.categoriesWhere("1");
  const missing = Int32Array.from(categories).filter((it) => !present.has(it)).sort();
  return table.runForEach(
    `INSERT INTO ${table.sqlName} (${quoteName(table.key)}) VALUES (?)`,
    missing.values().map((category) => [category]),
  );
}

/** Many rows go with each statement, which is several times faster. */
const VALUES_PER_STATEMENT = 1000;

/** Each row holds a value for each of the columns, and then a category of its own. Counts the rows set. */
export function setByCategory(
  table: EditableTable,
  columns: readonly string[],
  rows: Iterable<readonly SqlValue[]>,
): number {
  const names = columns.map((name) => quoteName(besideKey(table, name, "set")));
  indexKey(table);
  const width = names.length + 1, rowsAtOnce = Math.ceil(VALUES_PER_STATEMENT / width);
  const updating = (count: number): string =>
    `UPDATE ${table.sqlName} AS target
      SET ${names.map((name, i) => `${name} = given.column${i + 1}`)}
      FROM (VALUES ${Array(count).fill(`(${Array(width).fill("?")})`)}) AS given
      WHERE target.${quoteName(table.key)} = given.column${width}`;
  const waiting: SqlValue[] = [];
  function* fullBatches(): Generator<SqlValue[]> {
    for (const row of rows) {
      if (waiting.push(...row) === rowsAtOnce * width) yield waiting.splice(0);
    }
  }
  const count = table.runForEach(updating(rowsAtOnce), fullBatches());
  return count + (waiting.length && table.run(updating(waiting.length / width), waiting));
}

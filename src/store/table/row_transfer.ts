// Rows between two connections. SQLite's ATTACH would do this, but Deno allows it only to a program
// that has every permission.
import type { DatabaseSync, SQLOutputValue } from "node:sqlite";
import { rowsOf } from "./rows.ts";
import { quoteName } from "./sql.ts";

const VALUES_PER_STATEMENT = 500;

/**
 * A JavaScript string would spoil text in an old code page. So all but plain ASCII travels as
 * bytes, after a letter that says whether it is text or a blob.
 */
function packed(column: string): string {
  return `CASE typeof(${column})
    WHEN 'text' THEN iif(
      octet_length(${column}) = length(${column}) AND ${column} NOT GLOB '*[^ -~]*',
      ${column}, CAST('t' || ${column} AS BLOB))
    WHEN 'blob' THEN CAST('b' || ${column} AS BLOB)
    ELSE ${column} END`;
}

function unpacked(value: string): string {
  return `CASE WHEN typeof(${value}) <> 'blob' THEN ${value}
    WHEN substr(${value}, 1, 1) = CAST('t' AS BLOB) THEN CAST(substr(${value}, 2) AS TEXT)
    ELSE substr(${value}, 2) END`;
}

function columnsOf(connection: DatabaseSync, table: string): string[] {
  return connection.prepare("SELECT name FROM pragma_table_info(?, 'main')").all(table)
    .map(({ name }) => quoteName(String(name)));
}

/** Appends a table's rows, unchanged, to `target`, which is SQL. `filter` is a WHERE clause. */
export function transferRows(
  from: DatabaseSync,
  table: string,
  to: DatabaseSync,
  target: string,
  filter = "",
): void {
  const columns = columnsOf(from, table);
  const [row, terms] = [
    `(${columns.map(() => "?")})`,
    columns.map((_, i) => unpacked(`column${i + 1}`)),
  ];
  const inserting = (count: number) =>
    to.prepare(
      `INSERT INTO ${target} (${columns}) SELECT ${terms} FROM (VALUES ${Array(count).fill(row)})`,
    );
  const rowsAtOnce = Math.ceil(VALUES_PER_STATEMENT / columns.length);
  const insert = inserting(rowsAtOnce);
  const select = `SELECT ${columns.map(packed)} FROM main.${
    quoteName(table)
  } NOT INDEXED ${filter}`;
  const values: SQLOutputValue[] = [];
  for (const row of rowsOf(from, select)) {
    if (values.push(...row) === rowsAtOnce * columns.length) insert.run(...values.splice(0));
  }
  if (values.length) inserting(values.length / columns.length).run(...values);
}

/** Whether two databases hold the same rows in a table of one definition, in any order. */
export function haveSameRows(one: DatabaseSync, other: DatabaseSync, table: string): boolean {
  const columns = columnsOf(one, table);
  const order = columns.map((_, i) => `${i + 1} COLLATE BINARY`);
  const select = `SELECT ${columns.map(packed)} FROM main.${quoteName(table)} ORDER BY ${order}`;
  const isSame = (a: SQLOutputValue, b: SQLOutputValue): boolean =>
    a === b || (a instanceof Uint8Array && b instanceof Uint8Array && `${a}` === `${b}`);
  using theirs = rowsOf(other, select);
  for (const row of rowsOf(one, select)) {
    const next = theirs.next();
    if (next.done || !row.every((value, i) => isSame(value, next.value[i]))) return false;
  }
  return theirs.next().done === true;
}

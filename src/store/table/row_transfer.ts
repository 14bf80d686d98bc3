// Rows between two connections. SQLite's ATTACH would do this, but Deno allows it only to a program
// that has every permission.
import type { DatabaseSync, SQLOutputValue } from "node:sqlite";
import { RowDigest } from "./row_digest.ts";
import { rowsOf } from "./rows.ts";

/** Rows to read or a table to fill. Every part is SQL. */
export interface RowSet {
  /** A table, with any WHERE clause. */
  readonly table: string;
  readonly columns: readonly string[];
  readonly rowid?: string;
}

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

/** The query whose rows `insertRows` takes. */
export function exactQuery({ table, columns, rowid }: RowSet): string {
  return `SELECT ${[rowid ?? "NULL", ...columns.map(packed)]} FROM ${table}`;
}

/** Inserts the rows of an `exactQuery` unchanged, and adds them to `digest`. */
export function insertRows(
  rows: Iterable<SQLOutputValue[]>,
  to: DatabaseSync,
  { table, columns, rowid }: RowSet,
  digest?: RowDigest,
): void {
  const width = columns.length + 1;
  const terms = columns.map((_, i) => unpacked(`column${i + 2}`));
  const [names, values] = rowid ? [[rowid, ...columns], ["column1", ...terms]] : [columns, terms];
  const inserting = (count: number) =>
    to.prepare(
      // OR ABORT, since a table's own ON CONFLICT could drop a row without a word.
      `INSERT OR ABORT INTO ${table} (${names}) SELECT ${values}
        FROM (VALUES ${Array(count).fill(`(${Array(width).fill("?")})`)})`,
    );
  const rowsAtOnce = Math.ceil(VALUES_PER_STATEMENT / width);
  const waiting: SQLOutputValue[] = [];
  let insert;
  for (const row of rows) {
    digest?.add(row, 1);
    if (waiting.push(...row) < rowsAtOnce * width) continue;
    (insert ??= inserting(rowsAtOnce)).run(...waiting.splice(0));
  }
  if (waiting.length) inserting(waiting.length / width).run(...waiting);
}

export function transferRows(
  from: DatabaseSync,
  source: RowSet,
  to: DatabaseSync,
  target: RowSet,
  digest?: RowDigest,
): void {
  insertRows(rowsOf(from, exactQuery(source)), to, target, digest);
}

/** What `transferRows` would make of an empty digest. */
export function digestOfRows(sqlite: DatabaseSync, source: RowSet): string {
  const digest = new RowDigest();
  for (const row of rowsOf(sqlite, exactQuery(source))) digest.add(row, 1);
  return `${digest}`;
}

import type { Store } from "../store.ts";
import { indexKey } from "./columns.ts";
import type { Connection } from "./connection.ts";
import { columnDefinition, createTable, EditableTable, type NewColumn } from "./edit_table.ts";
import { type Database, openDatabase, type TableAddress } from "./open_table.ts";
import { type Query, queryDatabase } from "./query.ts";
import { exactQuery, insertRows } from "./row_transfer.ts";
import { explainingSql, quoteName } from "./sql.ts";
import type { Table } from "./table.ts";

/**
 * Makes a new table like `source`, with all its rows, those of some categories, or those that a user's
 * condition chooses. The values go as
 * they are, so text in an old code page is not harmed.
 */
export function copyTable(
  store: Store,
  source: Table,
  target: TableAddress,
  chosen?: ReadonlySet<number> | string,
): EditableTable {
  const copy = createTable(
    store,
    { ...target, key: undefined },
    source.columns().map(typedColumn),
  );
  // The + keeps SQLite from going through the key's index, which would reorder the rows.
  const filter = typeof chosen === "object"
    ? `WHERE +${quoteName(source.key)} IN (${[...chosen]})`
    : source.whereClause(chosen);
  appendRows(store, source, { table: copy, path: target.path }, quotedNames(source), filter);
  const key = copy.findColumn(target.key ?? "");
  if (key) indexKey(copy, key.name);
  return copy;
}

/** Makes a new table of the answer to a user's query. An expression gets the type that its values need. */
export function copyAnswer(
  store: Store,
  from: Database,
  sql: string,
  target: TableAddress,
): EditableTable {
  const ask = (text: string): Query => queryDatabase(store, from, text), answer = `(${sql}\n)`;
  const columns = ask(sql).columns.map(({ name, declared }) => {
    if (declared) return { name, declared };
    const kinds = ask(`SELECT DISTINCT typeof(${quoteName(name)}) FROM ${answer}`).rows().toArray()
      .flat();
    const isAll = (...allowed: string[]) =>
      kinds.every((it) => it === "null" || allowed.includes(`${it}`));
    return {
      name,
      declared: isAll()
        ? "text"
        : isAll("integer")
        ? "integer"
        : isAll("integer", "real")
        ? "double precision"
        : "text",
    };
  });
  const names = columns.map(({ name }) => quoteName(name));
  // Asked before the new table is there, since a query puts drafts in their places.
  const rows = ask(exactQuery({ table: answer, columns: names }));
  const copy = createTable(store, target, columns);
  explainingSql(
    () => insertRows(rows.rows(), copy.connection.sqlite, { table: copy.sqlName, columns: names }),
    `Cannot fill the table "${copy.name}"`,
  );
  return copy;
}

/** Adds rows of `source` to a table in the database at `path`. `terms` are SQL for each of its columns. */
export function appendRows(
  store: Store,
  source: Table,
  { table, path }: { readonly table: EditableTable; readonly path: string },
  terms: readonly string[],
  filter = "",
): void {
  if (source.connection !== table.connection) return copyRows(source, table, filter, terms);
  // These rows pass no query whose answer could be checked later.
  openDatabase(store, path).lock();
  table.run(`INSERT INTO ${table.sqlName} SELECT ${terms} FROM ${source.sqlName} ${filter}`);
}

/** As `copyTable`, into a database that is no part of the mapset. */
export function copyTableInto(database: Connection, source: Table, table: string): void {
  const copy = new EditableTable(database, { table, driver: "sqlite" });
  const columns = source.columns().map(typedColumn).map(columnDefinition);
  copy.run(`CREATE TABLE ${copy.sqlName} (${columns.join(", ")})`);
  database.sqlite.exec("BEGIN");
  copyRows(source, copy, "", quotedNames(source));
  database.sqlite.exec("COMMIT");
}

/** SQLite allows a column with no type, which GRASS reads as text. */
export function typedColumn({ name, declared }: NewColumn): NewColumn {
  return { name, declared: declared || "text" };
}

function copyRows(source: Table, copy: Table, filter: string, terms: readonly string[]): void {
  const columns = quotedNames(copy);
  const query = exactQuery({ table: `${source.sqlName} ${filter}`, columns: terms });
  explainingSql(
    () =>
      insertRows(source.connection.rows(query), copy.connection.sqlite, {
        table: copy.sqlName,
        columns,
      }),
    `Cannot copy the table "${source.name}"`,
  );
}

function quotedNames(table: Table): string[] {
  return table.columns().map(({ name }) => quoteName(name));
}

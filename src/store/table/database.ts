// A whole database, for SQL that users write themselves.
import type { DatabaseSync } from "node:sqlite";
import { isFile } from "../../base/files.ts";
import { parseKeyFile } from "../key_file.ts";
import { DEFAULT_DATABASE } from "../mapset.ts";
import { foldName } from "../names.ts";
import type { Store } from "../store.ts";
import { loadDbf } from "./dbf.ts";
import { currentFile, keptOpen, listTables, placeInProject } from "./open_table.ts";
import { connect, explainingSql } from "./sql.ts";
import { possibleNames } from "./statements.ts";
import { copyTablesInto } from "./table_swap.ts";

export interface Database {
  readonly driver: string;
  /** The full path of the SQLite file, or of the folder of dbf files. */
  readonly path: string;
}

export interface SchemaEntry {
  readonly type: string;
  readonly name: string;
  /** The table or view that it is, or belongs to. */
  readonly table: string;
  readonly sql: string;
}

/** The mapset's own database, as its VAR file gives it. */
export function mapsetConnection(store: Store) {
  const settings = parseKeyFile(store.readText(store.mapset.name, "VAR") ?? "");
  return {
    driver: settings.get("DB_DRIVER") || "sqlite",
    database: settings.get("DB_DATABASE") || DEFAULT_DATABASE,
    schema: settings.get("DB_SCHEMA") ?? "",
    group: settings.get("DB_GROUP") ?? "",
  };
}

/** The tables that the running command has changed, dropped ones too. */
function stagedTables(store: Store, { path }: Database): readonly string[] {
  const place = placeInProject(store, path);
  if (place?.mapset !== store.mapset.name) return [];
  return store.transaction.change.tables.find((it) => it.database === place.path)?.tables ?? [];
}

/** The names of the tables and views, as this command sees them. */
export function tablesIn(store: Store, database: Database): string[] {
  const staged = stagedTables(store, database);
  const listed = (table: string): string[] => listTables(store, { ...database, table });
  const kept = listed("").filter((name) => !staged.includes(foldName(name)));
  return [...kept, ...staged.length ? listed(staged[0]) : []].sort();
}

export function schemaOf(connection: DatabaseSync): SchemaEntry[] {
  return connection.prepare(
    `SELECT type, name, tbl_name AS "table", sql FROM main.sqlite_master
      WHERE sql IS NOT NULL AND name NOT LIKE 'sqlite~_%' ESCAPE '~'`,
  ).all() as unknown as SchemaEntry[];
}

/** A connection that cannot write, on which `sql` finds its tables. */
export function openForQuery(store: Store, database: Database, sql: string): DatabaseSync {
  const file = currentFile(store, { ...database, table: "" });
  const isAsStored = database.driver === "sqlite" && isFile(file) &&
    stagedTables(store, database).length === 0;
  if (isAsStored) tablesReached(store, database, sql);
  const connection = isAsStored
    ? keptOpen(store, connect(file, { readOnly: true }))
    : copyReached(store, database, sql, ":memory:");
  connection.exec("PRAGMA query_only = ON");
  return connection;
}

/** Makes a database at `path` of just the tables that `sql` can reach. */
export function copyReached(
  store: Store,
  database: Database,
  sql: string,
  path: string,
): DatabaseSync {
  const connection = keptOpen(store, connect(path));
  connection.exec("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF");
  for (const table of tablesReached(store, database, sql)) {
    if (database.driver === "dbf") {
      loadDbf(Deno.readFileSync(`${database.path}/${table}.dbf`), connection, table);
    } else {
      const source = currentFile(store, { ...database, table });
      explainingSql(() => copyTablesInto(connection, source, [table]), `Cannot read "${table}"`);
    }
  }
  return connection;
}

/** The tables that SQL names, with those tied to them by views and triggers. The journal learns of them. */
function tablesReached(store: Store, database: Database, sql: string): string[] {
  const tables = tablesIn(store, database);
  const names = possibleNames(sql);
  const ties = database.driver === "dbf" ? [] : tiesIn(store, database, tables);
  for (let known = 0; known < names.size;) {
    known = names.size;
    for (const tie of ties) if (!tie.isDisjointFrom(names)) tie.forEach((it) => names.add(it));
  }
  const readsSchema = names.has("sqlite_master") || names.has("sqlite_schema");
  const reached = tables.filter((table) => readsSchema || names.has(foldName(table)));
  const mapset = placeInProject(store, database.path)?.mapset;
  if (mapset) {
    for (const table of reached) store.noteRead({ kind: "table", name: foldName(table), mapset });
  }
  return reached;
}

/** For each index, view and trigger, its name and those of the tables that it involves. */
function tiesIn(store: Store, database: Database, tables: readonly string[]): Set<string>[] {
  const known = new Set(tables.map(foldName));
  const files = new Set(tables.map((table) => currentFile(store, { ...database, table })));
  return [...files].flatMap((file) => {
    using connection = connect(file, { readOnly: true });
    return schemaOf(connection).filter(({ type }) => type !== "table")
      .map(({ name, sql }) => possibleNames(sql).intersection(known).add(foldName(name)));
  });
}

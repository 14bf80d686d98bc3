// Tables in commit, undo and redo. Many tables share one database, so a step keeps whole copies of
// those that it changes, in `STEM.new` and `STEM.old`, and replaces only those.
import type { DatabaseSync } from "node:sqlite";
import { exists, removeIfPresent, syncPath } from "../../base/files.ts";
import { dirname } from "../../base/paths.ts";
import { haveSameRows, transferRows } from "./row_transfer.ts";
import { connect, explainingSql, quoteName } from "./sql.ts";

export interface TableChange {
  /** Relative to the mapset. */
  readonly database: string;
  readonly tables: readonly string[];
}

interface SchemaObject {
  readonly type: string;
  readonly name: string;
  readonly sql: string;
}

/** Makes the database's tables those of one side. Running it twice does no harm. */
export function swapTables(
  mapsetPath: string,
  { database, tables }: TableChange,
  stem: string,
  incoming: "new" | "old",
): void {
  const path = `${mapsetPath}/${database}`;
  explainingSql(() => {
    if (!exists(`${stem}.old`)) {
      for (const name of [`${stem}.draft`, `${stem}.draft-journal`]) removeIfPresent(name);
      copyTables(exists(path) ? path : ":memory:", `${stem}.draft`, tables);
      Deno.renameSync(`${stem}.draft`, `${stem}.old`);
      syncPath(dirname(stem));
    }
    Deno.mkdirSync(dirname(path), { recursive: true });
    copyTables(`${stem}.${incoming}`, path, tables);
  }, `Cannot update ${path}`);
}

/** The first table that differs between the mapset's database and a step's copy. */
export function changedTable(
  mapsetPath: string,
  { database, tables }: TableChange,
  copyPath: string,
): string | undefined {
  const path = `${mapsetPath}/${database}`;
  return explainingSql(() => {
    using copy = connect(copyPath, { readOnly: true });
    using mapset = connect(exists(path) ? path : ":memory:");
    return tables.find((table) => {
      const [kept, live] = [copy, mapset].map((connection) => objectsOf(connection, table)[0]);
      if (kept?.sql !== live?.sql) return true;
      return kept?.type === "table" && !haveSameRows(copy, mapset, kept.name);
    });
  }, `Cannot read ${path}`);
}

/** In one SQLite transaction, makes these tables of `to` as they are in `from`, present or not. */
export function copyTables(from: string, to: string, tables: readonly string[]): void {
  using connection = connect(to);
  copyTablesInto(connection, from, tables);
}

export function copyTablesInto(
  connection: DatabaseSync,
  from: string,
  tables: readonly string[],
): void {
  using source = connect(from);
  source.exec("BEGIN");
  // Writing first takes the lock by waiting.
  connection.exec(`BEGIN; PRAGMA main.user_version = ${userVersion(connection)}`);
  for (const table of tables) dropObject(connection, table);
  for (const table of tables) recreate(source, objectsOf(source, table), connection, "main");
  connection.exec("COMMIT");
}

/** Gives a connection a temporary copy of a table or view to read. False if `from` has none. */
export function lendTable(connection: DatabaseSync, from: string, table: string): boolean {
  using source = connect(from, { readOnly: true });
  const objects = objectsOf(source, table).filter(({ type }) => type !== "trigger");
  recreate(source, objects, connection, "temp");
  return objects.length > 0;
}

function recreate(
  source: DatabaseSync,
  objects: readonly SchemaObject[],
  connection: DatabaseSync,
  schema: string,
): void {
  for (const { type, name, sql } of objects) {
    // SQLite stores one statement that starts in this form; `prepare` runs no second one.
    const start = /^CREATE (UNIQUE |VIRTUAL )?(TABLE|VIEW|INDEX|TRIGGER) /.exec(sql)?.[0];
    if (!start) continue;
    connection.prepare(`${start}IF NOT EXISTS ${schema}.${sql.slice(start.length)}`).run();
    if (type === "table") transferRows(source, name, connection, `${schema}.${quoteName(name)}`);
  }
}

/** Drops a table or view of the main database, if it is there. */
export function dropObject(connection: DatabaseSync, table: string): void {
  const [object] = objectsOf(connection, table);
  if (object) {
    connection.exec(`DROP ${object.type === "view" ? "VIEW" : "TABLE"} main.${quoteName(table)}`);
  }
}

/** A table or view, followed by its indexes and triggers. */
function objectsOf(connection: DatabaseSync, table: string): SchemaObject[] {
  return connection.prepare(
    `SELECT type, name, sql FROM main.sqlite_master
      WHERE tbl_name = ? COLLATE NOCASE AND sql IS NOT NULL ORDER BY type NOT IN ('table', 'view')`,
  ).all(table) as unknown as SchemaObject[];
}

function userVersion(connection: DatabaseSync): number {
  return Number(connection.prepare("PRAGMA main.user_version").get()?.user_version ?? 0);
}

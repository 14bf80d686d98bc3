// A whole database, for SQL that users write themselves.
import { parseKeyFile } from "../project/key_file.ts";
import { DEFAULT_DATABASE } from "../project/mapset.ts";
import { foldName } from "../project/names.ts";
import type { Store } from "../store.ts";
import type { Connection } from "./connection.ts";
import {
  type Database,
  findDatabase,
  loadDbfTables,
  privateDatabase,
  tablesIn,
} from "./open_table.ts";
import { possibleNames } from "./statements.ts";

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

/** A connection on which `sql` finds its tables. */
export function openForQuery(store: Store, database: Database, sql: string): Connection {
  if (database.driver === "sqlite") {
    const connection = findDatabase(store, database.path);
    connection?.placeDrafts();
    return connection ?? privateDatabase(store, ":memory:");
  }
  const names = possibleNames(sql);
  const readsSchema = names.has("sqlite_master") || names.has("sqlite_schema");
  const named = tablesIn(store, database).filter((it) => readsSchema || names.has(foldName(it)));
  return loadDbfTables(store, database.path, named);
}

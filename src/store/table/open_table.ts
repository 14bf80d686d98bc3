import type { DatabaseSync } from "node:sqlite";
import { SwardError } from "../../base/errors.ts";
import { isFile, listFolder } from "../../base/files.ts";
import { relative, resolve } from "../../base/paths.ts";
import { suggest } from "../../base/suggest.ts";
import { isPathStep, type Item } from "../names.ts";
import type { Store } from "../store.ts";
import { loadDbf } from "./dbf.ts";
import { connect, explainingSql } from "./sql.ts";
import { Table, type TableIdentity, tableNames } from "./table.ts";

export interface TableAddress extends TableIdentity {
  /** The full path of the SQLite file, or of the folder of dbf files. */
  readonly path: string;
}

/** Finds a table from a link. Its `$` words stand for the map's own mapset, or the current one. */
export function locateTable(
  store: Store,
  { table, key, driver, database }: TableIdentity & { readonly database: string },
  map?: Pick<Item, "name" | "mapset">,
): TableAddress {
  const words: Record<string, string> = {
    GISDBASE: store.mapset.databasePath,
    LOCATION_NAME: store.mapset.projectName,
    MAPSET: map?.mapset ?? store.mapset.name,
    MAP: map?.name ?? "",
  };
  const path = database.replace(/\$(GISDBASE|LOCATION_NAME|MAPSET|MAP)/g, (_, word) => words[word]);
  return { table, key, driver, path: resolve(path) };
}

/** The mapset that a path is in, and the path within it; undefined outside the project. */
export function placeInProject(
  store: Store,
  path: string,
): { mapset: string; path: string } | undefined {
  const [mapset, ...steps] = relative(store.mapset.projectPath, path).split("/");
  return isPathStep(mapset) && steps.length > 0 ? { mapset, path: steps.join("/") } : undefined;
}

/** Opens a table on a connection that cannot write. It sees this command's own changes. */
export function openTable(store: Store, address: TableAddress): Table {
  const { table, driver, path } = address;
  const names = listTables(store, address);
  const name = names.find((name) => name.toLowerCase() === table.toLowerCase());
  if (name === undefined) {
    throw new SwardError(
      `There is no table "${table}" in ${path}.${suggest(table, names, "It has")}`,
    );
  }
  const place = placeInProject(store, path);
  if (place) store.noteRead({ kind: "table", name: name.toLowerCase(), mapset: place.mapset });
  if (driver === "sqlite") {
    return new Table(readingConnection(store, address), { ...address, table: name });
  }
  const connection = keptOpen(store, connect(":memory:"));
  loadDbf(Deno.readFileSync(`${path}/${name}.dbf`), connection, name);
  connection.exec("PRAGMA query_only = ON");
  return new Table(connection, { ...address, table: name });
}

export function hasTable(store: Store, address: TableAddress): boolean {
  const wanted = address.table.toLowerCase();
  return listTables(store, address).some((name) => name.toLowerCase() === wanted);
}

/** The tables in the database that holds `address.table`, which need not exist. */
export function listTables(store: Store, address: TableAddress): string[] {
  const { driver, path } = address;
  if (driver === "dbf") {
    return listFolder(path).filter((name) => name.endsWith(".dbf")).map((name) =>
      name.slice(0, -4)
    );
  }
  if (driver !== "sqlite") {
    throw new SwardError(`The database driver "${driver}" is not supported, only sqlite and dbf.`);
  }
  const file = currentFile(store, address);
  if (!isFile(file)) return [];
  using connection = explainingSql(() => connect(file, { readOnly: true }), `Cannot open ${path}`);
  return tableNames(connection, path);
}

/** Has a connection closed when the command ends. */
export function keptOpen(store: Store, connection: DatabaseSync): DatabaseSync {
  store.transaction.beforeEnd(() => connection.close());
  return connection;
}

function readingConnection(store: Store, address: TableAddress): DatabaseSync {
  return keptOpen(store, connect(currentFile(store, address), { readOnly: true }));
}

/** The file that holds the table as this command sees it. */
export function currentFile(store: Store, { path, table }: TableAddress): string {
  const place = placeInProject(store, path);
  if (place?.mapset !== store.mapset.name) return path;
  return store.transaction.stagedTablePath(place.path, table) ??
    store.transaction.resolve(place.path);
}

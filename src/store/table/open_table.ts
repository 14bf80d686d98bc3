import type { DatabaseSync } from "node:sqlite";
import { SwardError, UnsupportedError } from "../../base/errors.ts";
import { exists, ifPresent, isFile, listFolder } from "../../base/files.ts";
import { dirname, join, relative, resolve } from "../../base/paths.ts";
import { suggest } from "../../base/suggest.ts";
import { foldName, isPathStep, type Item, STATE_FOLDER } from "../project/names.ts";
import type { Store } from "../store.ts";
import { Connection } from "./connection.ts";
import { loadDbf } from "./dbf.ts";
import { SharedConnection } from "./shared_connection.ts";
import { connect, explainingSql } from "./sql.ts";
import { Table, type TableIdentity } from "./table.ts";

export interface Database {
  readonly driver: string;
  /** The full path of the SQLite file, or of the folder of dbf files. */
  readonly path: string;
}

export interface TableAddress extends TableIdentity, Database {}

/** SQLite's own wait is short, so that ours can give notice and be interrupted. */
const BUSY_MILLISECONDS = 50;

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

/** Whether the database is in the current mapset, the only place where Sward writes. */
export function isWritable(store: Store, { path, driver }: Database): boolean {
  const isKnown = driver === "sqlite" || driver === "dbf";
  const place = placeInProject(store, path);
  if (!isKnown || place?.mapset !== store.mapset.name) return false;
  // A symbolic link on the way could lead anywhere.
  const steps = place.path.split("/");
  const isLink = (_: string, index: number): boolean => {
    const step = join(store.mapset.path, ...steps.slice(0, index + 1));
    return ifPresent(() => Deno.lstatSync(step).isSymlink) ?? false;
  };
  return steps[0] !== STATE_FOLDER && !steps.some(isLink);
}

/** The command's one connection to a SQLite file; undefined if there is no such file. */
export function findDatabase(store: Store, path: string): SharedConnection | undefined {
  return isFile(path) ? openDatabase(store, path) : undefined;
}

/** As `findDatabase`, but makes the file. */
export function openDatabase(store: Store, typed: string): SharedConnection {
  const { transaction, settings, mapset } = store;
  const path = withoutLinks(typed, mapset.path);
  const known = transaction.participants.get(path);
  if (known) return known as SharedConnection;
  if (!exists(path)) {
    // Staging is what finds that a mapset is read-only.
    transaction.scratchPath();
    Deno.mkdirSync(dirname(path), { recursive: true });
  }
  settings.onLongWork?.();
  const sqlite = explainingSql(
    () => connectShared(path, isWritable(store, { driver: "sqlite", path })),
    `Cannot open ${path}`,
  );
  const place = { path, inProject: placeInProject(store, path) };
  const connection = new SharedConnection(sqlite, store, place);
  transaction.participants.set(path, connection);
  const isWriter = settings.contended?.get(path);
  if (isWriter) connection.lock();
  else if (isWriter === false) connection.holdSnapshot();
  return connection;
}

/** Two connections to one file would wait for each other. */
function withoutLinks(path: string, mapsetPath: string): string {
  const real = ifPresent(() => Deno.realPathSync(path));
  const inside = real && relative(Deno.realPathSync(mapsetPath), real);
  return inside && !inside.startsWith("..") ? join(mapsetPath, inside) : path;
}

function connectShared(path: string, isOwn: boolean): DatabaseSync {
  // Only a connection that may write can take back what a killed writer has left half done.
  const readOnly = !isOwn && !exists(`${path}-journal`);
  return connect(path, { readOnly, busyMilliseconds: BUSY_MILLISECONDS });
}

/** Opens a table to read. It shows this command's own changes. */
export function openTable(store: Store, address: TableAddress): Table {
  const { table, driver, path } = address;
  const name = storedName(store, address);
  if (name === undefined) {
    const hint = suggest(table, tablesIn(store, address), "It has");
    throw new SwardError(`There is no table "${table}" in ${path}.${hint}`);
  }
  if (driver === "dbf") {
    return new Table(loadDbfTables(store, path, [name]), { ...address, table: name });
  }
  const connection = openDatabase(store, path);
  connection.noteRead(name);
  return new Table(connection, { ...address, table: name });
}

export function hasTable(store: Store, address: TableAddress): boolean {
  return storedName(store, address) !== undefined;
}

/** The names of the tables and views, sorted. */
export function tablesIn(store: Store, { driver, path }: Database): string[] {
  if (driver !== "dbf") return reading(store, { driver, path }, (it) => it.names()) ?? [];
  return listFolder(path).filter((name) => name.endsWith(".dbf")).map((name) => name.slice(0, -4));
}

function storedName(store: Store, address: TableAddress): string | undefined {
  const { table, driver } = address;
  return driver === "dbf"
    ? tablesIn(store, address).find((name) => name.toLowerCase() === table.toLowerCase())
    : reading(store, address, (connection) => connection.find(table));
}

function reading<T>(
  store: Store,
  { driver, path }: Database,
  read: (connection: SharedConnection) => T,
): T | undefined {
  if (driver !== "sqlite") {
    throw new UnsupportedError(
      `The database driver "${driver}" is not supported, only sqlite and dbf.`,
    );
  }
  return explainingSql(() => {
    const connection = findDatabase(store, path);
    return connection && read(connection);
  }, `Cannot read ${path}`);
}

/** A database in memory with copies of some dbf tables. */
export function loadDbfTables(store: Store, folder: string, tables: readonly string[]): Connection {
  const connection = privateDatabase(store, ":memory:");
  for (const table of tables) {
    const path = `${folder}/${table}.dbf`;
    const place = placeInProject(store, path);
    if (place) store.noteRead({ kind: "table", name: foldName(table), mapset: place.mapset });
    const bytes = (place && store.readBytes(place.mapset, place.path)) ?? Deno.readFileSync(path);
    loadDbf(bytes, connection.sqlite, table);
  }
  return connection;
}

/** A database of the command's own, which is closed when it ends. */
export function privateDatabase(store: Store, path: string): Connection {
  store.settings.onLongWork?.();
  const connection = new Connection(connect(path));
  store.transaction.beforeEnd(() => connection[Symbol.dispose]());
  return connection;
}

// A command changes a staged copy of a table, which replaces the real one at the commit.
import type { StatementSync } from "node:sqlite";
import { SwardError } from "../../base/errors.ts";
import { ifPresent, isFile } from "../../base/files.ts";
import { join } from "../../base/paths.ts";
import { foldName, isPathStep, STATE_FOLDER } from "../names.ts";
import type { Store } from "../store.ts";
import {
  currentFile,
  hasTable,
  keptOpen,
  openTable,
  placeInProject,
  type TableAddress,
} from "./open_table.ts";
import {
  connect,
  explainingSql,
  isSqliteError,
  oneExpression,
  quoteName,
  sqlCause,
} from "./sql.ts";
import { type SqlValue, Table } from "./table.ts";
import { copyTables, dropObject, lendTable } from "./table_swap.ts";

export interface NewColumn {
  readonly name: string;
  /** An SQL type, such as `integer`, `double precision` or `varchar(20)`. */
  readonly declared: string;
}

export class EditableTable extends Table {
  /** Brings in another table of the database, when a user's SQL names it. False if there is none. */
  borrow?: (table: string) => boolean;

  override prepare(sql: string): StatementSync {
    for (const tried = new Set<string>();;) {
      try {
        return this.connection.prepare(sql);
      } catch (error) {
        const missing = /^no such table: (.*)/.exec(isSqliteError(error) ? sqlCause(error) : "")
          ?.[1];
        if (!missing || tried.has(missing) || !this.borrow?.(missing)) throw this.explain(error);
        tried.add(missing);
      }
    }
  }

  /** Runs SQL that Sward composed, with values bound, and gives the number of rows it changed. */
  run(sql: string, values: readonly SqlValue[] = []): number {
    return this.runForEach(sql, [values]);
  }

  /** Runs one statement for each row of values. */
  runForEach(sql: string, rows: Iterable<readonly SqlValue[]>): number {
    const statement = this.prepare(sql);
    let changed = 0;
    try {
      this.connection.exec("BEGIN");
      for (const row of rows) changed += Number(statement.run(...row).changes);
      this.connection.exec("COMMIT");
    } catch (error) {
      throw this.explain(error);
    }
    return changed;
  }

  /** Adds rows that have a value for every column, in order. */
  insert(rows: Iterable<readonly SqlValue[]>): number {
    const places = this.columns().map(() => "?").join(", ");
    return this.runForEach(`INSERT INTO ${quoteName(this.name)} VALUES (${places})`, rows);
  }
}

/** Whether the table is in the current mapset, the only place where Sward writes. */
export function isWritable(store: Store, { path, driver }: TableAddress): boolean {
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

/** The text of a column in CREATE TABLE or ADD COLUMN. */
export function columnDefinition({ name, declared }: NewColumn): string {
  oneExpression(declared, "columns");
  if (/--|\/\*|,/.test(declared.replace(/\([^)]*\)|'[^']*'/g, ""))) {
    throw new SwardError(`"${declared}" is not the type of a column.`);
  }
  return `${quoteName(name)} ${declared}`;
}

/** Makes a table, with a unique index on its key if it has one. */
export function createTable(
  store: Store,
  address: TableAddress,
  columns: readonly NewColumn[],
): EditableTable {
  if (hasTable(store, address)) {
    throw new SwardError(`The table "${address.table}" already exists in ${address.path}.`);
  }
  const table = stagedTable(store, address, stage(store, address));
  const name = quoteName(address.table);
  table.run(`CREATE TABLE main.${name} (${columns.map(columnDefinition).join(", ")})`);
  if (address.key !== undefined) {
    const index = quoteName(`${address.table}_${table.key}`);
    table.run(`CREATE UNIQUE INDEX main.${index} ON ${name} (${quoteName(table.key)})`);
  }
  return table;
}

/** Opens an existing table for change. Its SQL may read the database's other tables. */
export function editTable(store: Store, address: TableAddress): EditableTable {
  const { name } = openTable(store, address);
  const source = currentFile(store, address);
  const staged = stage(store, address);
  if (source !== staged) {
    explainingSql(() => copyTables(source, staged, [name]), "Cannot stage a table");
  }
  const table = stagedTable(store, { ...address, table: name }, staged);
  table.borrow = (other) => {
    if (!isFile(address.path) || !lendTable(table.connection, address.path, other)) return false;
    store.noteRead({ kind: "table", name: foldName(other), mapset: store.mapset.name });
    return true;
  };
  return table;
}

export function dropTable(store: Store, address: TableAddress): void {
  const place = placeInProject(store, address.path);
  if (address.driver === "dbf" && isWritable(store, address)) {
    if (isPathStep(address.table)) store.transaction.remove(`${place!.path}/${address.table}.dbf`);
  } else if (hasTable(store, address)) {
    dropObject(stagedTable(store, address, stage(store, address)).connection, address.table);
  }
}

function stage(store: Store, address: TableAddress): string {
  if (address.driver === "dbf") {
    throw new SwardError(
      `The table "${address.table}" is in dbf, which Sward only reads. ` +
        "A copy of its map, made with g.copy, has it in SQLite.",
    );
  }
  if (!isWritable(store, address)) {
    throw new SwardError(
      `The table "${address.table}" is in ${address.path}, outside the current mapset or ` +
        "behind a symbolic link, so it cannot be changed. Copy its map with g.copy.",
    );
  }
  return store.transaction.stageTable(placeInProject(store, address.path)!.path, address.table);
}

function stagedTable(store: Store, address: TableAddress, path: string): EditableTable {
  const connection = keptOpen(store, connect(path));
  // The commit syncs this file, and a failed command throws it away.
  connection.exec("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF");
  return new EditableTable(connection, address);
}

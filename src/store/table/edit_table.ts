// Changes to tables. They are made in place, in a SQLite transaction that commits with the maps.
import { SwardError, UnsupportedError } from "../../base/errors.ts";
import { isPathStep } from "../project/names.ts";
import type { Store } from "../store.ts";
import {
  hasTable,
  isWritable,
  openDatabase,
  openTable,
  placeInProject,
  type TableAddress,
} from "./open_table.ts";
import type { SharedConnection } from "./shared_connection.ts";
import { explainingSql, oneExpression, quoteName } from "./sql.ts";
import { type SqlValue, Table } from "./table.ts";

export interface NewColumn {
  readonly name: string;
  /** An SQL type, such as `integer`, `double precision` or `varchar(20)`. */
  readonly declared: string;
}

export class EditableTable extends Table {
  /** Runs SQL that Sward composed, with values bound, and gives the number of rows it changed. */
  run(sql: string, values: readonly SqlValue[] = []): number {
    return this.runForEach(sql, [values]);
  }

  /** Runs one statement for each row of values. */
  runForEach(sql: string, rows: Iterable<readonly SqlValue[]>): number {
    try {
      return this.connection.run(sql, rows);
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** Adds rows that have a value for every column, in order. */
  insert(rows: Iterable<readonly SqlValue[]>): number {
    const places = this.columns().map(() => "?").join(", ");
    return this.runForEach(`INSERT INTO ${this.sqlName} VALUES (${places})`, rows);
  }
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
  const connection = connectionToChange(store, address);
  if (hasTable(store, address)) {
    throw new SwardError(`The table "${address.table}" already exists in ${address.path}.`);
  }
  explainingSql(
    () => connection.createDraft(address.table, columns.map(columnDefinition).join(", ")),
    `SQL on table "${address.table}" failed`,
  );
  const table = new EditableTable(connection, address);
  if (address.key !== undefined) {
    const index = quoteName(`${address.table}_${table.key}`);
    table.run(
      `CREATE UNIQUE INDEX temp.${index} ON ${quoteName(table.name)} (${quoteName(table.key)})`,
    );
  }
  return table;
}

/** Opens an existing table for change. Other writers of its database wait until the command ends. */
export function editTable(store: Store, address: TableAddress): EditableTable {
  // For its error, which says more than that the table cannot be changed.
  if (!hasTable(store, address)) openTable(store, address);
  const connection = connectionToChange(store, address);
  if (!connection.isDraft(address.table)) connection.lock();
  return new EditableTable(connection, openTable(store, address).identity);
}

export function dropTable(store: Store, address: TableAddress): void {
  const place = placeInProject(store, address.path);
  if (address.driver === "dbf" && isWritable(store, address)) {
    if (isPathStep(address.table)) store.transaction.remove(`${place!.path}/${address.table}.dbf`);
  } else if (hasTable(store, address)) connectionToChange(store, address).drop(address.table);
}

function connectionToChange(store: Store, address: TableAddress): SharedConnection {
  if (address.driver === "dbf") {
    throw new UnsupportedError(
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
  return openDatabase(store, address.path);
}

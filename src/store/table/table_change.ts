// What a step knows of the tables that it changed. The rows of each side that has been out of the
// database are in a SQLite file of the step, `tablesN.old` or `tablesN.new`, under the tables' names.
import type { DatabaseSync } from "node:sqlite";
import type { Side } from "../commit/side.ts";
import type { RowSet } from "./row_transfer.ts";
import {
  countOrphans,
  dependentsOf,
  rowidOf,
  type Schema,
  type SchemaObject,
  storedColumns,
} from "./schema.ts";
import { connect, quoteName } from "./sql.ts";

export interface TableChange {
  /** Relative to the mapset. */
  readonly database: string;
  /** Folded names. */
  readonly tables: readonly string[];
  /** One for each table. Steps of format 1 have none, and hold whole copies of both sides. */
  readonly edits?: readonly TableEdit[];
  /** A table whose earlier rows could not be kept, so that the step cannot be undone. */
  readonly unkept?: string;
}

export interface TableEdit extends Readonly<Record<Side, TableState>> {
  readonly table: string;
  /**
   * Which rows the step holds: all, those with the rowids that it lists, or none. With "rows", the
   * two sides may differ by added columns.
   */
  readonly scope: "whole" | "rows" | "schema";
}

export interface TableState {
  /** Empty if there is no such table or view. */
  readonly objects: readonly SchemaObject[];
  readonly columns: readonly string[];
  /** Of the rows in the edit's scope. */
  readonly digest?: string;
  readonly sequence?: string;
  /** The names of `dependentsOf`; not known in format 1. */
  readonly dependents?: readonly string[];
  readonly orphans?: number;
}

/** All of a table's state that needs no list of rows. */
export function stateOf(
  sqlite: DatabaseSync,
  schema: Schema,
  table: string,
  orphans: number = countOrphans(sqlite, schema, table),
): TableState {
  const objects = schema.get(table) ?? [];
  return {
    objects,
    columns: isTable({ objects }) ? storedColumns(sqlite, table) : [],
    dependents: dependentsOf(schema, table).map(({ name }) => name),
    orphans,
  };
}

export function isTable({ objects }: Pick<TableState, "objects">): boolean {
  return objects[0]?.type === "table";
}

/** The table of a step's `.old` file that lists the rowids of an edit, in a column `id`. */
export function rowidList(table: string): string {
  return quoteName(`sward rowids ${table}`);
}

/** A table's rows, or with `list` those whose rowids are in that table. */
export function rowSet(
  sqlite: DatabaseSync,
  table: string,
  columns: readonly string[],
  list?: string,
): RowSet {
  const rowid = rowidOf(sqlite, table);
  const filter = list ? ` WHERE ${rowid} IN (SELECT id FROM ${list})` : "";
  return { table: `main.${quoteName(table)}${filter}`, columns: columns.map(quoteName), rowid };
}

/** A new file for one side's rows, in a transaction. Its maker commits and syncs it. */
export function createSideFile(path: string): DatabaseSync {
  const file = connect(path, { withMath: false });
  file.exec("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF");
  file.exec("BEGIN");
  return file;
}

/** With no types and no constraints, it takes any value as it is. */
export function addSideTable(
  file: DatabaseSync,
  table: string,
  columns: readonly string[],
): RowSet {
  file.exec(`CREATE TABLE ${quoteName(table)} (${columns.map(quoteName)})`);
  return rowSet(file, table, columns);
}

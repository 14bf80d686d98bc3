// What a SQLite database says of its own tables, views, indexes and triggers.
import type { DatabaseSync } from "node:sqlite";
import { foldName } from "../project/names.ts";
import { isSqliteError, quoteName } from "./sql.ts";
import { possibleNames } from "./statements.ts";

export interface SchemaObject {
  readonly type: string;
  readonly name: string;
  readonly sql: string;
}

/** For each table or view, by its folded name: itself, followed by its indexes and triggers. */
export type Schema = ReadonlyMap<string, readonly SchemaObject[]>;

export const ROWID_NAMES: ReadonlySet<string> = new Set(["_rowid_", "rowid", "oid"]);

export function readSchema(sqlite: DatabaseSync, schema = "main"): Schema {
  const objects = new Map<string, SchemaObject[]>();
  const rows = sqlite.prepare(
    `SELECT type, name, tbl_name, sql FROM ${schema}.sqlite_master
      WHERE sql IS NOT NULL AND name NOT LIKE 'sqlite~_%' ESCAPE '~'
      ORDER BY type NOT IN ('table', 'view'), rowid`,
  ).all() as unknown as (SchemaObject & { tbl_name: string })[];
  for (const { tbl_name, type, name, sql } of rows) {
    const owner = foldName(tbl_name);
    objects.set(owner, [...objects.get(owner) ?? [], { type, name, sql }]);
  }
  return objects;
}

/** The objects that `others` lacks, or defines in another way. */
export function objectsBeyond(
  objects: readonly SchemaObject[],
  others: readonly SchemaObject[],
): SchemaObject[] {
  return objects.filter(({ sql }) => !others.some((other) => other.sql === sql));
}

export function createObject(sqlite: DatabaseSync, { sql }: SchemaObject): void {
  // SQLite stores one statement that starts in this form; `prepare` runs no second one.
  const start = /^CREATE (UNIQUE |VIRTUAL )?(TABLE|VIEW|INDEX|TRIGGER) /.exec(sql)?.[0];
  if (start) sqlite.prepare(`${start}main.${sql.slice(start.length)}`).run();
}

export function dropObject(sqlite: DatabaseSync, { type, name }: SchemaObject): void {
  if (/^[a-z]+$/.test(type)) sqlite.exec(`DROP ${type} IF EXISTS main.${quoteName(name)}`);
}

/** The columns that hold values of their own, which generated ones do not. */
export function storedColumns(sqlite: DatabaseSync, table: string, schema = "main"): string[] {
  return sqlite.prepare("SELECT name FROM pragma_table_info(?, ?)").all(table, schema)
    .map(({ name }) => String(name));
}

/** A name for the table's rowid that no column hides; undefined if it has none. */
export function rowidOf(sqlite: DatabaseSync, table: string): string | undefined {
  const taken = sqlite.prepare("SELECT name FROM pragma_table_xinfo(?, 'main')").all(table)
    .map(({ name }) => foldName(String(name)));
  const alias = ROWID_NAMES.values().find((alias) => !taken.includes(alias));
  try {
    return alias && sqlite.prepare(`SELECT ${alias} FROM main.${quoteName(table)}`) && alias;
  } catch (error) {
    if (isSqliteError(error)) return undefined;
    throw error;
  }
}

/** The last number that AUTOINCREMENT gave in each table that has it, as decimal text. */
export function readSequences(sqlite: DatabaseSync): Map<string, string> {
  if (storedColumns(sqlite, "sqlite_sequence").length === 0) return new Map();
  const rows = sqlite.prepare("SELECT name, CAST(seq AS TEXT) AS last FROM main.sqlite_sequence");
  return new Map(rows.all().map(({ name, last }) => [foldName(String(name)), String(last)]));
}

/** The views, triggers and foreign keys elsewhere that may lead to a table. */
export function dependentsOf(schema: Schema, table: string): SchemaObject[] {
  return [...schema].flatMap(([owner, objects]) =>
    owner === table
      ? []
      : objects.filter((object) =>
        (object.type === "view" || object.type === "trigger" || hasForeignKey(object)) &&
        possibleNames(object.sql).has(table)
      )
  );
}

/** The tables with a foreign key that leads from or to a table. */
export function childrenAround(schema: Schema, table: string): SchemaObject[] {
  return [...schema.get(table) ?? [], ...dependentsOf(schema, table)].filter(hasForeignKey);
}

/** How many rows break a foreign key that leads from or to a table. */
export function countOrphans(sqlite: DatabaseSync, schema: Schema, table: string): number {
  return childrenAround(schema, table).reduce((sum, { name }) => sum + orphansIn(sqlite, name), 0);
}

/** How many rows of a table break its own foreign keys. */
export function orphansIn(sqlite: DatabaseSync, child: string): number {
  try {
    const check = sqlite.prepare("SELECT count(*) AS n FROM pragma_foreign_key_check(?, 'main')");
    return Number(check.get(child)!.n);
  } catch (error) {
    // A key whose parent column is not unique cannot be checked, so it protects nothing.
    if (isSqliteError(error) && /foreign key mismatch/.test(error.message)) return 0;
    throw error;
  }
}

export function hasForeignKey({ type, sql }: SchemaObject): boolean {
  return type === "table" && /\breferences\b/i.test(sql);
}

import type { StatementSync } from "node:sqlite";
import { SwardError } from "../../base/errors.ts";
import { suggest } from "../../base/suggest.ts";
import type { Connection } from "./connection.ts";
import { withDbfMatching } from "./dbf.ts";
import { isSqliteError, oneExpression, quoteName, sqlCause } from "./sql.ts";

/** An integer too large for a double is a bigint. */
export type SqlValue = null | number | bigint | string | Uint8Array;

export type ColumnType = "integer" | "real" | "text" | "date" | "other";

export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  /** As it stands in CREATE TABLE, such as `varchar(20)`. */
  readonly declared: string;
}

export interface TableIdentity {
  readonly table: string;
  /** The column of categories, if the table is reached through a map. */
  readonly key?: string;
  readonly driver: string;
}

export function columnType(declared: string): ColumnType {
  if (/int/i.test(declared)) return "integer";
  if (/char|clob|text/i.test(declared)) return "text";
  if (/real|floa|doub|numeric|decimal/i.test(declared)) return "real";
  return /date|time/i.test(declared) ? "date" : "other";
}

/** An attribute table, from SQLite or loaded from dbf. */
export class Table {
  readonly name: string;
  /** A table that was opened earlier stays the old one when a draft takes its name. */
  readonly #wasDraft: boolean;

  constructor(readonly connection: Connection, readonly identity: TableIdentity) {
    this.name = identity.table;
    this.#wasDraft = connection.isDraft(this.name);
  }

  get schema(): "main" | "temp" {
    return this.#wasDraft && this.connection.isDraft(this.name) ? "temp" : "main";
  }

  /** The name for use in SQL. */
  get sqlName(): string {
    return `${this.schema}.${quoteName(this.name)}`;
  }

  columns(): Column[] {
    return [
      ...this.query("SELECT name, type FROM pragma_table_info(?, ?)", [this.name, this.schema]),
    ]
      .map(([name, declared]) => ({
        name: String(name),
        declared: String(declared),
        type: columnType(String(declared)),
      }));
  }

  /** Names match whatever their case, as in SQL. */
  findColumn(name: string): Column | undefined {
    return this.columns().find((column) => column.name.toLowerCase() === name.toLowerCase());
  }

  column(name: string): Column {
    const column = this.findColumn(name);
    if (!column) throw this.#noColumn(name);
    return column;
  }

  /** The column that holds the categories. */
  get key(): string {
    return this.column(this.identity.key ?? "cat").name;
  }

  /** SQL for what the user gave as a column: its quoted name, or else one expression. */
  columnOrExpression(text: string, option: string): string {
    const column = this.findColumn(text);
    if (!column && /^[\p{L}_][\p{L}\w]*$/u.test(text)) throw this.#noColumn(text);
    return column ? quoteName(column.name) : oneExpression(text, option);
  }

  /** ` WHERE (...)` for the user's condition, or nothing. */
  whereClause(where: string | undefined): string {
    if (where === undefined) return "";
    const condition = this.identity.driver === "dbf" ? withDbfMatching(where) : where;
    return ` WHERE ${oneExpression(condition, "where")}`;
  }

  /** Rows of the given SQL terms, which come from `quoteName` or `columnOrExpression`. */
  select(terms: readonly string[], where?: string): Generator<SqlValue[]> {
    return this.query(`SELECT ${terms.join(", ")} FROM ${this.sqlName}${this.whereClause(where)}`);
  }

  rowCount(): number {
    const [[count]] = this.select(["count(*)"]);
    return Number(count);
  }

  categoriesWhere(where: string): Set<number> {
    const keys = this.select([quoteName(this.key)], where).map(([key]) => key);
    return new Set(keys.filter((key) => key !== null).map(Number));
  }

  /** Runs SQL that Sward composed, with values bound, and gives each row as an array. */
  *query(sql: string, values: readonly SqlValue[] = []): Generator<SqlValue[]> {
    const read = this.schema === "temp" ? "draftRows" : "rows";
    try {
      for (const row of this.connection[read](sql, values)) {
        for (let i = 0; i < row.length; i++) {
          const value = row[i];
          if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) {
            row[i] = Number(value);
          }
        }
        yield row;
      }
    } catch (error) {
      throw this.explain(error);
    }
  }

  prepare(sql: string): StatementSync {
    try {
      return this.connection.prepare(sql);
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** Makes what SQLite objects to an error for the user, and passes others on. */
  explain(error: unknown): unknown {
    if (!isSqliteError(error)) return error;
    const missing = /^no such column: "?([^"]+)/.exec(sqlCause(error))?.[1];
    if (missing) return this.#noColumn(missing);
    return new SwardError(`SQL on table "${this.name}" failed: ${sqlCause(error)}.`, {
      cause: error,
    });
  }

  #noColumn(name: string): SwardError {
    const names = this.columns().map((column) => column.name);
    return new SwardError(
      `Table "${this.name}" has no column "${name}".${suggest(name, names, "It has")}`,
    );
  }
}

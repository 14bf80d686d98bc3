// Queries that users shape, whose rows are printed or returned.
import type { StatementSync } from "node:sqlite";
import { SwardError } from "../../base/errors.ts";
import { suggest } from "../../base/suggest.ts";
import type { Store } from "../store.ts";
import type { Connection } from "./connection.ts";
import { openForQuery } from "./database.ts";
import { withDbfMatching } from "./dbf.ts";
import { Guard } from "./guard.ts";
import { type Database, tablesIn } from "./open_table.ts";
import type { SharedConnection } from "./shared_connection.ts";
import { isSqliteError, oneExpression, quoteName } from "./sql.ts";
import { excerptOf, splitOrdering } from "./statements.ts";
import { type Column, columnType, type SqlValue, type Table } from "./table.ts";

export interface Query {
  /** An expression has no declared type. */
  readonly columns: readonly Column[];
  /** Every integer is a bigint, so that it can be told from a real number. */
  rows(): Generator<SqlValue[]>;
}

export interface SelectQuery {
  /** Names, or parts of an SQL list that was split at its commas. */
  readonly columns?: readonly string[];
  readonly where?: string;
  readonly group?: string;
  /** Only the rows with these keys. */
  readonly categories?: ReadonlySet<number>;
}

export function selectFrom(
  table: Table,
  { columns, where, group, categories }: SelectQuery,
): Query {
  const { connection } = table;
  // The answers that a connection keeps must not be of a draft, which may change again.
  if (table.schema === "temp") (connection as SharedConnection).placeDrafts();
  const names = new Set(table.columns().map(({ name }) => name.toLowerCase()));
  const list = (parts: readonly string[], option: string): string => {
    const text = parts.every((part) => names.has(part.toLowerCase()))
      ? parts.map(quoteName).join(",")
      : parts.join(",");
    // Checked as an expression is, and used without the brackets.
    return oneExpression(text, option).slice(1, -1);
  };
  const { condition, ordering } = splitOrdering(where ?? "");
  let filter = table.whereClause(condition.trim() ? condition : "1");
  if (categories) {
    connection.sqlite.function(
      "has_feature",
      (key) => Number(key !== null && categories.has(Number(key))),
    );
    filter += ` AND has_feature(${quoteName(table.key)})`;
  }
  const sql = [
    `SELECT ${columns ? list(columns, "columns") : "*"} FROM ${table.sqlName}${filter}`,
    group === undefined ? "" : `GROUP BY ${list(group.split(","), "group")}`,
    ordering && oneExpression(ordering, "where").slice(1, -1),
  ].join(" ");
  return queryOf(connection, sql, (error) => table.explain(error));
}

/** One statement of the user's, which can only read. */
export function queryDatabase(store: Store, database: Database, sql: string): Query {
  const connection = openForQuery(store, database, sql);
  const guard = new Guard(false);
  return queryOf(connection, database.driver === "dbf" ? withDbfMatching(sql) : sql, (error) => {
    if (!isSqliteError(error)) return error;
    const missing = /^no such table: (.+)/.exec(error.message)?.[1];
    if (missing === undefined) {
      return new SwardError(`SQL failed: ${guard.causeOf(error)}, in: ${excerptOf(sql)}`);
    }
    const hint = suggest(missing, tablesIn(store, database), "It has");
    return new SwardError(`There is no table "${missing}" in ${database.path}.${hint}`);
  }, guard);
}

function queryOf(
  connection: Connection,
  sql: string,
  explain: (error: unknown) => unknown,
  guard?: Guard,
): Query {
  let statement: StatementSync;
  try {
    statement = connection.prepare(sql, guard);
  } catch (error) {
    throw explain(error);
  }
  if (statement.columns().length === 0) {
    throw new SwardError(`This is not a query, since it gives no columns: ${excerptOf(sql)}`);
  }
  return {
    columns: statement.columns().map(({ name, type }) => ({
      name,
      declared: type ?? "",
      type: columnType(type ?? ""),
    })),
    *rows() {
      try {
        yield* connection.rows(sql, [], guard);
      } catch (error) {
        throw explain(error);
      }
    },
  };
}

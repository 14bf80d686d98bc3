import type { DatabaseSync, SQLInputValue, SQLOutputValue, StatementSync } from "node:sqlite";
import { foldName } from "../project/names.ts";
import { ACTIONS, type Guard } from "./guard.ts";
import { rowsOf } from "./rows.ts";

type Authorizer = (action: number, ...details: (string | null)[]) => number;

/** The tables of the main database that a statement can reach, by views and triggers too. */
export interface TableAccess {
  readonly reads: Set<string>;
  readonly writes: Set<string>;
  readonly alters: Set<string>;
  readonly drops: Set<string>;
  makesTrigger: boolean;
}

/** A SQLite database that only this command uses. */
export class Connection implements Disposable {
  #guard?: Guard;
  #access?: TableAccess;

  constructor(readonly sqlite: DatabaseSync) {
    const authorize: Authorizer = (action, first, second, schema) => {
      if (this.#access) note(this.#access, action, first ?? "", second ?? "", schema);
      // The one way in which a query can write.
      const optimizes = action === ACTIONS.SQLITE_PRAGMA && /^optimize$/i.test(first ?? "");
      const isRefused = optimizes || this.#guard?.refuses(action, first ?? "", second ?? "");
      return isRefused ? ACTIONS.SQLITE_DENY : ACTIONS.SQLITE_OK;
    };
    // Deno has this method, but the types that it brings do not.
    (sqlite as unknown as { setAuthorizer(it: Authorizer): void }).setAuthorizer(authorize);
  }

  /** Checks a query. `guard` is for a statement that the user wrote. */
  prepare(sql: string, guard?: Guard): StatementSync {
    return this.compile(sql, guard).statement;
  }

  /** The rows of a query, with every integer a bigint. */
  *rows(
    sql: string,
    values: readonly SQLInputValue[] = [],
    guard?: Guard,
  ): Generator<SQLOutputValue[]> {
    yield* rowsOf(this.sqlite, sql, values, this.prepare(sql, guard));
  }

  /** As `rows`, for a query of a draft. */
  draftRows(sql: string, values: readonly SQLInputValue[]): Generator<SQLOutputValue[]> {
    return this.rows(sql, values);
  }

  /** Runs a statement for each row of values, and gives the number of rows that it changed. */
  run(sql: string, rows: Iterable<readonly SQLInputValue[]>): number {
    const statement = this.prepare(sql);
    this.sqlite.exec("BEGIN");
    const changed = runForEach(statement, rows);
    this.sqlite.exec("COMMIT");
    return changed;
  }

  /** Whether a table is one that this command has made, and that is still in the schema `temp`. */
  isDraft(_table: string): boolean {
    return false;
  }

  [Symbol.dispose](): void {
    if (this.sqlite.isOpen) this.sqlite.close();
  }

  protected compile(sql: string, guard?: Guard): { statement: StatementSync; access: TableAccess } {
    const [reads, writes, alters, drops] = Array.from({ length: 4 }, () => new Set<string>());
    const access = this.#access = { reads, writes, alters, drops, makesTrigger: false };
    this.#guard = guard;
    try {
      return { statement: this.sqlite.prepare(sql), access };
    } finally {
      this.#access = this.#guard = undefined;
    }
  }
}

export function runForEach(
  statement: StatementSync,
  rows: Iterable<readonly SQLInputValue[]>,
): number {
  let changed = 0;
  for (const row of rows) changed += Number(statement.run(...row).changes);
  return changed;
}

function note(
  access: TableAccess,
  action: number,
  first: string,
  second: string,
  schema: string | null,
): void {
  const add = (tables: Set<string>, table: string, where = schema): void => {
    // SQLite names no schema for a table of which no column is used, as in count(*).
    if ((where ?? "main") === "main" && !/^(sqlite_|pragma_|json_(each|tree)$)/i.test(table)) {
      tables.add(foldName(table));
    }
  };
  switch (action) {
    case ACTIONS.SQLITE_READ:
      return add(access.reads, first);
    case ACTIONS.SQLITE_INSERT:
    case ACTIONS.SQLITE_UPDATE:
    case ACTIONS.SQLITE_DELETE:
      return add(access.writes, first);
    case ACTIONS.SQLITE_ALTER_TABLE:
      return add(access.alters, second, first);
    case ACTIONS.SQLITE_DROP_TABLE:
      return add(access.drops, first);
    case ACTIONS.SQLITE_CREATE_TRIGGER:
    case ACTIONS.SQLITE_CREATE_TEMP_TRIGGER:
      access.makesTrigger = true;
      return add(access.reads, second);
    case ACTIONS.SQLITE_CREATE_INDEX:
    case ACTIONS.SQLITE_DROP_INDEX:
    case ACTIONS.SQLITE_DROP_TRIGGER:
      return add(access.reads, second);
  }
}

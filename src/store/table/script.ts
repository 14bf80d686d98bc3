// A user's statements, run inside the command's own transaction.
import type { StatementSync } from "node:sqlite";
import { SwardError, UnsupportedError } from "../../base/errors.ts";
import type { Store } from "../store.ts";
import { Guard, OTHER_FILES } from "./guard.ts";
import { type Database, isWritable, openDatabase } from "./open_table.ts";
import type { SharedConnection } from "./shared_connection.ts";
import { explainingSql, isSqliteError } from "./sql.ts";
import { excerptOf, type SqlStatement, verbOf, wordsOf } from "./statements.ts";

export class SqlScript {
  /** The UPDATE and DELETE statements that found no row. */
  readonly idle: SqlStatement[] = [];
  readonly #connection: SharedConnection;
  readonly #totalChanges: StatementSync;
  readonly #guard = new Guard(true);
  /** The user's open savepoints, the outermost first. */
  readonly #savepoints: string[] = [];
  #wantsForeignKeys = false;
  #hasForeignKeys?: boolean;

  constructor(store: Store, database: Database) {
    if (database.driver !== "sqlite") {
      throw new UnsupportedError(
        `Only SQLite tables can be changed, not those of the driver "${database.driver}". ` +
          "A copy of a map, made with g.copy, has its table in SQLite.",
      );
    }
    if (!isWritable(store, database)) {
      throw new SwardError(
        `${database.path} is outside the current mapset or behind a symbolic link, so it cannot be changed.`,
      );
    }
    this.#connection = explainingSql(() => {
      const connection = openDatabase(store, database.path);
      connection.lock();
      connection.placeDrafts();
      return connection;
    }, `Cannot change ${database.path}`);
    this.#totalChanges = this.#connection.prepare("SELECT total_changes() AS total");
  }

  /** Runs one statement, and gives the reason if SQLite refuses it. */
  attempt(statement: SqlStatement): string | undefined {
    let cause: string | undefined;
    try {
      cause = this.#run(statement);
    } catch (error) {
      if (!isSqliteError(error)) throw error;
      cause = this.#guard.causeOf(error);
    }
    const fault = cause && `${cause}, in: ${excerptOf(statement.sql)}`;
    if (this.#connection.sqlite.isTransaction) return fault;
    throw new SwardError(`SQL failed, and SQLite took back every statement: ${fault}`);
  }

  /** Gives the names of the tables that the statements changed. */
  finish(): string[] {
    if (this.#savepoints.length > 0) {
      throw new SwardError("The SQL has a BEGIN with no COMMIT, so nothing was changed.");
    }
    return this.#connection.log.changedTables();
  }

  #run(statement: SqlStatement): string | undefined {
    const { sql } = statement, connection = this.#connection, verb = verbOf(sql);
    if (verb === "vacuum") return OTHER_FILES;
    if (verb === "pragma" && this.#setsForeignKeys(wordsOf(sql))) return undefined;
    if (this.#hasForeignKeys !== this.#wantsForeignKeys) {
      if (!connection.setForeignKeys(this.#wantsForeignKeys)) {
        throw new SwardError("PRAGMA foreign_keys must come before the first other statement.");
      }
      this.#hasForeignKeys = this.#wantsForeignKeys;
    }
    if (/^(begin|commit|end|rollback|savepoint|release)$/.test(verb)) return this.#control(sql);
    // SQLite's count for one statement leaves out what the trigger of a view has changed.
    const total = (): unknown => this.#totalChanges.get()!.total;
    const before = /^(update|delete)$/.test(verb) ? total() : undefined;
    connection.run(sql, [[]], this.#guard);
    if (before !== undefined && total() === before) this.idle.push(statement);
  }

  #setsForeignKeys(words: readonly string[]): boolean {
    const value = /^pragma foreign_keys [=(] '?(\w+)/.exec(words.join(" "))?.[1];
    // Inside a transaction, SQLite too passes over it.
    if (value && this.#savepoints.length === 0) {
      this.#wantsForeignKeys = /^(on|1|true|yes)$/.test(value);
    }
    return value !== undefined;
  }

  /** The user's transactions are savepoints in ours. */
  #control(sql: string): string | undefined {
    const connection = this.#connection, savepoints = this.#savepoints;
    connection.prepare(sql, this.#guard);
    const words = wordsOf(sql), [verb] = words;
    const run = (text: string): void => void connection.run(text, [[]]);
    if (verb === "begin" && savepoints.length > 0) {
      return "cannot start a transaction within a transaction";
    }
    if (verb === "begin" || verb === "savepoint") {
      savepoints.push(verb === "begin" ? "" : words.at(-1)!);
      run(`SAVEPOINT level${savepoints.length}`);
      return undefined;
    }
    const isNamed = verb === "release" || words.includes("to");
    const bare = (name: string): string => name.replace(/^["'`[]|["'`\]]$/g, "");
    const level = isNamed
      ? savepoints.findLastIndex((name) => bare(name) === bare(words.at(-1)!)) + 1
      : Math.min(1, savepoints.length);
    if (level === 0) return isNamed ? "no such savepoint" : "no transaction is active";
    if (verb === "rollback") {
      run(`ROLLBACK TO level${level}`);
      connection.log.renewTriggers();
    }
    const stays = verb === "rollback" && isNamed;
    if (!stays) run(`RELEASE level${level}`);
    savepoints.length = stays ? level : level - 1;
  }
}

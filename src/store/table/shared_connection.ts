// A command's connection to a database that other commands and programs use too.
import type { DatabaseSync, SQLInputValue, SQLOutputValue, StatementSync } from "node:sqlite";
import { ConflictError } from "../../base/errors.ts";
import type { Participant } from "../commit/transaction.ts";
import { type Blocker, waitForSync } from "../commit/waiting.ts";
import { foldName } from "../project/names.ts";
import type { Store } from "../store.ts";
import { QueryDigests } from "./query_digests.ts";
import { ChangeLog } from "./change_log.ts";
import { Connection, runForEach, type TableAccess } from "./connection.ts";
import type { Guard } from "./guard.ts";
import { rowsOf } from "./rows.ts";
import {
  createObject,
  readSchema,
  readSequences,
  ROWID_NAMES,
  type Schema,
  storedColumns,
} from "./schema.ts";
import { explainingSql, isBusyError, quoteName } from "./sql.ts";
import { addsColumn, possibleNames, verbOf } from "./statements.ts";
import type { TableChange } from "./table_change.ts";
import { TableSwap } from "./table_swap.ts";

export interface DatabaseLocation {
  readonly path: string;
  /** The mapset that it is in, with its path there. */
  readonly inProject?: { readonly mapset: string; readonly path: string };
}

/** Changed pages stay in memory up to this size, and so long other programs can still read. */
const WRITE_CACHE_KILOBYTES = 64 << 10;

/**
 * It holds a read lock only while a query runs, and the write lock from the first change to the
 * commit. New tables are drafts in the schema `temp`, and dropped ones stay, until the command has
 * ended, so that a long import keeps no other writer waiting.
 */
export class SharedConnection extends Connection implements Participant {
  /** Queries and statements that are under way. */
  #depth = 0;
  #hasSnapshot = false;
  #dataVersion?: number;
  readonly #answers = new QueryDigests();
  readonly #tablesRead = new Set<string>();
  readonly #drafts = new Set<string>();
  readonly #dropped = new Set<string>();
  /** Present while the write lock is held. */
  #log?: ChangeLog;
  #isUntouched = true;
  #wantsLock = false;
  /** Why drafts may have lost rows. */
  #failure?: unknown;

  constructor(
    sqlite: DatabaseSync,
    private readonly store: Store,
    readonly place: DatabaseLocation,
  ) {
    super(sqlite);
    store.readSet.addTableCheck(() => this.#confirmAnswers());
  }

  override prepare(sql: string, guard?: Guard): StatementSync {
    using _ = this.#reading();
    return this.#compileNoting(sql, guard).statement;
  }

  override *rows(
    sql: string,
    values: readonly SQLInputValue[] = [],
    guard?: Guard,
  ): Generator<SQLOutputValue[]> {
    using _ = this.#reading();
    const rows = super.rows(sql, values, guard);
    yield* this.#log ? rows : this.#answers.record(sql, values, rows);
  }

  override draftRows(sql: string, values: readonly SQLInputValue[]): Generator<SQLOutputValue[]> {
    return rowsOf(this.sqlite, sql, values, this.#patiently(() => this.sqlite.prepare(sql)));
  }

  /** Call `lock` first, unless the statement uses only drafts. */
  override run(sql: string, rows: Iterable<readonly SQLInputValue[]>, guard?: Guard): number {
    const { statement, access } = this.#patiently(() => this.#compileNoting(sql, guard));
    if (this.#log) this.#keepForUndo(this.#log, sql, access);
    else if (access.writes.size + access.alters.size > 0) throw new Error(`Not locked: ${sql}`);
    this.#isUntouched = false;
    using _ = this.#entering();
    return runForEach(statement, rows);
  }

  override isDraft(table: string): boolean {
    return this.#drafts.has(foldName(table));
  }

  /** The stored name of a table or view, as this command sees the database. */
  find(table: string): string | undefined {
    const query = (schema: string): string =>
      `SELECT name FROM ${schema}.sqlite_master
        WHERE type IN ('table', 'view') AND name = ? COLLATE NOCASE`;
    const [found] = this.isDraft(table)
      ? this.draftRows(query("temp"), [table])
      : this.#dropped.has(foldName(table))
      ? []
      : this.rows(query("main"), [table]);
    return found && String(found[0]);
  }

  /** The tables and views, sorted. */
  names(): string[] {
    const stored = this.rows(
      `SELECT name FROM main.sqlite_master
        WHERE type IN ('table', 'view') AND name NOT LIKE 'sqlite~_%' ESCAPE '~'`,
    ).map(([name]) => String(name)).filter((name) => !this.#dropped.has(foldName(name)));
    return [...stored, ...this.#drafts.values().map((name) => this.find(name)!)].sort();
  }

  /** What the database has now. The command does not come to depend on it. */
  outline(): { schema: Schema; sequences: ReadonlyMap<string, string> } {
    using _ = this.#reading();
    return { schema: readSchema(this.sqlite), sequences: readSequences(this.sqlite) };
  }

  noteRead(table: string): void {
    const [name, mapset] = [foldName(table), this.place.inProject?.mapset];
    if (!mapset || this.#tablesRead.has(name) || this.isDraft(name)) return;
    using _ = this.#reading();
    // The authorizer names a WITH clause as it does a table.
    if (!(this.#log?.hadTable(name) ?? storedColumns(this.sqlite, name).length > 0)) return;
    this.#tablesRead.add(name);
    this.store.noteRead({ kind: "table", name, mapset });
  }

  /** `columns` is SQL. */
  createDraft(table: string, columns: string): void {
    this.run(`CREATE TEMP TABLE ${quoteName(table)} (${columns})`, [[]]);
    this.#drafts.add(foldName(table));
    this.#wantsLock = true;
  }

  drop(table: string): void {
    if (this.#drafts.delete(foldName(table))) this.run(`DROP TABLE temp.${quoteName(table)}`, [[]]);
    else this.#dropped.add(foldName(table));
    this.#wantsLock = true;
  }

  /** Keeps the read lock to the end, for a command that other writers have disturbed before. */
  holdSnapshot(): void {
    this.#reading();
  }

  lock(): void {
    this.#wantsLock = true;
    waitForSync(() => {
      const blocker = this.tryToLock();
      if (blocker && this.store.transaction.isTableTurnTakenHere) throw this.#conflict("is using");
      return blocker;
    }, this.store.settings);
  }

  tryToLock(): Blocker | undefined {
    const { sqlite, store: { transaction }, place: { path } } = this;
    if (this.#log || !this.#wantsLock) return undefined;
    if (this.#failure) {
      explainingSql(() => {
        throw this.#failure;
      }, `Cannot change ${path}`);
    }
    // To wait with a read lock would keep the holder of the write lock from ending.
    if (this.#depth > 0) throw this.#conflict("may be using");
    if (!transaction.takeTableTurn()) return { path, isSward: true };
    const blocker = this.#blocking(() =>
      sqlite.exec(
        `PRAGMA main.synchronous = EXTRA; PRAGMA main.cache_size = -${WRITE_CACHE_KILOBYTES};
         BEGIN IMMEDIATE`,
      )
    );
    if (blocker) return blocker;
    // Also completes a commit that a crash cut short, before any more is changed.
    this.store.whileReading(this.store.mapset.name, () => {});
    this.#checkSnapshot();
    this.#log = new ChangeLog(sqlite, () => transaction.scratchPath());
    return undefined;
  }

  /** SQLite takes this setting only outside a transaction. False if it is too late. */
  setForeignKeys(isOn: boolean): boolean {
    if (Boolean(this.sqlite.prepare("PRAGMA foreign_keys").get()!.foreign_keys) === isOn) {
      return true;
    }
    if (!this.#isUntouched || this.#depth > 0) return false;
    this.rollBack();
    this.sqlite.exec(`PRAGMA foreign_keys = ${isOn}`);
    this.lock();
    return true;
  }

  /** Carries out the drops, and moves the drafts into the database, where users' SQL finds them. */
  placeDrafts(): void {
    if (this.#drafts.size + this.#dropped.size === 0) return;
    const { sqlite } = this;
    this.lock();
    this.log.countOrphans();
    const [stored, drafted] = [readSchema(sqlite), readSchema(sqlite, "temp")];
    for (const table of this.#dropped) {
      this.#log!.keepWhole(table);
      const [object] = stored.get(table) ?? [];
      if (object) sqlite.exec(`DROP ${object.type} main.${quoteName(object.name)}`);
    }
    for (const table of this.#drafts) {
      const name = quoteName(table);
      for (const object of drafted.get(table)!) createObject(sqlite, object);
      const columns = storedColumns(sqlite, table).map(quoteName);
      const isPlain = columns.length === sqlite.prepare(`SELECT * FROM ${name}`).columns().length;
      // With *, SQLite copies rows and indexes as they are stored, but no column may be generated.
      sqlite.exec(`INSERT INTO main.${name} SELECT ${isPlain ? "*" : columns} FROM temp.${name};
        DROP TABLE temp.${name}`);
    }
    this.#drafts.clear();
    this.#dropped.clear();
    this.#isUntouched = false;
  }

  /** The log of the changes so far. Call `lock` first. */
  get log(): ChangeLog {
    return this.#log!;
  }

  describeChange(stem: () => string, keepsNewRows: boolean): TableChange | undefined {
    return this.#log && explainingSql(() => {
      this.placeDrafts();
      const { oldRows, ...change } = this.log.finish();
      if (change.tables.length === 0) return undefined;
      if (oldRows) Deno.renameSync(oldRows, `${stem()}.old`);
      const described = { database: this.place.inProject!.path, ...change };
      if (keepsNewRows) new TableSwap(this.sqlite, described, stem()).saveNewRows();
      return described;
    }, `Cannot change ${this.place.path}`);
  }

  tryToCommit(): Blocker | undefined {
    if (!this.#log) return undefined;
    const blocker = this.#blocking(() => this.sqlite.exec("COMMIT"));
    if (!blocker) this.#log = undefined;
    return blocker;
  }

  rollBack(): void {
    this.#log?.close();
    this.#log = undefined;
    if (this.sqlite.isTransaction) this.sqlite.exec("ROLLBACK");
  }

  override [Symbol.dispose](): void {
    this.#log?.close();
    super[Symbol.dispose]();
  }

  #compileNoting(sql: string, guard?: Guard): { statement: StatementSync; access: TableAccess } {
    const compiled = this.compile(sql, guard);
    const { reads, writes, alters } = compiled.access;
    for (const table of [...reads, ...writes, ...alters]) this.noteRead(table);
    return compiled;
  }

  #keepForUndo(
    log: ChangeLog,
    sql: string,
    { writes, alters, drops, makesTrigger }: TableAccess,
  ): void {
    if (/^(create|alter|drop)$/.test(verbOf(sql))) log.countOrphans();
    if (makesTrigger) log.expectTrigger(sql);
    for (const table of drops) log.keepWhole(table);
    for (const table of alters) {
      // A column of such a name would hide the rowid from the log's triggers.
      if (addsColumn(sql) && possibleNames(sql).isDisjointFrom(ROWID_NAMES)) log.watch(table, "");
      else log.keepWhole(table);
    }
    for (const table of writes) log.watch(table, sql);
  }

  /** Keeps a transaction open until the result is disposed. */
  #entering(): Disposable {
    if (this.#depth++ === 0 && !this.sqlite.isTransaction) this.sqlite.exec("BEGIN");
    return {
      [Symbol.dispose]: () => {
        if (--this.#depth > 0 || this.#log || !this.sqlite.isOpen) return;
        this.#hasSnapshot = false;
        try {
          if (this.sqlite.isTransaction) this.sqlite.exec("COMMIT");
        } catch (error) {
          // Thrown here, it would hide the error that is the likely cause.
          this.#failure ??= error;
        }
      },
    };
  }

  /** As `entering`, with the read lock, on a state that agrees with all that was read before. */
  #reading(): Disposable {
    using entered = new DisposableStack();
    entered.use(this.#entering());
    if (!this.#log && !this.#hasSnapshot) {
      this.#patiently(() => this.sqlite.exec("SELECT 1 FROM main.sqlite_master LIMIT 1"));
      this.#checkSnapshot();
      this.#hasSnapshot = true;
    }
    return entered.move();
  }

  /** It runs under the commit lock, so it waits for nobody. */
  #confirmAnswers(): void {
    if (this.#log || this.#hasSnapshot || this.#tablesRead.size === 0 || !this.sqlite.isOpen) {
      return;
    }
    using _ = this.#entering();
    const blocker = this.#blocking(() => {
      if (this.#liveVersion() === this.#dataVersion || this.#answers.stillHold(this.sqlite)) return;
      throw this.#conflict("has changed");
    });
    if (blocker) throw this.#conflict("is using");
  }

  #liveVersion(): number {
    return Number(this.sqlite.prepare("PRAGMA main.data_version").get()!.data_version);
  }

  #checkSnapshot(): void {
    const version = this.#liveVersion();
    if (version === this.#dataVersion) return;
    if (!this.#answers.stillHold(this.sqlite)) throw this.#conflict("has changed");
    this.store.confirmVectors();
    const mapset = this.place.inProject?.mapset ?? "";
    for (const name of this.#tablesRead) this.store.renewTable(name, mapset);
    this.#dataVersion = version;
  }

  #patiently<T>(action: () => T): T {
    let result: T;
    waitForSync(() => {
      const blocker = this.#blocking(() => result = action(), false);
      if (blocker && this.store.transaction.isTableTurnTakenHere) throw this.#conflict("is using");
      return blocker;
    }, this.store.settings);
    return result!;
  }

  #blocking(action: () => void, explains = true): Blocker | undefined {
    const { path } = this.place;
    const attempt = (): Blocker | undefined => {
      try {
        action();
      } catch (error) {
        if (!isBusyError(error)) throw error;
        return { path, isSward: this.store.transaction.isTableTurnTaken };
      }
    };
    return explains ? explainingSql(attempt, `Cannot change ${path}`) : attempt();
  }

  #conflict(verb: string): ConflictError {
    const { place: { path } } = this;
    const [first, ...more] = this.#tablesRead;
    const subject = first && !more.length ? `table "${first}"` : `the database ${path}`;
    return new ConflictError(subject, { verb, database: { path, isWriter: this.#wantsLock } });
  }
}

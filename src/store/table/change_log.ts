// What a transaction does to a database, kept for undo. SQLite's session extension sees nothing in a
// table with no primary key, so temporary triggers copy each row as it first changes.
import type { DatabaseSync } from "node:sqlite";
import { RowDigest } from "./row_digest.ts";
import { digestOfRows, type RowSet, transferRows } from "./row_transfer.ts";
import {
  childrenAround,
  hasForeignKey,
  objectsBeyond,
  orphansIn,
  readSchema,
  readSequences,
  rowidOf,
  type Schema,
} from "./schema.ts";
import { quoteName } from "./sql.ts";
import {
  addSideTable,
  createSideFile,
  isTable,
  rowidList,
  rowSet,
  stateOf,
  type TableChange,
  type TableEdit,
  type TableState,
} from "./table_change.ts";

interface Watch {
  readonly old: TableState;
  readonly rowid?: string;
  /** Set once all the old rows are in the side file. The log is then of no more use. */
  wholeDigest?: string;
}

const TRIGGERS = ["insert", "update", "delete"] as const;

export class ChangeLog {
  readonly #schema: Schema;
  readonly #sequences: ReadonlyMap<string, string>;
  readonly #watches = new Map<string, Watch>();
  #hasTriggers: boolean;
  #schemaMayReplace: boolean;
  #unkept?: string;
  /** For each table with a foreign key, its broken rows at the start. */
  #orphans?: ReadonlyMap<string, number>;
  #file?: DatabaseSync;

  /** Make it once the write lock is held. `newPath` gives the place for the old rows. */
  constructor(private readonly sqlite: DatabaseSync, private readonly newPath: () => string) {
    this.#schema = readSchema(sqlite);
    this.#sequences = readSequences(sqlite);
    const objects = [...this.#schema.values()].flat();
    this.#hasTriggers = objects.some(({ type }) => type === "trigger");
    this.#schemaMayReplace = objects.some(({ sql }) => mayReplace(sql));
  }

  hadTable(table: string): boolean {
    return this.#schema.has(table);
  }

  /** Call it before `sql` changes rows of a table, or adds a column to it. */
  watch(table: string, sql: string): void {
    const watch = this.#watchOf(table);
    if (!watch || watch.wholeDigest) return;
    // The rows that REPLACE deletes fire no trigger, unless triggers are made recursive, which would
    // change what the user's own triggers do.
    const replaces = this.#schemaMayReplace || mayReplace(sql);
    if (!watch.rowid || (replaces && this.#hasTriggers)) this.keepWhole(table);
    else if (replaces) this.sqlite.exec("PRAGMA recursive_triggers = ON");
  }

  /** Call it before `sql` makes a trigger, which must not run as a recursive one. */
  expectTrigger(sql: string): void {
    this.sqlite.exec("PRAGMA recursive_triggers = OFF");
    this.#hasTriggers = true;
    this.#schemaMayReplace ||= mayReplace(sql);
  }

  /**
   * Call it before a table or index is made, altered or dropped, which can mend or break the foreign
   * keys of other tables. Counting reads those tables whole, so other edits do it only if they must.
   */
  countOrphans(): ReadonlyMap<string, number> {
    return this.#orphans ??= new Map(
      [...this.#schema.values()].flat().filter(hasForeignKey)
        .map(({ name }) => [name, orphansIn(this.sqlite, name)]),
    );
  }

  /** Call it before a table is dropped, renamed or given other columns. */
  keepWhole(table: string): void {
    const watch = this.#watchOf(table);
    if (!watch || watch.wholeDigest) return;
    const { sqlite } = this, { rowid, old: { columns } } = watch;
    const [file, digest] = [this.#sideFile, new RowDigest()];
    const target = addSideTable(file, table, columns);
    const untouched = rowid ? ` WHERE ${rowid} NOT IN (SELECT id FROM ${logOf(table)})` : "";
    const all = rowSet(sqlite, table, columns);
    transferRows(sqlite, { ...all, table: all.table + untouched }, file, target, digest);
    if (rowid) transferRows(sqlite, loggedRows(table, columns), file, target, digest);
    watch.wholeDigest = `${digest}`;
    this.#setTriggers(table, watch);
  }

  /** Call it after a ROLLBACK TO, which takes back the making and dropping of the triggers too. */
  renewTriggers(): void {
    for (const [table, watch] of this.#watches) this.#setTriggers(table, watch);
  }

  /** The folded names of the tables and views that have changed so far. */
  changedTables(schema: Schema = readSchema(this.sqlite)): string[] {
    const sequences = readSequences(this.sqlite);
    return [...new Set([...this.#schema.keys(), ...schema.keys()])].filter((table) => {
      const [old, now] = [this.#schema, schema].map((it) => it.get(table) ?? []);
      return old.length !== now.length || objectsBeyond(old, now).length > 0 ||
        sequences.get(table) !== this.#sequences.get(table) || table === this.#unkept ||
        this.#watches.get(table)?.wholeDigest !== undefined || this.#hasLoggedRows(table);
    });
  }

  /** Describes the change, and gives the file of old rows if there are any. */
  finish(): Omit<TableChange, "database"> & { readonly oldRows?: string } {
    const [schema, sequences] = [readSchema(this.sqlite), readSequences(this.sqlite)];
    const tables = this.changedTables(schema);
    const edits = tables.map((table): TableEdit => {
      const edit = this.#editOf(table, stateOf(this.sqlite, schema, table));
      return {
        ...edit,
        old: { ...edit.old, sequence: this.#sequences.get(table) },
        new: { ...edit.new, sequence: sequences.get(table) },
      };
    });
    const oldRows = this.#file?.location() ?? undefined;
    this.#file?.exec("COMMIT");
    this.close();
    return { tables, edits, unkept: this.#unkept, oldRows };
  }

  close(): void {
    this.#file?.close();
    this.#file = undefined;
  }

  #editOf(table: string, now: TableState): TableEdit {
    const { sqlite } = this;
    const objects = this.#schema.get(table) ?? [];
    const isRedefined = objects[0]?.sql !== now.objects[0]?.sql;
    if (isRedefined && isTable({ objects }) && !this.#watches.has(table)) {
      // Renaming one table rewrites the foreign keys of others. Dropping a virtual one drops others.
      if (isTable(now)) this.keepWhole(table);
      else this.#unkept ??= table;
    }
    const watch = this.#watches.get(table);
    const old = watch?.old ?? { ...this.#oldState(table), columns: [] };
    const digestNow = (list?: string): string | undefined =>
      isTable(now) ? digestOfRows(sqlite, rowSet(sqlite, table, now.columns, list)) : undefined;
    if (watch?.wholeDigest || (isRedefined && !watch)) {
      const [before, after] = [watch?.wholeDigest, digestNow()];
      return {
        table,
        scope: "whole",
        old: { ...old, digest: before },
        new: { ...now, digest: after },
      };
    }
    if (!watch || !(isRedefined || this.#hasLoggedRows(table))) {
      return { table, scope: "schema", old: { ...old, columns: now.columns }, new: now };
    }
    const [file, digest, log] = [this.#sideFile, new RowDigest(), logOf(table)];
    const target = addSideTable(file, table, old.columns);
    transferRows(sqlite, loggedRows(table, old.columns), file, target, digest);
    file.exec(`CREATE TABLE ${rowidList(table)} (id INTEGER PRIMARY KEY)`);
    const ids = { rowid: "id", columns: [] };
    transferRows(sqlite, { ...ids, table: log }, file, { ...ids, table: rowidList(table) });
    const after = digestNow(log);
    return {
      table,
      scope: "rows",
      old: { ...old, digest: `${digest}` },
      new: { ...now, digest: after },
    };
  }

  #oldState(table: string): TableState {
    const orphans = childrenAround(this.#schema, table)
      .reduce((sum, { name }) => sum + this.countOrphans().get(name)!, 0);
    return stateOf(this.sqlite, this.#schema, table, orphans);
  }

  /** Undefined for a view, and for a table that this transaction made. */
  #watchOf(table: string): Watch | undefined {
    const objects = this.#schema.get(table) ?? [];
    if (this.#watches.has(table) || !isTable({ objects })) return this.#watches.get(table);
    const kind = this.sqlite.prepare("SELECT type FROM pragma_table_list(?) WHERE schema = 'main'")
      .get(table)?.type;
    if (kind === "virtual") this.#unkept ??= table;
    if (kind !== "table") return undefined;
    const old = this.#oldState(table);
    const watch = { old, rowid: rowidOf(this.sqlite, table) };
    this.#watches.set(table, watch);
    this.#setTriggers(table, watch);
    return watch;
  }

  #setTriggers(table: string, { rowid, old: { columns }, wholeDigest }: Watch): void {
    const nameOf = (event: string): string => quoteName(`sward ${event} ${table}`);
    if (wholeDigest || !rowid) {
      for (const event of TRIGGERS) {
        this.sqlite.exec(`DROP TRIGGER IF EXISTS temp.${nameOf(event)}`);
      }
      return;
    }
    const [log, target] = [logOf(table), `main.${quoteName(table)}`];
    // Not OR IGNORE, which the conflict clause of the user's statement would override.
    const isFirst = (row: string): string =>
      `NOT EXISTS (SELECT 1 FROM ${log} WHERE id = ${row}.${rowid})`;
    const keepOld = `INSERT INTO ${log}
      SELECT old.${rowid}, 1, ${columns.map((name) => `old.${quoteName(name)}`)}
      WHERE ${isFirst("old")};`;
    const noteNew = (condition: string): string =>
      `INSERT INTO ${log} (id, existed) SELECT new.${rowid}, 0 WHERE ${condition};`;
    const moves = `new.${rowid} <> old.${rowid} AND ${isFirst("new")}
      AND NOT EXISTS (SELECT 1 FROM ${target} WHERE ${rowid} = new.${rowid})`;
    this.sqlite.exec(
      `CREATE TEMP TABLE IF NOT EXISTS ${log} (id INTEGER PRIMARY KEY, existed, ${
        fieldsOf(columns)
      });
       CREATE TEMP TRIGGER IF NOT EXISTS ${nameOf("insert")} AFTER INSERT ON ${target}
         BEGIN ${noteNew(isFirst("new"))} END;
       CREATE TEMP TRIGGER IF NOT EXISTS ${nameOf("update")} BEFORE UPDATE ON ${target}
         BEGIN ${keepOld} ${noteNew(moves)} END;
       CREATE TEMP TRIGGER IF NOT EXISTS ${nameOf("delete")} BEFORE DELETE ON ${target}
         BEGIN ${keepOld} END`,
    );
  }

  #hasLoggedRows(table: string): boolean {
    const watch = this.#watches.get(table);
    return watch?.rowid !== undefined && !watch.wholeDigest &&
      this.sqlite.prepare(`SELECT 1 FROM ${logOf(table)} LIMIT 1`).get() !== undefined;
  }

  get #sideFile(): DatabaseSync {
    return this.#file ??= createSideFile(this.newPath());
  }
}

function mayReplace(sql: string): boolean {
  return /\breplace\b(?!\s*\()/i.test(sql);
}

function logOf(table: string): string {
  return quoteName(`sward log ${table}`);
}

function fieldsOf(columns: readonly string[]): string[] {
  return columns.map((_, index) => `c${index}`);
}

function loggedRows(table: string, columns: readonly string[]): RowSet {
  return { table: `${logOf(table)} WHERE existed`, columns: fieldsOf(columns), rowid: "id" };
}

// Tables in undo, redo and recovery: puts one side of a step's edits into a database.
import type { DatabaseSync } from "node:sqlite";
import { exists, removeIfPresent, syncPath } from "../../base/files.ts";
import { dirname } from "../../base/paths.ts";
import { otherSide, type Side } from "../commit/side.ts";
import { digestOfRows, type RowSet, transferRows } from "./row_transfer.ts";
import {
  createObject,
  dropObject,
  objectsBeyond,
  readSchema,
  readSequences,
  rowidOf,
  type Schema,
  storedColumns,
} from "./schema.ts";
import { connect, quoteName } from "./sql.ts";
import {
  addSideTable,
  createSideFile,
  isTable,
  rowidList,
  rowSet,
  type TableChange,
  type TableEdit,
  type TableState,
} from "./table_change.ts";

const SPARE = '"sward spare"';

/** One database's part of a step, on a connection that is in a transaction. */
export class TableSwap {
  readonly edits: readonly TableEdit[];

  /** `stem` is the path of the step's files of rows, without the side. */
  constructor(readonly sqlite: DatabaseSync, change: TableChange, private readonly stem: string) {
    this.edits = change.edits ?? editsOfCopies(change.tables, stem);
    for (const { table } of this.edits.filter(({ scope }) => scope === "rows")) {
      using file = this.#open("old");
      const ids = { table: rowidList(table), rowid: "id", columns: [] };
      sqlite.exec(`DROP TABLE IF EXISTS temp.${ids.table};
        CREATE TEMP TABLE ${ids.table} (id INTEGER PRIMARY KEY)`);
      transferRows(file, ids, sqlite, ids);
    }
  }

  /** Whether all that the edit changed is as one side has it. */
  isAt(edit: TableEdit, side: Side, schema: Schema = readSchema(this.sqlite)): boolean {
    const [state, other] = [edit[side], edit[otherSide(side)]];
    const live = schema.get(edit.table) ?? [];
    const [own, foreign] = [[state, other], [other, state]]
      .map(([one, another]) => objectsBeyond(one.objects, another.objects));
    return live[0]?.sql === state.objects[0]?.sql && objectsBeyond(own, live).length === 0 &&
      objectsBeyond(foreign, live).length === foreign.length &&
      (!holdsRows(edit, side) ||
        digestOfRows(this.sqlite, this.#rows(edit, side)) === state.digest);
  }

  /** Keeps the new rows, which are in the database, for a redo. */
  saveNewRows(): void {
    const edits = this.edits.filter((edit) => holdsRows(edit, "new"));
    if (edits.length === 0 || exists(`${this.stem}.new`)) return;
    const draft = `${this.stem}.draft`;
    removeIfPresent(draft);
    try {
      using file = createSideFile(draft);
      for (const edit of edits) {
        const target = addSideTable(file, edit.table, edit.new.columns);
        transferRows(this.sqlite, this.#rows(edit, "new"), file, target);
      }
      file.exec("COMMIT");
      syncPath(draft);
      Deno.renameSync(draft, `${this.stem}.new`);
    } finally {
      removeIfPresent(draft);
    }
    syncPath(dirname(this.stem));
  }

  /** No trigger fires: what they did is among the edits. */
  apply(side: Side, edits: readonly TableEdit[] = this.edits): void {
    const { sqlite } = this;
    const [schema, sequences] = [readSchema(sqlite), readSequences(sqlite)];
    const plans = edits.map((edit) => {
      const [live, wanted] = [schema.get(edit.table) ?? [], edit[side].objects];
      const isRemade = edit.scope === "whole" || live[0]?.sql !== wanted[0]?.sql;
      const leaving = objectsBeyond(edit[otherSide(side)].objects, wanted);
      const arriving = objectsBeyond(wanted, edit[otherSide(side)].objects);
      const liftsTriggers = edit.scope === "rows" ||
        arriving.some(({ type }) => type === "trigger");
      const lifted = objectsBeyond(live.slice(1), leaving).filter(({ type }) =>
        isRemade || (type === "trigger" && liftsTriggers)
      );
      const parts = edit.scope === "whole" ? wanted.slice(1) : [
        ...lifted,
        ...arriving.filter((object) => object !== wanted[0]),
      ];
      // In their first order, which is the one in which triggers fire.
      const place = (sql: string): number => wanted.findIndex((it) => it.sql === sql) >>> 0;
      parts.sort((a, b) => place(a.sql) - place(b.sql));
      const dropped = [...lifted, ...leaving.filter(({ name }) => name !== live[0]?.name)];
      return { edit, live, isRemade, dropped, parts };
    });
    for (const { edit, live, isRemade, dropped } of plans) {
      for (const object of dropped) dropObject(sqlite, object);
      if (edit.scope === "whole" && live[0]) dropObject(sqlite, live[0]);
      else if (edit.scope === "rows") this.#clearRows(edit, side, isRemade);
    }
    for (const { edit } of plans) {
      const [main] = edit[side].objects;
      if (edit.scope === "whole" && main) createObject(sqlite, main);
      if (holdsRows(edit, side)) this.#fill(edit, side);
    }
    for (const { edit, parts } of plans) {
      for (const part of parts) createObject(sqlite, part);
      // Numbers that another program has drawn since are not given out again.
      const live = sequences.get(edit.table);
      const isOurs = live === edit[otherSide(side)].sequence;
      this.#setSequence(edit[side], isOurs ? edit[side].sequence : live);
    }
  }

  /** Deletes the edit's rows. With `isRemade`, the others move to a table with the side's columns. */
  #clearRows(edit: TableEdit, side: Side, isRemade: boolean): void {
    const { sqlite } = this;
    sqlite.exec(`DELETE FROM ${this.#rows(edit, side).table}`);
    if (!isRemade) return;
    const [name, rowid] = [`main.${quoteName(edit.table)}`, rowidOf(sqlite, edit.table)];
    const columns = edit.old.columns.map(quoteName);
    sqlite.exec(`CREATE TEMP TABLE ${SPARE} (id, ${columns.map((_, i) => `c${i}`)});
      INSERT INTO ${SPARE} SELECT ${rowid}, ${columns} FROM ${name}; DROP TABLE ${name}`);
    createObject(sqlite, edit[side].objects[0]);
    sqlite.exec(
      `INSERT OR ABORT INTO ${name} (${rowidOf(sqlite, edit.table)}, ${columns})
        SELECT * FROM ${SPARE}; DROP TABLE ${SPARE}`,
    );
  }

  #fill(edit: TableEdit, side: Side): void {
    const [{ table }, { columns }] = [edit, edit[side]];
    using file = this.#open(side);
    const [source, target] = [file, this.sqlite].map((it) => rowSet(it, table, columns));
    transferRows(file, source, this.sqlite, { ...target, rowid: source.rowid && target.rowid });
  }

  #setSequence({ objects: [table] }: TableState, last: string | undefined): void {
    if (!table || !/\bautoincrement\b/i.test(table.sql)) return;
    if (storedColumns(this.sqlite, "sqlite_sequence").length === 0) return;
    this.sqlite.prepare("DELETE FROM main.sqlite_sequence WHERE name = ?").run(table.name);
    if (last === undefined) return;
    this.sqlite.prepare("INSERT INTO main.sqlite_sequence VALUES (?, CAST(? AS INTEGER))")
      .run(table.name, last);
  }

  #rows(edit: TableEdit, side: Side): RowSet {
    const list = edit.scope === "rows" ? rowidList(edit.table) : undefined;
    return rowSet(this.sqlite, edit.table, edit[side].columns, list);
  }

  #open(side: Side): DatabaseSync {
    return connect(`${this.stem}.${side}`, { readOnly: true, withMath: false });
  }
}

function holdsRows(edit: TableEdit, side: Side): boolean {
  return edit.scope !== "schema" && isTable(edit[side]);
}

/** A step of format 1, as edits of whole tables. */
function editsOfCopies(tables: readonly string[], stem: string): TableEdit[] {
  const [old, now] = (["old", "new"] as const).map((side) => {
    using copy = connect(`${stem}.${side}`, { readOnly: true });
    const [schema, sequences] = [readSchema(copy), readSequences(copy)];
    return tables.map((table): TableState => {
      const objects = schema.get(table) ?? [];
      if (!isTable({ objects })) return { objects, columns: [] };
      const columns = storedColumns(copy, table);
      const digest = digestOfRows(copy, rowSet(copy, table, columns));
      return { objects, columns, digest, sequence: sequences.get(table) };
    });
  });
  return tables.map((table, i) => ({ table, scope: "whole", old: old[i], new: now[i] }));
}

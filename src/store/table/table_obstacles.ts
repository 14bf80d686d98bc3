// What another program has done to a database since a step, and an undo or redo would destroy.
import type { DatabaseSync } from "node:sqlite";
import { SwardError } from "../../base/errors.ts";
import { otherSide, type Side } from "../commit/side.ts";
import { foldName } from "../project/names.ts";
import {
  countOrphans,
  dependentsOf,
  objectsBeyond,
  readSchema,
  rowidOf,
  type Schema,
} from "./schema.ts";
import { isConstraintError, isSqliteError, quoteName, sqlCause } from "./sql.ts";
import { possibleNames, wordsOf } from "./statements.ts";
import { rowidList, type TableEdit } from "./table_change.ts";
import type { TableSwap } from "./table_swap.ts";

const USUAL = 'temp."sward usual"';

/** Its message ends the sentence "Cannot undo LINE: ". */
export class UndoObstacle extends SwardError {
  override name = "Obstacle";

  static changed(subject: string): UndoObstacle {
    return new UndoObstacle(
      `another program has changed ${subject} since, and that change would be lost.`,
    );
  }

  static made(subject: string, user: string): UndoObstacle {
    return new UndoObstacle(`${user} has been made since, and it needs ${subject} as it is now.`);
  }
}

/** Puts in one side of a step, unless that would harm what is not the step's own. */
export function applyUnlessObstructed(swap: TableSwap, side: Side): void {
  const { sqlite, edits } = swap;
  const before = readSchema(sqlite);
  for (const edit of edits) {
    if (!swap.isAt(edit, otherSide(side), before) || fillsLostColumn(swap, edit, side)) {
      throw UndoObstacle.changed(`table "${edit.table}"`);
    }
    checkDependents(edit, side, before, edits);
  }
  const orphans = edits.map(({ table }) => countOrphans(sqlite, before, table));
  if (side === "old") swap.saveNewRows();
  try {
    swap.apply(side);
  } catch (error) {
    if (!isConstraintError(error)) throw error;
    throw new UndoObstacle(
      `what has been added to the database since is in the way: ${sqlCause(error)}.`,
    );
  }
  const after = readSchema(sqlite);
  edits.forEach((edit, index) => {
    const allowed = Math.max(orphans[index], edit[side].orphans ?? 0);
    if (countOrphans(sqlite, after, edit.table) <= allowed) return;
    throw UndoObstacle.made(`table "${edit.table}"`, "a row with a foreign key");
  });
}

function checkDependents(
  edit: TableEdit,
  side: Side,
  schema: Schema,
  edits: readonly TableEdit[],
): void {
  const { table, scope } = edit, present = edit[otherSide(side)];
  const lost = lostColumns(edit, side).map(foldName);
  const usesLost = (sql: string): boolean => lost.some((name) => possibleNames(sql).has(name));
  const own = objectsBeyond(schema.get(table) ?? [], present.objects).find(({ type, sql }) =>
    scope === "whole" || (scope === "rows" && type === "trigger") || usesLost(sql)
  );
  const known = edits.flatMap((it) => it[otherSide(side)].objects);
  const other = objectsBeyond(dependentsOf(schema, table), known).find(({ name, sql }) =>
    !present.dependents?.includes(name) && (edit[side].objects.length === 0 || usesLost(sql))
  );
  const user = own ?? other;
  if (user) throw UndoObstacle.made(`table "${table}"`, `the ${user.type} "${user.name}"`);
}

function lostColumns(edit: TableEdit, side: Side): string[] {
  return edit[otherSide(side)].columns.filter((name) => !edit[side].columns.includes(name));
}

/** Whether a column that is to go has a value in a row that the step did not change. */
function fillsLostColumn({ sqlite }: TableSwap, edit: TableEdit, side: Side): boolean {
  const { table, scope } = edit;
  return scope === "rows" && lostColumns(edit, side).some((column) => {
    listUsualValues(sqlite, table, column);
    return sqlite.prepare(
      `SELECT 1 FROM main.${quoteName(table)} AS live
        WHERE ${rowidOf(sqlite, table)} NOT IN (SELECT id FROM ${rowidList(table)})
          AND NOT EXISTS (SELECT 1 FROM ${USUAL} WHERE usual IS live.${quoteName(column)}) LIMIT 1`,
    ).get() !== undefined;
  });
}

/**
 * Fills a table with what an added column holds until it is set. Only SQLite knows: in a text column
 * with DEFAULT 1.50, earlier rows have '1.50' and later ones '1.5'.
 */
function listUsualValues(sqlite: DatabaseSync, table: string, column: string): void {
  const info = sqlite.prepare("SELECT * FROM pragma_table_info(?, 'main') WHERE name = ?")
    .get(table, column);
  const text = String(info?.dflt_value ?? "NULL");
  // A bare name is a string here, and in brackets it would be a column.
  const value = wordsOf(text).length === 1 ? text : `(${text}\n)`;
  const adding = `ALTER TABLE ${USUAL} ADD usual ${quoteName(String(info?.type || "BLOB"))}
    DEFAULT ${value}`;
  const addRow = `INSERT INTO ${USUAL} DEFAULT VALUES`;
  sqlite.exec(`DROP TABLE IF EXISTS ${USUAL}; CREATE TABLE ${USUAL} (id); ${addRow}`);
  try {
    sqlite.prepare(adding).run();
  } catch (error) {
    if (!isSqliteError(error)) throw error;
    // A default that is no constant can be added only to an empty table.
    sqlite.exec(`DELETE FROM ${USUAL}`);
    sqlite.prepare(adding).run();
  }
  sqlite.exec(addRow);
}

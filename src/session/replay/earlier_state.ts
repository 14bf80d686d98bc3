import { SwardError } from "../../base/errors.ts";
import { exists } from "../../base/files.ts";
import type { JournalEntry } from "../../store/commit/journal.ts";
import { listSteps, readPlan, type Step } from "../../store/commit/steps.ts";
import { describe, itemAtPath, type Resource } from "../../store/project/names.ts";
import { Store } from "../../store/store.ts";
import { openDatabase } from "../../store/table/open_table.ts";
import { explainingSql } from "../../store/table/sql.ts";
import type { TableEdit } from "../../store/table/table_change.ts";
import { TableSwap } from "../../store/table/table_swap.ts";
import { keyOf } from "./lineage.ts";

/**
 * Reads a map or table as it was before some commands ran, from what their undo steps hold. The old
 * files and rows are put in a transaction that is never committed.
 */
export async function readAsBefore<T>(
  current: Store,
  later: readonly JournalEntry[],
  resource: Resource,
  read: (store: Store) => T | Promise<T>,
): Promise<T> {
  const store = new Store(current.mapset, {
    ...current.settings,
    contended: undefined,
    region: undefined,
    maskName: null,
  });
  const { transaction, mapset } = store;
  // A vector's rows are a part of it, and so are the cells of a reclass map's base.
  const related = new Set([resource, ...later[0].reads].map(keyOf));
  const isRelated = (other?: Resource): boolean =>
    other?.mapset === mapset.name && related.has(keyOf(other));
  try {
    const steps = new Map(listSteps(transaction.state, "undo").map((step) => [step.id, step]));
    for (const entry of later.toReversed().filter(({ writes }) => writes.some(isRelated))) {
      const step = steps.get(entry.step ?? -1);
      if (!step) {
        throw new SwardError(
          `A replay needs ${
            describe(resource)
          } as it was before ${entry.command} changed it, and ` +
            "that undo step has been dropped.",
        );
      }
      const { paths } = readPlan(transaction.state, step);
      const folder = `${mapset.path}/${step.folder}`;
      paths.forEach((path, index) => {
        if (!isRelated(itemAtPath(path, mapset.name))) return;
        if (exists(`${folder}/${index}.old`)) transaction.copy(`${folder}/${index}.old`, path);
        else transaction.remove(path);
      });
      rewindTables(
        store,
        step,
        ({ table: name }) => isRelated({ kind: "table", name, mapset: mapset.name }),
      );
    }
    return await read(store);
  } finally {
    store.close();
  }
}

/** Takes back the chosen edits of a step, in SQLite transactions that the store never commits. */
export function rewindTables(
  store: Store,
  step: Step,
  isChosen: (edit: TableEdit, swap: TableSwap) => boolean,
): void {
  const { tables, line } = readPlan(store.transaction.state, step);
  tables.forEach((change, index) => {
    const connection = openDatabase(store, `${store.mapset.path}/${change.database}`);
    connection.lock();
    explainingSql(() => {
      const stem = `${store.mapset.path}/${step.folder}/tables${index}`;
      const swap = new TableSwap(connection.sqlite, change, stem);
      swap.apply("old", swap.edits.filter((edit) => isChosen(edit, swap)));
    }, `Cannot read the tables as they were before "${line}"`);
  });
}

// After a crash, or an error from SQLite's COMMIT, only the tables can tell whether they changed.
import { exists } from "../../base/files.ts";
import { otherSide, type Side } from "../commit/side.ts";
import { connect, explainingSql } from "./sql.ts";
import type { TableChange } from "./table_change.ts";
import { TableSwap } from "./table_swap.ts";

/** If any database has taken the incoming side, brings the others there too, and says so. */
export function completeTables(
  mapsetPath: string,
  folder: string,
  changes: readonly TableChange[],
  incoming: Side,
): boolean {
  const visit = <T>(index: number, action: (swap: TableSwap) => T): T => {
    const path = `${mapsetPath}/${changes[index].database}`;
    return explainingSql(() => {
      using sqlite = connect(exists(path) ? path : ":memory:");
      sqlite.exec("PRAGMA synchronous = EXTRA; BEGIN");
      return action(new TableSwap(sqlite, changes[index], `${folder}/tables${index}`));
    }, `Cannot finish a change to ${path}`);
  };
  const verdicts = changes.map(({ edits }, index) => {
    // Format 1 kept the old rows just before it changed them.
    if (!edits && !exists(`${folder}/tables${index}.old`)) return "not";
    return visit(index, (swap) => {
      const there = swap.edits.filter((edit) => swap.isAt(edit, incoming));
      if (there.some((edit) => !swap.isAt(edit, otherSide(incoming)))) return "arrived";
      return there.length === swap.edits.length ? "same" : "not";
    });
  });
  if (!verdicts.includes("arrived") && verdicts.includes("not")) return false;
  for (const index of verdicts.keys().filter((index) => verdicts[index] === "not")) {
    visit(index, (swap) => {
      swap.apply(incoming);
      swap.sqlite.exec("COMMIT");
    });
  }
  return true;
}

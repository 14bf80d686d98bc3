// Making a transaction durable and visible.
import { exists, removeIfPresent, syncPaths } from "../../base/files.ts";
import { STATE_FOLDER } from "../project/names.ts";
import type { Store } from "../store.ts";
import type { SerialOrder } from "./journal.ts";
import { keysOf } from "./read_set.ts";
import { sizeOf, stampOf } from "./stamps.ts";
import { dropOldSteps } from "./steps.ts";
import { checkLetterCase } from "./swap.ts";
import { STEP_INPUT } from "./transaction.ts";
import { waitFor } from "./waiting.ts";

export interface CommitSettings {
  /** The command line, for the undo step. */
  readonly line: string;
  /** The step's id is the order's `offset`. */
  readonly journalLine: (order: SerialOrder) => string;
  /** Is given the part that must not be cut short, which runs under the lock and says if it is done. */
  readonly around?: (commit: () => boolean) => void;
  readonly warn?: (text: string) => void;
}

/** Call `transaction.seal` first. It throws a `ConflictError` if what was read no longer holds. */
export async function commitTransaction(
  store: Store,
  { line, journalLine, around = (commit) => commit(), warn }: CommitSettings,
): Promise<void> {
  const { transaction, transaction: { state, change, folder } } = store;
  const staging = `${state.mapsetPath}/${folder}`;
  const staged = [staging, `${state.path}/staging`, `${staging}/plan.json`];
  const stamps = change.paths.map((_, index) => stampOf(`${staging}/${index}.new`, staged));
  const arrives = stamps.map((stamp) => stamp !== null);
  checkLetterCase(state.mapsetPath, change.paths.filter((_, index) => arrives[index]));
  const tableFiles = change.tables
    .flatMap((_, index) => [`${staging}/tables${index}.old`, `${staging}/tables${index}.new`])
    .filter(exists);
  Deno.writeTextFileSync(`${staging}/plan.json`, JSON.stringify({ ...change, line, stamps }));
  await syncPaths([...staged, ...tableFiles]);
  await transaction.writeBehind.finish();

  const changed = keysOf(change, store.mapset.name);
  await waitFor(() =>
    state.whileWriting(() => {
      const offset = state.journalSize();
      const place = store.readSet.placeInOrder(changed);
      const kept = [
        ...change.paths.map((path) => `${state.mapsetPath}/${path}`),
        ...[...tableFiles, `${staging}/${STEP_INPUT}`],
      ];
      const bytes = kept.reduce((sum, path) => sum + sizeOf(path), 0);
      // Steps are numbered by the journal, so they cannot outlive it.
      if (offset === 0) {
        for (const stack of ["undo", "redo"]) removeIfPresent(`${state.path}/${stack}`);
      }
      let blocker;
      around(() => {
        blocker = state.commit({
          ...change,
          folder,
          incoming: "new",
          arrives,
          destination: `${STATE_FOLDER}/undo/${offset}-${bytes}`,
          journalOffset: offset,
          journalLine: journalLine({ offset, place, changed, observed: store.readSet.keys }),
        }, transaction);
        return blocker === undefined;
      });
      if (blocker) return blocker;
      try {
        dropOldSteps(state, { warn, irreversible: change.tables.find((it) => it.unkept)?.unkept });
      } catch {
        // The command has succeeded, and the next one tries this again.
      }
    }), store.settings);
}

// Undo and redo: the swap of a commit, in either direction.
import { ifPresent, readJson } from "../../base/files.ts";
import { readGroup } from "../project/groups.ts";
import { describe, fullName, type Item, itemAtPath, STATE_FOLDER } from "../project/names.ts";
import { reclassesOf } from "../raster/raster_details.ts";
import type { Store } from "../store.ts";
import { openDatabase } from "../table/open_table.ts";
import { explainingSql } from "../table/sql.ts";
import { applyUnlessObstructed, UndoObstacle } from "../table/table_obstacles.ts";
import { TableSwap } from "../table/table_swap.ts";
import { mapsUsing } from "../vector/vector_writer.ts";
import type { CommitSettings } from "./commit.ts";
import type { SerialOrder } from "./journal.ts";
import { describeKey, keysOf, pathKey } from "./read_set.ts";
import { otherSide, type Side } from "./side.ts";
import { sizeOf, stampOf } from "./stamps.ts";
import { readPlan, type Step, type StepPlan, stepsToTurn } from "./steps.ts";
import { twinOf } from "./swap.ts";
import { waitForSync } from "./waiting.ts";

/**
 * Undoes or redoes a step, by the stack that it is on, with a store that is used for nothing else.
 * It throws an `UndoObstacle` if that would harm later work. False if the step is no longer the next.
 */
export function turnStep(
  store: Store,
  step: Step,
  { journalLine, around = (commit) => commit() }: Omit<CommitSettings, "line">,
): boolean {
  const { transaction, transaction: { state } } = store;
  const incoming: Side = step.stack === "undo" ? "old" : "new";
  const folder = `${state.mapsetPath}/${step.folder}`;
  const isNext = (): boolean => stepsToTurn(state, step.stack)[0]?.folder === step.folder;
  const plan = state.whileReading(() => isNext() ? readPlan(state, step) : undefined);
  if (!plan) return false;
  const { paths, tables } = plan;
  const connections = tables.map(({ database }) =>
    openDatabase(store, `${state.mapsetPath}/${database}`)
  );
  for (const connection of connections) connection.lock();
  let isTurned = false;
  let swaps: TableSwap[] | undefined;
  waitForSync(() =>
    state.whileWriting(() => {
      if (!isNext()) return undefined;
      checkFiles(store, plan, folder, incoming);
      swaps ??= connections.map(({ sqlite, place }, index) =>
        explainingSql(() => {
          const swap = new TableSwap(sqlite, tables[index], `${folder}/tables${index}`);
          applyUnlessObstructed(swap, incoming);
          return swap;
        }, `Cannot change ${place.path}`)
      );
      checkUsers(store, plan, folder, incoming, swaps);
      const stamps = paths.map((_, index) => stampOf(`${folder}/${index}.${incoming}`));
      if (incoming === "old") {
        Deno.writeTextFileSync(`${folder}/old.json`, JSON.stringify({ stamps }));
      }
      const bytes = paths.reduce(
        (sum, path, index) =>
          sum + sizeOf(`${state.mapsetPath}/${path}`) - sizeOf(`${folder}/${index}.${incoming}`),
        sizeOf(folder),
      );
      const offset = state.journalSize();
      const order: SerialOrder = { offset, changed: keysOf(plan, store.mapset.name), observed: [] };
      let blocker;
      around(() => {
        blocker = state.commit({
          paths,
          tables,
          folder: step.folder,
          incoming,
          arrives: stamps.map((stamp) => stamp !== null),
          destination: `${STATE_FOLDER}/${
            incoming === "old" ? "redo" : "undo"
          }/${step.id}-${bytes}`,
          journalOffset: offset,
          journalLine: journalLine(order),
        }, transaction);
        return isTurned = blocker === undefined;
      });
      return blocker;
    }), store.settings);
  return isTurned;
}

/** The file that says how the step left the mapset, and by its time, when. */
function recordOf(folder: string, incoming: Side): string {
  return `${folder}/${otherSide(incoming) === "new" ? "plan" : "old"}.json`;
}

function checkFiles({ mapset }: Store, { paths }: StepPlan, folder: string, incoming: Side): void {
  const { stamps = [] } = (readJson(recordOf(folder, incoming)) ?? {}) as {
    stamps?: (string | null)[];
  };
  const path = paths.find((path, index) => {
    const found = stampOf(`${mapset.path}/${path}`);
    // A disk that ignores case finds a renamed map under its old name too.
    return found !== stamps[index] &&
      !(stamps[index] === null && found === stamps[twinOf(paths, index)]);
  });
  if (path !== undefined) throw UndoObstacle.changed(describeKey(pathKey(path, "", "")));
}

/** Refuses to take away what a reclass map, a group or a vector has come to need since. */
function checkUsers(
  store: Store,
  { paths, tables }: StepPlan,
  folder: string,
  incoming: Side,
  swaps: readonly TableSwap[],
): void {
  const mapset = store.mapset.name;
  const timeOf = (path: string): number =>
    ifPresent(() => Deno.statSync(path))?.mtime?.getTime() ?? 0;
  const since = timeOf(recordOf(folder, incoming));
  const own = new Set(paths.map((path) => pathKey(path, mapset, mapset)));
  const check = (
    needed: string,
    users: readonly Item[],
    fileOf: (name: string) => string,
  ): void => {
    const user = users.find((it) =>
      !own.has(pathKey(fileOf(it.name), it.mapset, mapset)) &&
      timeOf(store.path(it.mapset, fileOf(it.name))) > since
    );
    if (user) throw UndoObstacle.made(needed, `the ${describe(user)}`);
  };
  const groups = store.list("group", mapset).map((name): Item => ({ kind: "group", name, mapset }));
  for (const [index, path] of paths.entries()) {
    if (!path.startsWith("cellhd/")) continue;
    const raster = itemAtPath(path, mapset)!;
    check(describe(raster), reclassesOf(store, raster), (name) => `cellhd/${name}`);
    if (stampOf(`${folder}/${index}.${incoming}`) !== null) continue;
    const holders = groups.filter((group) => readGroup(store, group).includes(fullName(raster)));
    check(describe(raster), holders, (name) => `group/${name}/REF`);
  }
  swaps.forEach(({ edits }, index) => {
    const path = `${store.mapset.path}/${tables[index].database}`;
    for (const { table } of edits.filter((edit) => edit[incoming].objects.length === 0)) {
      const vectors = mapsUsing(store, { driver: "sqlite", path, table });
      const users = vectors.map((name): Item => ({ kind: "vector", name, mapset }));
      check(`table "${table}"`, users, (name) => `vector/${name}/dbln`);
    }
  });
}

// The heart of commit, undo and redo. A step's folder holds part `i` of a change as `i.new` before
// it is applied, and what it replaced as `i.old` after. Each action here can be run again after a
// crash, from any point, with the same end.
import { exists, listFolder, syncPath } from "../base/files.ts";
import { dirname } from "../base/paths.ts";
import { changedTable, swapTables, type TableChange } from "./table/table_swap.ts";

export type Side = "new" | "old";

/** All that a step changes. Paths are relative to the mapset. */
export interface Change {
  readonly paths: readonly string[];
  readonly tables: readonly TableChange[];
}

/** Puts one side of a step into the mapset, and takes the other side out into the step's folder. */
export interface Swap extends Change {
  readonly folder: string;
  readonly incoming: Side;
  /** For each path, whether the incoming side has it. If not, the path is removed. */
  readonly arrives: readonly boolean[];
}

export function otherSide(side: Side): Side {
  return side === "new" ? "old" : "new";
}

export function applySwap(mapsetPath: string, swap: Swap): void {
  const folder = `${mapsetPath}/${swap.folder}`;
  // Tables go first: they are the likeliest to fail, as when another program holds the database.
  swap.tables.forEach((change, index) =>
    swapTables(mapsetPath, change, `${folder}/tables${index}`, swap.incoming)
  );
  const changedFolders = new Set([folder]);
  const held = new Set(listFolder(folder).map((name) => `${folder}/${name}`));
  const ready = new Set<string>();
  swap.paths.forEach((path, index) => {
    const { target, incoming, aside } = placesOf(mapsetPath, swap, path, index);
    if (swap.arrives[index]) {
      changedFolders.add(dirname(target));
      if (!held.has(incoming)) return;
    }
    if (!held.has(aside) && exists(target)) {
      Deno.renameSync(target, aside);
      changedFolders.add(dirname(target));
      ready.add(dirname(target));
    }
    if (!swap.arrives[index]) return;
    if (!ready.has(dirname(target))) {
      for (const made of makeFolders(dirname(target))) changedFolders.add(dirname(made));
      ready.add(dirname(target));
    }
    Deno.renameSync(incoming, target);
  });
  for (const changed of changedFolders) syncPath(changed);
}

/** Takes back as much of a swap as was done. */
export function revertSwap(mapsetPath: string, swap: Swap): void {
  const folder = `${mapsetPath}/${swap.folder}`;
  swap.paths.forEach((path, index) => {
    const { target, incoming, aside } = placesOf(mapsetPath, swap, path, index);
    if (swap.arrives[index] && !exists(incoming)) Deno.renameSync(target, incoming);
    if (exists(aside)) Deno.renameSync(aside, target);
  });
  swap.tables.forEach((change, index) => {
    const stem = `${folder}/tables${index}`;
    const before = otherSide(swap.incoming);
    if (!exists(`${stem}.old`) || !changedTable(mapsetPath, change, `${stem}.${before}`)) return;
    swapTables(mapsetPath, change, stem, before);
  });
}

function placesOf(
  mapsetPath: string,
  { folder, incoming }: Swap,
  path: string,
  index: number,
): { target: string; incoming: string; aside: string } {
  const stem = `${mapsetPath}/${folder}/${index}`;
  return {
    target: `${mapsetPath}/${path}`,
    incoming: `${stem}.${incoming}`,
    aside: `${stem}.${otherSide(incoming)}`,
  };
}

/** Makes a folder and those above it, and gives the ones that were missing. */
function makeFolders(path: string): string[] {
  if (exists(path)) return [];
  const made = [...makeFolders(dirname(path)), path];
  Deno.mkdirSync(path);
  return made;
}

/** Whether a stored path stays inside the folder that it is relative to. */
export function isInsidePath(path: unknown): path is string {
  return typeof path === "string" && !/[\\\0]/.test(path) &&
    path.split("/").every((step) => step !== "" && step !== "." && step !== "..");
}

/** Whether data that was read from disk has the shape of a change. */
export function isChange(value: unknown): value is Change {
  const { paths, tables } = (value ?? {}) as Partial<Change>;
  return Array.isArray(paths) && paths.every(isInsidePath) && Array.isArray(tables) &&
    tables.every((change?: TableChange) =>
      isInsidePath(change?.database) && Array.isArray(change.tables)
    );
}

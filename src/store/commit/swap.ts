// The heart of commit, undo and redo. A step's folder holds part `i` of a change as `i.new` before
// it is applied, and what it replaced as `i.old` after. Each action here can be run again after a
// crash, from any point, with the same end.
import { SwardError } from "../../base/errors.ts";
import { exists, listFolder, syncPath } from "../../base/files.ts";
import { dirname } from "../../base/paths.ts";
import type { TableChange } from "../table/table_change.ts";
import { otherSide, type Side } from "./side.ts";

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

/** Makes the folders that a swap needs, which is the only part of it that takes space. */
export function prepareSwap(mapsetPath: string, { paths, arrives }: Swap): void {
  const parents = new Set(
    paths.filter((_, index) => arrives[index]).map((path) => dirname(`${mapsetPath}/${path}`)),
  );
  const made = [...parents].flatMap(makeFolders);
  for (const parent of new Set(made.map(dirname))) syncPath(parent);
}

/** Swaps the files. SQLite has swapped the tables. */
export function applySwap(mapsetPath: string, swap: Swap): void {
  const folder = `${mapsetPath}/${swap.folder}`;
  const changedFolders = new Set([folder]);
  const held = new Set(listFolder(folder).map((name) => `${folder}/${name}`));
  const places = placesOf(mapsetPath, swap);
  const done = places.filter(({ arrives, incoming }) => arrives && !held.has(incoming));
  const filled = new Set(done.map(({ target }) => target.toLowerCase()));
  for (const { target, incoming, aside, arrives } of places) {
    if (arrives) changedFolders.add(dirname(target));
    // On a disk that ignores case, what has arrived as DEM must not be removed as dem.
    if (arrives ? !held.has(incoming) : filled.has(target.toLowerCase())) continue;
    if (!held.has(aside) && exists(target)) {
      Deno.renameSync(target, aside);
      changedFolders.add(dirname(target));
    }
    if (arrives) Deno.renameSync(incoming, target);
  }
  for (const changed of changedFolders) syncPath(changed);
}

/** Takes back as much of the files' swap as was done. */
export function revertSwap(mapsetPath: string, swap: Swap): void {
  for (const { target, incoming, aside, arrives } of placesOf(mapsetPath, swap).reverse()) {
    if (arrives && !exists(incoming)) Deno.renameSync(target, incoming);
    if (exists(aside)) Deno.renameSync(aside, target);
  }
}

/** The index of another path that differs only in the case of its letters, or -1. */
export function twinOf(paths: readonly string[], index: number): number {
  return paths.findIndex((path, at) =>
    at !== index && path.toLowerCase() === paths[index].toLowerCase()
  );
}

/** Refuses two new paths that this disk would take for one. */
export function checkLetterCase(mapsetPath: string, paths: readonly string[]): void {
  const twins = Map.groupBy(paths, (path) => path.toLowerCase()).values().find((it) =>
    it.length > 1
  );
  if (!twins || !exists(`${mapsetPath}/wind`)) return;
  throw new SwardError(
    `This disk ignores letter case, so it cannot hold both ${twins.join(" and ")}.`,
  );
}

/** Removals come first, so that a name is free before it is taken in another case. */
function placesOf(
  mapsetPath: string,
  { paths, folder, incoming, arrives }: Swap,
): { target: string; incoming: string; aside: string; arrives: boolean }[] {
  return paths.map((path, index) => ({
    target: `${mapsetPath}/${path}`,
    incoming: `${mapsetPath}/${folder}/${index}.${incoming}`,
    aside: `${mapsetPath}/${folder}/${index}.${otherSide(incoming)}`,
    arrives: arrives[index],
  })).sort((a, b) => Number(a.arrives) - Number(b.arrives));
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

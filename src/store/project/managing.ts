// Copying, renaming and removing items of every kind. Nothing here decodes a map, so it all works
// on damaged ones too.
import { capitalize, SwardError } from "../../base/errors.ts";
import { listFolder } from "../../base/files.ts";
import { baseOf, reclassesOf, removeRaster, setReclassesOf } from "../raster/raster_details.ts";
import type { Store } from "../store.ts";
import { readGroup, subgroupsOf, writeGroup } from "./groups.ts";
import { describe, fullName, isPathStep, type Item, type ItemKind, KIND_FOLDERS } from "./names.ts";

export async function removeItem(store: Store, item: Item): Promise<void> {
  if (item.kind === "raster") removeRaster(store, item);
  else if (item.kind !== "vector") store.removeFiles(item);
  else (await import("../vector/vector_writer.ts")).removeVector(store, item);
}

export async function copyItem(store: Store, from: Item, to: Item): Promise<void> {
  if (from.kind === "vector") {
    return (await import("../vector/vector_copy.ts")).copyVector(store, from, to);
  }
  if (from.kind === "raster") return copyRaster(store, from, to, false);
  store.copyFiles(from, to);
}

/** Reclass maps and groups of the current mapset follow a raster to its new name. */
export async function renameItem(store: Store, from: Item, to: Item): Promise<void> {
  if (from.kind === "vector") {
    return (await import("../vector/vector_copy.ts")).renameVector(store, from, to);
  }
  if (from.kind !== "raster") {
    store.copyFiles(from, to, true);
    return store.removeFiles(from);
  }
  const reclasses = reclassesOf(store, from).filter(({ name, mapset }) =>
    name !== to.name || mapset !== to.mapset
  );
  const foreign = reclasses.find(({ mapset }) => mapset !== from.mapset);
  if (foreign) {
    throw new SwardError(
      `"${from.name}" cannot be renamed: it is the base of "${fullName(foreign)}". Use g.copy.`,
    );
  }
  for (const reclass of reclasses) store.noteRead(reclass);
  copyRaster(store, from, to, true);
  removeRaster(store, from);
  for (const { name, mapset } of reclasses) {
    const header = store.readText(mapset, `cellhd/${name}`)!;
    store.transaction.write(
      `cellhd/${name}`,
      header.replace(/^name:.*/m, () => `name: ${to.name}`),
    );
  }
  if (reclasses.length) setReclassesOf(store, to, [...reclassesOf(store, to), ...reclasses]);
  renameInGroups(store, from, to);
}

function copyRaster(store: Store, from: Item, to: Item, isMove: boolean): void {
  const base = baseOf(store, from);
  const reclasses = reclassesOf(store, to);
  if (base && (reclasses.length || fullName(base) === fullName(to))) {
    throw new SwardError(
      `${capitalize(describe(to))} is the base of a reclass map, so the reclass map ` +
        `"${from.name}" cannot replace it. Use: r.mapcalc "${to.name} = ${from.name}"`,
    );
  }
  removeRaster(store, to);
  store.copyFiles(from, to, isMove);
  setReclassesOf(store, to, reclasses);
  if (base && store.has(base)) {
    store.noteRead(base);
    setReclassesOf(store, base, [...reclassesOf(store, base), to]);
  }
  // The copy looks as the user saw the original.
  const colors = store.readText(to.mapset, `colr2/${from.mapset}/${from.name}`);
  if (colors !== undefined) store.transaction.write(`colr/${to.name}`, colors);
}

function renameInGroups(store: Store, from: Item, to: Item): void {
  const { mapset } = from;
  for (const name of store.list("group", mapset)) {
    const group: Item = { kind: "group", name, mapset };
    for (const subgroup of [undefined, ...subgroupsOf(store, group)]) {
      const members = readGroup(store, group, subgroup);
      const at = members.indexOf(fullName(from));
      if (at < 0) continue;
      store.noteRead(group);
      writeGroup(store, name, members.with(at, fullName(to)), subgroup);
    }
  }
}

/** The names of one kind in the current mapset, with those of which only some files are left. */
export function namesWithFiles(store: Store, kind: ItemKind): string[] {
  const { path, name } = store.mapset;
  const names = store.whileReading(
    name,
    () => KIND_FOLDERS[kind].flatMap((folder) => listFolder(`${path}/${folder}`)),
  );
  return [...new Set(names)].filter(isPathStep).sort();
}

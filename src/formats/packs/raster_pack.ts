// A raster's files lie in a folder of its name, each named as the mapset's folder that it came from.
import { SwardError } from "../../base/errors.ts";
import { bandsOf } from "../../grid/bands.ts";
import type { IoContext } from "../../store/io_context.ts";
import { fullName, type Item, KIND_FOLDERS, splitName } from "../../store/project/names.ts";
import {
  baseOf,
  clearRaster,
  reclassesOf,
  setReclassesOf,
  writeRasterColors,
} from "../../store/raster/raster_details.ts";
import { openRaster, RASTER_NOTES, type RasterMap } from "../../store/raster/raster_map.ts";
import { RasterWriter } from "../../store/raster/raster_writer.ts";
import type { Store } from "../../store/store.ts";
import { addCrs, addMembers, draftFor, type Members, textOf } from "./archive.ts";

/** A map that holds no cells of its own is given them, so that its pack is whole. */
export async function rasterMembers(map: RasterMap, { store, work }: IoContext): Promise<Members> {
  const { name } = map.item, { draft, copy } = draftFor(map.item, store);
  if (map.hasOwnCells) draft.copyFiles(map.item, copy);
  else {
    const writer = new RasterWriter(draft, copy.name, map.grid, map.type);
    const reader = map.reader(map.grid, { masked: false });
    await work.each(bandsOf(map.grid), (band) => writer.write(reader.read(band)));
    const notes = Object.fromEntries(RASTER_NOTES.map((note) => [note, map.note(note)]));
    writer.finish({ labels: map.labels(), history: map.history(), notes });
    writeRasterColors(draft, copy, map.storedColors());
  }
  const members: Members = new Map();
  for (const folder of KIND_FOLDERS.raster) {
    addMembers(members, `${name}/${folder}`, draft.path(copy.mapset, `${folder}/${copy.name}`));
  }
  members.delete(`${name}/cell_misc/reclassed_to`);
  addCrs(members, `${name}/`, store);
  return members;
}

/** The packed map, and then the tiles that come with a virtual one. */
export function packedRasters(members: Members, input: string): string[] {
  const names = [...members.keys()].flatMap((name) => /^([^/]+)\/cellhd$/.exec(name)?.[1] ?? []);
  if (names.length) return names;
  const isVector = members.keys().some((name) => name.endsWith("/coor"));
  throw new SwardError(`"${input}" holds no raster map.${isVector ? " Use v.unpack." : ""}`);
}

/** Gives the new maps' names. */
export function unpackRasters(
  members: Members,
  [main, ...tiles]: readonly string[],
  output: string,
  store: Store,
): string[] {
  const items = [output, ...tiles].map((name) => store.checkOutput("raster", name));
  items.forEach((item, index) => stage(members, index ? item.name : main, item, store));
  const [item] = items, list = textOf(members, `${main}/cell_misc/vrt`);
  if (list) {
    const here = list.replace(/^.+$/gm, (line) => {
      const { name } = splitName(line);
      return tiles.includes(name) ? fullName({ name, mapset: item.mapset }) : line;
    });
    store.transaction.write(`cell_misc/${item.name}/vrt`, here);
  }
  // This refuses a map that is damaged, or whose base or tiles are not here.
  const map = openRaster(store, fullName(item));
  map.view(map.grid, { masked: false });
  const base = baseOf(store, item);
  if (base) setReclassesOf(store, base, [...reclassesOf(store, base), item]);
  return items.map(({ name }) => name);
}

function stage(members: Members, packed: string, item: Item, store: Store): void {
  clearRaster(store, item);
  writeRasterColors(store, item, undefined);
  for (const [name, path] of members) {
    const [map, folder, ...rest] = name.split("/");
    if (map !== packed || !KIND_FOLDERS.raster.includes(folder)) continue;
    if (rest.length !== Number(folder === "cell_misc") || rest[0] === "reclassed_to") continue;
    store.transaction.copy(path, [folder, item.name, ...rest].join("/"), true);
  }
}

// What a listing says of an item of any kind.
import { SwardError } from "../../base/errors.ts";
import { isLatLong, type Region } from "../../grid/region.ts";
import { RasterMap } from "../raster/raster_map.ts";
import type { Store } from "../store.ts";
import { VectorMap } from "../vector/vector_map.ts";
import { VolumeMap } from "../volume/volume_map.ts";
import { parseKeyFile } from "./key_file.ts";
import type { Item } from "./names.ts";

type Extent = Pick<Region, "north" | "south" | "east" | "west">;

/** Undefined for a kind that has no titles. */
export function titleOf(store: Store, { kind, name, mapset }: Item): string | undefined {
  if (kind === "raster") {
    return store.readText(mapset, `cats/${name}`)?.split("\n")[1]?.trim() ?? "";
  }
  if (kind !== "vector") return undefined;
  return parseKeyFile(store.readText(mapset, `vector/${name}/head`) ?? "").get("MAP NAME") ?? "";
}

/** True too for an item that has no extent, or whose extent cannot be read. */
export function meetsRegion(store: Store, item: Item, region: Region): boolean {
  const extent = extentOf(store, item);
  if (!extent) return true;
  const turns = isLatLong(region) ? [0, -360, 360] : [0];
  return extent.north > region.south && extent.south < region.north &&
    turns.some((turn) => extent.east + turn > region.west && extent.west + turn < region.east);
}

function extentOf(store: Store, item: Item): Extent | undefined {
  try {
    if (item.kind === "raster") return new RasterMap(store, item).grid;
    if (item.kind === "raster_3d") return new VolumeMap(store, item).grid;
    return item.kind === "vector" ? new VectorMap(store, item).box() : undefined;
  } catch (error) {
    if (error instanceof SwardError) return undefined;
    throw error;
  } finally {
    // A mapset can hold more maps than a process can have files open.
    store.files.close();
  }
}

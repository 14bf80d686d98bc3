import type { Store } from "../store.ts";
import { type Item, splitName } from "./names.ts";

/** The raster that is the 2D mask, if it exists. */
export function maskItem(store: Store): Item {
  const { name, mapset = store.mapset.name } = splitName(store.settings.maskName ?? "MASK");
  return { kind: "raster", name, mapset };
}

/** The active 2D mask. Where it is 0 or null, every raster reads as null. */
export function findMask(store: Store): Item | undefined {
  if (store.settings.maskName === null) return undefined;
  const item = maskItem(store);
  return store.has(item) ? item : undefined;
}

export const VOLUME_MASK_NAME = "RASTER3D_MASK";

/** The 3D mask. Where it is null, commands that ask for it read null. */
export function findVolumeMask(store: Store): Item | undefined {
  const item: Item = { kind: "raster_3d", name: VOLUME_MASK_NAME, mapset: store.mapset.name };
  return store.has(item) ? item : undefined;
}

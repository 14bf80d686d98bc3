// A batch's task has a tile as its region. WIND can hold neither all the digits of that tile's
// bounds nor the region that it was cut from, so both are kept beside it.
import { readTextIfPresent } from "../../base/files.ts";
import type { Region } from "../../grid/region.ts";
import type { StateFolder } from "../commit/state_folder.ts";
import { asStored, formatRegion } from "./region_file.ts";

export function markTile(state: StateFolder, tile: Region): void {
  state.whileWriting(() => Deno.writeTextFileSync(`${state.path}/tile`, JSON.stringify(tile)));
}

/** The mapset's tile, if that is what this region was stored from; otherwise the region. */
export function asTileIfMarked(state: StateFolder, region: Region): Region {
  const text = readTextIfPresent(`${state.path}/tile`);
  if (!text) return region;
  const tile: Region = JSON.parse(text);
  return formatRegion(asStored(tile)) === formatRegion(region) ? tile : region;
}

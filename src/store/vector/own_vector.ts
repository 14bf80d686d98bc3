// Changes in place to a vector of the current mapset.
import { SwardError } from "../../base/errors.ts";
import type { Store } from "../store.ts";
import { type EditableTable, editTable } from "../table/edit_table.ts";
import type { TableLink } from "./links.ts";
import { VectorMap } from "./vector_map.ts";
import { writeLinks, writeVectorHistory } from "./vector_writer.ts";

export function openOwnVector(store: Store, name: string): VectorMap {
  const map = new VectorMap(store, store.requireOwn("vector", name)), link = map.outsideLink;
  if (!link) return map;
  throw new SwardError(
    `"${map.item.name}" is a link to "${link.source}", which is never changed. Import that with v.in.ogr.`,
  );
}

/** Opens a layer's table for change, and adds the running command to the map's history. */
export function editAttributes(store: Store, map: VectorMap, layer: string): EditableTable {
  const table = editTable(store, map.addressOf(map.link(map.layerNumber(layer))));
  addToHistory(store, map);
  return table;
}

/** Gives a layer another link, or none. */
export function relink(store: Store, map: VectorMap, layer: number, link?: TableLink): void {
  const links = map.links();
  const at = links.findIndex((it) => it.layer === layer);
  links.splice(at < 0 ? links.length : at, 1, ...link ? [link] : []);
  writeLinks(store, map.item, links);
  addToHistory(store, map);
}

/** The history is read only now, when other edits of the table have had their turn. */
function addToHistory(store: Store, { item }: VectorMap): void {
  writeVectorHistory(store, item, store.readText(item.mapset, `vector/${item.name}/hist`) ?? "");
}

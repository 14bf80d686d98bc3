// A vector under another name. Its files go as they are, and its tables go into SQLite.
import { SwardError } from "../../base/errors.ts";
import type { Item } from "../project/names.ts";
import type { Store } from "../store.ts";
import { hasTable, isWritable, locateTable, openTable } from "../table/open_table.ts";
import { copyTable } from "../table/table_copy.ts";
import { parseLinks, type TableLink } from "./links.ts";
import { defaultLink, removeVector, writeLinks } from "./vector_writer.ts";

export function copyVector(store: Store, from: Item, to: Item): void {
  transfer(store, from, to, false);
}

/** Tables outside the mapset stay where they are, and stay linked. */
export function renameVector(store: Store, from: Item, to: Item): void {
  transfer(store, from, to, true);
  removeVector(store, from, [to.name]);
}

function transfer(store: Store, from: Item, to: Item, isMove: boolean): void {
  removeVector(store, to);
  store.copyFiles(from, to, isMove);
  const dbln = store.readText(to.mapset, `vector/${to.name}/dbln`) ?? "";
  const links = parseLinks(dbln, `vector map "${from.name}"`);
  const copies = links.map((link): TableLink => {
    const source = locateTable(store, link, from);
    if (isMove && !(isWritable(store, source) && hasTable(store, source))) return link;
    const table = links.length > 1 ? `${to.name}_${link.layer}` : to.name;
    const copy = { ...defaultLink(to.name, link.layer, link.key), name: link.name, table };
    const target = locateTable(store, copy, to);
    const isInPlace = source.path === target.path &&
      link.table.toLowerCase() === table.toLowerCase();
    if (isMove && isInPlace) return link;
    if (hasTable(store, target)) {
      throw new SwardError(
        `A table "${table}" exists and is not only "${to.name}"'s. Choose another name.`,
      );
    }
    copyTable(store, openTable(store, source), target);
    return copy;
  });
  writeLinks(store, to, copies);
}

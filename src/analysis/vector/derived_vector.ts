// A new vector made from the features of another, whose title, history and tables it takes.
import { SwardError } from "../../base/errors.ts";
import { categoriesOfLayer, type Features } from "../../geometry/features.ts";
import { fullName } from "../../store/project/names.ts";
import type { Store } from "../../store/store.ts";
import { locateTable } from "../../store/table/open_table.ts";
import { copyTable } from "../../store/table/table_copy.ts";
import type { TableLink } from "../../store/vector/links.ts";
import type { VectorMap } from "../../store/vector/vector_map.ts";
import { defaultLink, VectorWriter } from "../../store/vector/vector_writer.ts";

/** Whole tables, only the rows that `users` refer to, no tables, or one layer's whole table. */
export type TableCopy = "whole" | "used" | "none" | { readonly layer: number };

/** Refuses an output that would replace the map that it is made from. */
export function checkApart(store: Store, source: VectorMap, name: string): void {
  if (fullName(store.checkOutput("vector", name)) === fullName(source.item)) {
    throw new SwardError(`"${source.item.name}" is the input. Give the output another name.`);
  }
}

export function writeDerived(
  store: Store,
  source: VectorMap,
  name: string,
  features: Features,
  tables: TableCopy,
  users: Features = features,
): void {
  checkApart(store, source, name);
  const writer = new VectorWriter(store, name);
  const { item } = writer;
  const links = (tables === "none" ? [] : source.links())
    .filter(({ layer }) => typeof tables === "string" || layer === tables.layer);
  const copies = links.map((link) => ({
    link,
    used: tables === "used" ? categoriesOfLayer(users, link.layer) : undefined,
  })).filter(({ used }) => used?.size !== 0);
  for (const { link, used } of copies) {
    // The names are those that GRASS gives.
    const layerName = link.name ?? link.table;
    const suffix = !used && /^\w+$/.test(layerName) ? layerName : link.layer;
    const table = copies.length > 1 ? `${item.name}_${suffix}` : item.name;
    const copy: TableLink = {
      ...defaultLink(item.name, link.layer, link.key),
      name: used ? table : layerName,
      table,
    };
    writer.addLink(copy);
    copyTable(store, source.table(link.layer), locateTable(store, copy, item), used);
  }
  writer.finish(features, { head: source.head(), history: source.history() });
}

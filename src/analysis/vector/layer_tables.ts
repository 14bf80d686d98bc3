// Tables of a new vector map that has several.
import type { Store } from "../../store/store.ts";
import { createTable, type EditableTable, type NewColumn } from "../../store/table/edit_table.ts";
import { locateTable, type TableAddress } from "../../store/table/open_table.ts";
import type { Table } from "../../store/table/table.ts";
import { copyTable } from "../../store/table/table_copy.ts";
import { defaultLink, type VectorWriter } from "../../store/vector/vector_writer.ts";

export interface LayerLink {
  readonly layer: number;
  readonly key: string;
  /** The layer's name. */
  readonly name?: string;
}

export class LayerTables {
  /** With several layers each table is `MAP_LAYER`, as in GRASS, and otherwise `MAP`. */
  constructor(
    private readonly store: Store,
    private readonly writer: VectorWriter,
    private readonly layerCount: number,
  ) {}

  add(columns: readonly NewColumn[], place: LayerLink): EditableTable {
    return createTable(this.store, this.#link(place), columns);
  }

  /** With `categories`, only their rows. */
  copy(table: Table, place: Omit<LayerLink, "key">, categories?: ReadonlySet<number>): void {
    copyTable(this.store, table, this.#link({ ...place, key: table.key }), categories);
  }

  #link({ layer, key, name }: LayerLink): TableAddress {
    const { store, writer, writer: { item } } = this;
    const table = this.layerCount > 1 ? `${item.name}_${layer}` : item.name;
    const link = { ...defaultLink(item.name, layer, key), name: name ?? table, table };
    writer.addLink(link);
    return locateTable(store, link, item);
  }
}

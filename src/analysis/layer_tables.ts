// Tables of a new vector map that has several.
import type { Store } from "../store/store.ts";
import { createTable, type EditableTable, type NewColumn } from "../store/table/edit_table.ts";
import { locateTable } from "../store/table/open_table.ts";
import { quoteName } from "../store/table/sql.ts";
import type { Table } from "../store/table/table.ts";
import { defaultLink, type VectorWriter } from "../store/vector/vector_writer.ts";

export interface TablePlace {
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

  add(columns: readonly NewColumn[], { layer, key, name }: TablePlace): EditableTable {
    const { store, writer, writer: { item } } = this;
    const table = this.layerCount > 1 ? `${item.name}_${layer}` : item.name;
    const link = { ...defaultLink(item.name, layer, key), name: name ?? table, table };
    writer.addLink(link);
    return createTable(store, locateTable(store, link, item), columns);
  }

  /** With `categories`, only their rows. */
  copy(table: Table, place: Omit<TablePlace, "key">, categories?: ReadonlySet<unknown>): void {
    const columns = table.columns(), { key } = table;
    const keyAt = columns.findIndex(({ name }) => name === key);
    const rows = table.select(columns.map(({ name }) => quoteName(name)));
    this.add(columns.map(typedColumn), { ...place, key })
      .insert(rows.filter((row) => categories?.has(row[keyAt]) ?? true));
  }
}

/** SQLite allows a column with no type, which GRASS reads as text. */
export function typedColumn({ name, declared }: NewColumn): NewColumn {
  return { name, declared: declared || "text" };
}

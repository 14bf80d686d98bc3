import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { parseColumns } from "../../src/formats/ascii_vector/point_columns.ts";
import { categoriesOfLayer } from "../../src/geometry/features.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { addColumn, addMissingRows, checkKey, indexKey } from "../../src/store/table/columns.ts";
import { createTable, editTable, type NewColumn } from "../../src/store/table/edit_table.ts";
import { hasTable } from "../../src/store/table/open_table.ts";
import { openOwnVector, relink } from "../../src/store/vector/own_vector.ts";
import { defaultLink } from "../../src/store/vector/vector_writer.ts";
import { ownLayer } from "../_shared/table_options.ts";

export default defineCommand({
  name: "v.db.addtable",
  summary: "Gives a layer of a vector a table, with a row for each category.",
  keywords: ["vector", "attribute table", "database", "create"],
  notes: ["If a table of that name exists, it is linked, and gets the rows and columns it lacks."],
  options: {
    map: ownLayer.map,
    table: { summary: "Name of the table; the map's, with _LAYER after it beyond layer 1" },
    layer: { summary: "Layer number", type: "integer", range: [1, 2147483647], default: 1 },
    key: { summary: "Column for the categories", default: "cat" },
    columns: {
      summary: "Names and SQL types of other columns, as in: depth double precision, kind text",
      multiple: true,
    },
  },
  examples: [{
    summary: "A table with one column beside the key",
    line: `v.db.addtable wells columns="depth double precision"`,
  }],

  run({ options }, { store, log }) {
    const { layer, key } = options;
    const map = openOwnVector(store, options.map);
    const linked = map.findLink(layer);
    if (linked) {
      throw new SwardError(
        `Layer ${layer} of "${map.item.name}" already has the table "${linked.table}". ` +
          "v.db.addcolumn adds columns to it.",
      );
    }
    const usual = defaultLink(map.item.name, layer, key);
    const name = options.table ?? usual.table;
    const link = { ...usual, name, table: name };
    const address = map.addressOf(link);
    const columns: NewColumn[] = options.columns ? parseColumns(options.columns.join(",")) : [];
    const isKey = (column: { name: string }): boolean =>
      column.name.toLowerCase() === key.toLowerCase();
    if (!columns.some(isKey)) columns.unshift({ name: key, declared: "integer" });
    const isNew = !hasTable(store, address);
    const table = isNew ? createTable(store, address, columns) : editTable(store, address);
    checkKey(table);
    if (!isNew) {
      log.warn(`The table "${table.name}" exists, and is now the map's.`);
      for (const column of columns) if (!table.findColumn(column.name)) addColumn(table, column);
      indexKey(table);
    }
    const categories = categoriesOfLayer(map.features(), layer);
    const rows = addMissingRows(table, categories);
    if (categories.size === 0) {
      log.warn(
        `No feature has a category in layer ${layer}. v.category option=add gives them one.`,
      );
    } else log.detail(`Added ${counted(rows, "row")}.`);
    relink(store, map, layer, link);
    return { table: table.name, rows };
  },
});

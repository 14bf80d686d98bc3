import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { joinTable } from "../../src/store/table/join.ts";
import { openTable } from "../../src/store/table/open_table.ts";
import { editAttributes, openOwnVector } from "../../src/store/vector/own_vector.ts";
import { ownLayer } from "../_shared/table_options.ts";

export default defineCommand({
  name: "v.db.join",
  summary: "Copies columns from another table into a vector's table, where two columns match.",
  keywords: ["vector", "attribute table", "database", "join"],
  notes: [
    "The other table is in the same database. A column that both have is overwritten, but for the " +
    "map's key. A row with no match gets NULL, and one with several gets the first.",
  ],
  options: {
    ...ownLayer,
    column: { summary: "Column of the map to match", required: true, columnOf: "map" },
    other_table: { summary: "Table to copy from", required: true },
    other_column: { summary: "Column of that table to match", required: true },
    subset_columns: { summary: "Columns to copy; all if not given", multiple: true },
  },
  examples: [{
    summary: "Speed limits by kind of road",
    line: "v.db.join my_roads column=label other_table=limits other_column=kind",
  }],

  run({ options }, { store, log }) {
    const map = openOwnVector(store, options.map);
    const address = map.addressOf(map.link(map.layerNumber(options.layer)));
    const other = openTable(store, { ...address, table: options.other_table });
    const table = editAttributes(store, map, options.layer);
    if (other.name === table.name) throw new SwardError("other_table= is the map's own table.");
    const column = table.column(options.column).name;
    const columns = (options.subset_columns?.map((name) => other.column(name)) ?? other.columns())
      .filter(({ name }) => ![table.key, column].includes(table.findColumn(name)?.name ?? ""));
    if (columns.length === 0) throw new SwardError(`Table "${other.name}" has no column to copy.`);
    for (const { name } of columns) {
      if (table.findColumn(name)) log.warn(`Column "${name}" exists, and is overwritten.`);
    }
    const otherColumn = other.column(options.other_column);
    const unmatched = joinTable(table, column, other, otherColumn, columns);
    if (unmatched) log.warn(`Found no match for ${counted(unmatched, "row")}.`);
    return { columns: columns.map(({ name }) => name), unmatched };
  },
});

import { parseColumns } from "../../src/formats/ascii_vector/point_columns.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { addColumn } from "../../src/store/table/columns.ts";
import { editAttributes, openOwnVector } from "../../src/store/vector/own_vector.ts";
import { ownLayer } from "../_shared/table_options.ts";

export default defineCommand({
  name: "v.db.addcolumn",
  summary: "Adds columns to a vector's table.",
  keywords: ["vector", "attribute table", "database", "column"],
  notes: ["A column that the table already has is left as it is, with a warning."],
  options: {
    ...ownLayer,
    columns: {
      summary: "Names and SQL types, as in: depth double precision, kind varchar(20)",
      required: true,
      multiple: true,
    },
  },
  examples: [{
    summary: "A number and a text",
    line: `v.db.addcolumn my_roads columns="speed integer, surface varchar(20)"`,
  }],

  run({ options }, { store, log }) {
    const table = editAttributes(store, openOwnVector(store, options.map), options.layer);
    const added: string[] = [];
    for (const column of parseColumns(options.columns.join(","))) {
      if (table.findColumn(column.name)) {
        log.warn(`Table "${table.name}" already has a column "${column.name}", which is kept.`);
      } else {
        addColumn(table, column);
        added.push(column.name);
      }
    }
    return { added };
  },
});

import { suggest } from "../../src/base/suggest.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { dropColumn } from "../../src/store/table/columns.ts";
import { editAttributes, openOwnVector } from "../../src/store/vector/own_vector.ts";
import { ownLayer } from "../_shared/table_options.ts";

export default defineCommand({
  name: "v.db.dropcolumn",
  summary: "Removes columns from a vector's table.",
  keywords: ["vector", "attribute table", "database", "column"],
  options: {
    ...ownLayer,
    columns: { summary: "Columns to remove", required: true, multiple: true, columnOf: "map" },
  },
  examples: [{ summary: "Two columns", line: "v.db.dropcolumn my_roads columns=speed,surface" }],

  run({ options }, { store, log }) {
    const table = editAttributes(store, openOwnVector(store, options.map), options.layer);
    const dropped: string[] = [];
    for (const name of options.columns.map((name) => name.trim())) {
      if (table.findColumn(name)) {
        dropColumn(table, name);
        dropped.push(name);
      } else {
        const hint = suggest(name, table.columns().map((column) => column.name));
        log.warn(`Table "${table.name}" has no column "${name}".${hint}`);
      }
    }
    return { dropped };
  },
});

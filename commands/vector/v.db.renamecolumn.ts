import { defineCommand } from "../../src/interface/command.ts";
import { renameColumn } from "../../src/store/table/columns.ts";
import { editAttributes, openOwnVector } from "../../src/store/vector/own_vector.ts";
import { ownLayer } from "../_shared/table_options.ts";

export default defineCommand({
  name: "v.db.renamecolumn",
  summary: "Renames a column of a vector's table.",
  keywords: ["vector", "attribute table", "database", "column", "rename"],
  notes: [
    "As in GRASS, the column becomes the last one. It keeps its place if it has an index, or if " +
    "the table has constraints.",
  ],
  options: {
    ...ownLayer,
    column: { summary: "Old and new name", required: true, tuple: ["old", "new"], columnOf: "map" },
  },
  examples: [{ summary: "A better name", line: "v.db.renamecolumn my_roads column=label,kind" }],

  run({ options }, { store }) {
    const table = editAttributes(store, openOwnVector(store, options.map), options.layer);
    const [from, to] = options.column.map((name) => name.trim());
    renameColumn(table, from, to);
  },
});

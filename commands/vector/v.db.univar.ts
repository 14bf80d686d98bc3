import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";
import {
  COLUMN_NOTES,
  columnFlags,
  columnLines,
  columnOptions,
  columnStatistics,
} from "../_shared/column_univariate.ts";

export default defineCommand({
  name: "v.db.univar",
  summary: "Prints statistics of a column in a vector's table.",
  keywords: ["vector", "statistics", "attribute table"],
  notes: COLUMN_NOTES,
  options: {
    map: standard.vectorInput,
    layer: { ...standard.layer, layerOf: "map" },
    column: { summary: "Column of numbers", required: true, columnOf: "map" },
    ...columnOptions,
  },
  flags: columnFlags,
  examples: [{ summary: "The spread of a column", line: "v.db.univar -e map=fields column=cat" }],

  run(args, context) {
    const map = openVector(context.store, args.options.map);
    return columnStatistics(map.table(map.layerNumber(args.options.layer)), args, context);
  },

  print: columnLines,
  json: (statistics) => ({ statistics }),
});

import { defineCommand } from "../../src/interface/command.ts";
import { excludes } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import {
  type ColumnReport,
  columnReport,
  typedNames,
} from "../../src/reports/table/column_report.ts";
import {
  attributeFacts,
  countAssignments,
  detailAssignments,
  extentAssignments,
  historyRecords,
  type VectorInfo,
  vectorInfo,
  vectorPage,
} from "../../src/reports/vector/vector_info.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";

export default defineCommand({
  name: "v.info",
  summary: "Describes a vector map: its features, extent, columns and history.",
  keywords: ["vector", "metadata", "topology", "extent", "history", "attribute columns"],
  notes: [
    "A map with old or missing topology is described too. format=shell with no flag is the same " +
    "as -egt.",
  ],
  options: {
    map: standard.vectorInput,
    layer: { ...standard.layer, summary: "Layer for -c, by number or name", layerOf: "map" },
    format: standard.format,
  },
  flags: {
    h: "Print only the history",
    c: "Print only the types and names of the layer's columns",
    g: "Print the extent as name=value",
    e: "Print the title, table and other details as name=value",
    t: "Print the counts of features as name=value",
  },
  rules: [excludes("-h", "-c", "-g", "-e", "-t"), excludes("-c", "-g", "-e", "-t")],
  examples: [
    { summary: "All that is known", line: "v.info fields" },
    { summary: "The columns", line: "v.info -c roads" },
  ],

  run({ options, flags }, { store }): VectorInfo & { columns?: ColumnReport[]; history?: string } {
    const map = openVector(store, options.map);
    const table = flags.c ? map.table(map.layerNumber(options.layer)) : undefined;
    return {
      ...vectorInfo(store, map),
      ...table && { columns: table.columns().map(columnReport) },
      ...flags.h && { history: map.history() },
    };
  },

  print(info, { options, flags: { g, e, t } }) {
    if (info.columns) return typedNames(info.columns);
    if (info.history !== undefined) return info.history ? [info.history.replace(/\n$/, "")] : [];
    const isBare = !(g || e || t);
    if (isBare && options.format !== "shell") return vectorPage(info);
    return [
      ...e || isBare ? detailAssignments(info, options.format === "shell") : [],
      ...g || isBare ? extentAssignments(info) : [],
      ...t || isBare ? countAssignments(info) : [],
    ];
  },

  json: ({ columns, history, ...info }) =>
    columns
      ? { columns }
      : history !== undefined
      ? { history, records: historyRecords(history) }
      : { ...info, ...attributeFacts(info), ...info.map3d && { volumes: 0, holes: 0 } },
});

import { SwardError } from "../../src/base/errors.ts";
import { parseInteger } from "../../src/base/numbers.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, oneRequired } from "../../src/interface/rules.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import {
  type ColumnReport,
  columnReport,
  typedNames,
} from "../../src/reports/table/column_report.ts";
import { type LinkReport, linkReports } from "../../src/reports/vector/vector_info.ts";
import { checkKey, indexKey, needsIndex } from "../../src/store/table/columns.ts";
import { editTable } from "../../src/store/table/edit_table.ts";
import { isWritable, openTable } from "../../src/store/table/open_table.ts";
import { openOwnVector, relink } from "../../src/store/vector/own_vector.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";
import {
  connectionFrom,
  databaseOptions,
  ownLayer,
  plainOrJson,
} from "../_shared/table_options.ts";

export default defineCommand({
  name: "v.db.connect",
  summary: "Prints, sets or removes the links between a vector's layers and their tables.",
  keywords: ["vector", "attribute table", "database", "layer", "link"],
  notes: ["A linked table of the mapset is removed with the last map that links it."],
  options: {
    map: standard.vectorInput,
    ...databaseOptions,
    table: { summary: "Table to link" },
    key: { summary: "Integer column that holds the categories", default: "cat" },
    layer: { ...ownLayer.layer, summary: "Layer, by number or name; NUMBER/NAME names a new link" },
    separator: { ...standard.separator, default: "pipe" },
    format: plainOrJson,
  },
  flags: {
    p: "Print the links",
    g: "Print the links for a script",
    c: "Print the types and names of the layer's columns",
    o: "Replace the link that the layer has",
    d: "Remove the layer's link, and keep the table",
  },
  rules: [oneRequired("table", "-p", "-g", "-c", "-d"), exclusive("-p", "-g", "-c", "-d")],
  examples: [
    { summary: "Where a map's attributes are", line: "v.db.connect -p roads" },
    { summary: "A table for layer 2", line: "v.db.connect my_roads table=traffic key=id layer=2" },
  ],

  run({ options, flags }, context): { links?: LinkReport[]; columns?: ColumnReport[] } {
    const { store, log } = context;
    if (flags.p || flags.g || flags.c) {
      const map = openVector(store, options.map);
      if (flags.c) {
        return { columns: map.table(map.layerNumber(options.layer)).columns().map(columnReport) };
      }
      if (map.links().length === 0) log.info(`"${options.map}" has no table.`);
      return { links: linkReports(map) };
    }
    const map = openOwnVector(store, options.map);
    const [, number, name] = /^(\d+)\/(.+)/.exec(options.layer) ?? [];
    const layer = map.layerNumber(number ?? options.layer);
    if (flags.d) {
      relink(store, map, map.link(layer).layer);
      return {};
    }
    if (layer < 1) throw new SwardError("A link needs one layer, not layer=-1.");
    const old = map.findLink(layer);
    if (old && !flags.o && !context.overwrite) {
      throw new SwardError(
        `Layer ${layer} is linked to "${old.table}". Use -o to replace the link.`,
      );
    }
    const table = options.table!;
    const link = {
      layer,
      name: name ?? (parseInteger(options.layer) ? table : options.layer),
      table,
      key: options.key,
      ...connectionFrom(options, context),
    };
    const address = map.addressOf(link);
    const stored = openTable(store, address);
    checkKey(stored);
    if (link.driver === "sqlite" && isWritable(store, address) && needsIndex(stored)) {
      indexKey(editTable(store, address));
    }
    relink(store, map, layer, link);
    return {};
  },

  print({ links = [], columns }, { options, flags }) {
    if (columns) return typedNames(columns);
    const lines = links.map(({ layer, layer_name, table, key, database, driver }) => {
      const label = `${layer}/${layer_name}`;
      return flags.g
        ? [label, table, key, database, driver].join(separatorText(options.separator))
        : `layer <${label}> table <${table}> in database <${database}> through driver ` +
          `<${driver}> with key <${key}>`;
    });
    return flags.p && links.length
      ? [`Vector map <${options.map}> is connected by:`, ...lines]
      : lines;
  },

  json: ({ links, columns }) => links ?? columns ?? {},
});

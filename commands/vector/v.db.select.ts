import { extentOfCategories } from "../../src/analysis/vector/category_extent.ts";
import { SwardError } from "../../src/base/errors.ts";
import { formatFixed } from "../../src/base/numbers.ts";
import { FormulaGuard } from "../../src/formats/delimited/formula_guard.ts";
import { categoriesOfLayer } from "../../src/geometry/features.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes } from "../../src/interface/rules.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import { noRecords, type Records } from "../../src/reports/table/row_report.ts";
import { selectFrom } from "../../src/store/table/query.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";
import { deliverRows, ownLayer, rowOptions, rowSink } from "../_shared/table_options.ts";

type Extent = Readonly<Record<"n" | "s" | "w" | "e", number> & { t?: number; b?: number }>;

export default defineCommand({
  name: "v.db.select",
  summary: "Prints the rows of a vector's table.",
  keywords: ["vector", "attribute table", "database", "SQL", "export", "CSV", "JSON"],
  notes: ["columns= takes SQL expressions too, and where= may end in ORDER BY or LIMIT."],
  options: {
    map: standard.vectorInput,
    layer: ownLayer.layer,
    columns: { summary: "Columns to print; all if not given", multiple: true, columnOf: "map" },
    where: standard.where,
    group: { summary: "Columns to group the rows by, as in SQL's GROUP BY", columnOf: "map" },
    format: {
      summary: "Form of the output",
      values: {
        plain: "a line for each row",
        csv: "the same, with text in quotes",
        json: "the columns' types and a list of records",
        vertical: "a line for each value",
      },
      default: "plain",
    },
    separator: {
      summary: "Between fields; pipe, or comma for CSV, if not given",
      aliases: ["fs"],
      areAliasesOld: true,
    },
    ...rowOptions,
    file: standard.fileOutput,
  },
  flags: {
    r: "Print the extent of the features whose rows are chosen",
    c: "Leave out the names of the columns",
    e: "Write line ends, tabs and backslashes as escapes",
    f: "Leave out rows that no feature refers to",
  },
  rules: [excludes("-r", "group")],
  printsTo: "file",
  examples: [
    { summary: "Some rows", line: `v.db.select roads where="cat < 3"` },
    { summary: "For a spreadsheet", line: "v.db.select fields format=csv file=fields.csv" },
    { summary: "Rows counted", line: `v.db.select fields columns="label,count(*)" group=label` },
  ],

  async run({ options, flags }, context): Promise<Records & { extent?: Extent }> {
    const { format, where, vertical_separator: between } = options;
    if (format === "json" && (flags.c || options.separator || options.null_value || between)) {
      throw new SwardError("format=json cannot be used with -c, null_value= or a separator.");
    }
    const map = openVector(context.store, options.map);
    const layer = map.layerNumber(options.layer);
    const table = map.table(layer);
    if (flags.r) {
      const keys = selectFrom(table, { columns: [table.key], where }).rows().map(([key]) => key);
      const chosen = new Set(keys.filter((key) => key !== null).map(Number));
      const box = extentOfCategories(map, layer, chosen);
      if (!box) throw new SwardError("No feature was chosen, so there is no extent.");
      const heights = map.features().z && { t: box.top, b: box.bottom };
      const extent = { n: box.north, s: box.south, w: box.west, e: box.east, ...heights };
      return { ...noRecords({ columns: [] }), extent };
    }
    const categories = flags.f ? categoriesOfLayer(map.features(), layer) : undefined;
    const query = selectFrom(table, { ...options, categories });
    const layout = {
      format,
      separator: separatorOf(options),
      recordSeparator: between && separatorText(between),
      nullText: options.null_value ?? "",
      withNames: !flags.c,
      withEscapes: flags.e,
      guard: format === "csv" ? FormulaGuard.of(context) : new FormulaGuard(),
    };
    const rows = await deliverRows(query, layout, rowSink(options.file, format, context), context);
    layout.guard.report(context.log);
    return rows;
  },

  print({ extent }, { options, flags }) {
    if (!extent) return [];
    const sides = Object.keys(extent);
    const values = Object.values(extent).map((value) => formatFixed(value, 6));
    if (options.format !== "csv") return sides.map((side, i) => `${side}=${values[i]}`);
    return [...flags.c ? [] : [sides], values].map((line) => line.join(separatorOf(options)));
  },

  json: ({ extent, ...records }) => extent ? { extent } : records,
});

function separatorOf({ separator, format }: { separator?: string; format: string }): string {
  return separatorText(separator ?? (format === "csv" ? "comma" : "pipe"));
}

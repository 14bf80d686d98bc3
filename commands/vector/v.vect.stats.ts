import { numbersByCategory } from "../../src/analysis/vector/column_values.ts";
import { POINT_METHODS, PointTally } from "../../src/analysis/vector/selection/point_statistics.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { categoryFilter } from "../../src/engine/attribute_lookup.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { collective, oneRequired, requires } from "../../src/interface/rules.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import { quickGeneral } from "../../src/reports/raster/fields.ts";
import { addColumn, setByCategory } from "../../src/store/table/columns.ts";
import type { EditableTable } from "../../src/store/table/edit_table.ts";
import { editAttributes, openOwnVector } from "../../src/store/vector/own_vector.ts";
import { openVector, type VectorMap } from "../../src/store/vector/vector_map.ts";
import { plainOrJson } from "../_shared/table_options.ts";

export default defineCommand({
  name: "v.vect.stats",
  summary: "Counts the points in areas, and aggregates one of their columns.",
  keywords: ["vector", "attribute table", "zonal statistics", "points in polygons", "count"],
  notes: [
    "Areas that share a category are one. A point on a boundary counts for both sides. A point " +
    "whose value is NULL is counted, and left out of the aggregate.",
  ],
  options: {
    points: { ...standard.vectorInput, summary: "Vector of points" },
    areas: { ...standard.vectorInput, summary: "Vector of areas, whose table gets the results" },
    type: {
      summary: "Kinds of point",
      values: ["point", "centroid"],
      multiple: true,
      default: "point",
    },
    points_layer: { ...standard.layer, summary: "Layer of the points", layerOf: "points" },
    points_cats: { summary: "Only points of these categories" },
    points_where: { summary: "Only points that meet this SQL condition" },
    areas_layer: { ...standard.layer, summary: "Layer of the areas", layerOf: "areas" },
    areas_cats: { summary: "Only areas of these categories" },
    areas_where: { summary: "Only areas that meet this SQL condition" },
    method: { summary: "Aggregate", values: POINT_METHODS },
    points_column: {
      summary: "Column of numbers to aggregate",
      columnOf: "points",
      aliases: ["pcolumn"],
      areAliasesOld: true,
    },
    count_column: {
      summary: "Column for the count; it is added if it is missing",
      columnOf: "areas",
      aliases: ["ccolumn"],
      areAliasesOld: true,
    },
    stats_column: {
      summary: "Column for the aggregate, likewise",
      columnOf: "areas",
      aliases: ["scolumn"],
      areAliasesOld: true,
    },
    separator: { ...standard.separator, default: "pipe" },
    format: plainOrJson,
  },
  flags: { p: "Print the results, and change nothing" },
  rules: [
    collective("method", "points_column"),
    oneRequired("count_column", "stats_column", "-p"),
    requires("stats_column", "method"),
    requires("method", "stats_column", "-p"),
  ],
  examples: [{
    summary: "Sites in each field",
    line: "v.vect.stats -p points=archsites areas=fields",
  }],

  async run({ options, flags }, { store, log, work }) {
    const { method, count_column: countColumn, stats_column: statsColumn } = options;
    const points = openVector(store, options.points);
    const areas = (flags.p ? openVector : openOwnVector)(store, options.areas);
    const choiceIn = (map: VectorMap, side: "points" | "areas") => {
      const layer = map.layerNumber(options[`${side}_layer`]);
      const filter = { cats: options[`${side}_cats`], where: options[`${side}_where`] };
      return { layer, types: options.type, accepts: categoryFilter(map, layer, filter, log) };
    };
    if (countColumn && countColumn.toLowerCase() === statsColumn?.toLowerCase()) {
      throw new SwardError("count_column= and stats_column= must differ.");
    }
    if (flags.p && (countColumn || statsColumn)) log.warn("With -p, no column is set.");
    const choice = choiceIn(points, "points"),
      tally = new PointTally(areas, choiceIn(areas, "areas"));
    const numbers = method && numbersByCategory(points.table(choice.layer), options.points_column!);
    const valueOf = numbers &&
      ((category: number) => numbers.values[numbers.find(category)] ?? Number.NaN);
    await tally.add(points.batches(), choice, valueOf, work);
    const { counts, unlabelled, valueless } = tally, results = method && tally.results(method);
    if (counts.size === 0) log.warn(`"${options.areas}" has no area with a chosen category.`);
    if (unlabelled) {
      log.warn(
        `Skipped ${counted(unlabelled, "point")} with no category in layer ${choice.layer}.`,
      );
    }
    if (valueless) {
      log.warn(`The ${method} leaves out ${counted(valueless, "point")} with no value.`);
    }
    const rows = Array.from(counts.categories.toSorted(), (category) => {
      const zone = counts.find(category), count = counts.values[zone];
      return {
        category,
        count,
        value: results && (Number.isNaN(results[zone]) ? null : results[zone]),
      };
    });
    if (flags.p) return rows;

    const table = editAttributes(store, areas, options.areas_layer);
    const columns = [
      ...countColumn ? [numberColumn(table, countColumn, "INTEGER")] : [],
      ...statsColumn ? [numberColumn(table, statsColumn, "DOUBLE PRECISION")] : [],
    ];
    const set = setByCategory(
      table,
      columns,
      rows.values().map(({ category, count, value }) => [
        ...countColumn ? [count] : [],
        ...statsColumn ? [value ?? null] : [],
        category,
      ]),
    );
    if (set < rows.length) {
      log.warn(`The table has no row for ${counted(rows.length - set, "category", "categories")}.`);
    }
    return rows;
  },

  *print(rows, { options: { method, separator }, flags }) {
    if (!flags.p) return;
    const between = separatorText(separator);
    yield ["area_cat", "count", ...method ? [method] : []].join(between);
    for (const { category, count, value } of rows) {
      const aggregate = value === undefined
        ? []
        : [value === null ? "null" : quickGeneral(value, 15)];
      yield [category, count, ...aggregate].join(between);
    }
  },
});

function numberColumn(table: EditableTable, typed: string, declared: string): string {
  if (!table.findColumn(typed)) addColumn(table, { name: typed, declared });
  const { name, type, declared: has } = table.column(typed);
  if (type === "real" || (type === "integer" && declared === "INTEGER")) return name;
  throw new SwardError(`Column "${name}" is ${has}, and must be ${declared}.`);
}

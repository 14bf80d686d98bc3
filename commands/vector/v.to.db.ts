import {
  AREA_MEASURES,
  COURSE_MEASURES,
  measureAreas,
  measureCourses,
  measureFeatures,
  type Measures,
  NO_CATEGORY,
} from "../../src/analysis/vector/measures.ts";
import { queryLayer, sidesOf } from "../../src/analysis/vector/relations.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted, formatFixed, formatGeneral } from "../../src/base/numbers.ts";
import { isLatLong } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import type { Context } from "../../src/interface/context.ts";
import { requires } from "../../src/interface/rules.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import { ellipsoidOfCrs, metresPerUnit, readCrs } from "../../src/store/project/crs.ts";
import { addColumn, addMissingRows, setByCategory } from "../../src/store/table/columns.ts";
import type { EditableTable } from "../../src/store/table/edit_table.ts";
import type { SqlValue } from "../../src/store/table/table.ts";
import { editAttributes, openOwnVector } from "../../src/store/vector/own_vector.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";
import { ownLayer, plainOrJson } from "../_shared/table_options.ts";

/** Metres in each unit, or in the side of a square of that size. */
const UNITS = {
  miles: 1609.344,
  feet: 0.3048,
  meters: 1,
  kilometers: 1000,
  acres: Math.sqrt(4046.8564224),
  hectares: 100,
  radians: 1,
  degrees: 1,
} as const;

const PLACE = ["x", "y", "z"];
const FIELDS: Readonly<Record<string, readonly string[]>> = {
  cat: [],
  coor: PLACE,
  start: PLACE,
  end: PLACE,
  bbox: ["N", "S", "E", "W"],
  sides: ["left", "right"],
};

const DECLARED = { integer: "INTEGER", real: "DOUBLE PRECISION", text: "TEXT" } as const;
type ValueType = keyof typeof DECLARED;

type Row = { readonly category: number; readonly values: readonly SqlValue[] };

export default defineCommand({
  name: "v.to.db",
  summary: "Stores or prints the area, length, count, place or course of each category's features.",
  keywords: ["vector", "attribute table", "area", "length", "perimeter", "coordinates"],
  notes: [
    "A missing column is added; one that exists needs --overwrite, but for option=query. Sizes are " +
    "stored with six decimals. In print, category -1 stands for the features that have none.",
  ],
  options: {
    ...ownLayer,
    type: {
      summary: "Kinds of feature, for all but the measures of areas",
      values: ["point", "line", "boundary", "centroid"],
      multiple: true,
      default: "point,line,boundary,centroid",
    },
    option: {
      summary: "What to store",
      required: true,
      values: {
        cat: "a row for each category that has none",
        area: "size of the areas, without their holes",
        compact: "perimeter / (2 * sqrt(pi * area))",
        fd: "fractal dimension, 2 * log(perimeter) / log(area)",
        perimeter: "length around the areas and their holes",
        length: "length of the lines",
        count: "number of features",
        coor: "x, y and z of the point",
        start: "x, y and z of the line's start",
        end: "x, y and z of the line's end",
        sides:
          "categories in query_layer= of the areas left and right of the boundary; -1 for none",
        query: "query_column= over the rows that the features have in query_layer=",
        slope: "rise from the line's start to its end, over its level length",
        sinuous: "length of the line, over the distance between its ends",
        azimuth: "angle clockwise from north of the line's end, seen from its start; -1 if closed",
        bbox: "north, south, east and west of the areas",
      },
    },
    columns: { summary: "Columns to set", multiple: true, columnOf: "map" },
    units: {
      summary: "Unit of sizes or azimuths; meters or degrees if not given",
      values: ["miles", "feet", "meters", "kilometers", "acres", "hectares", "radians", "degrees"],
    },
    query_layer: { summary: "Layer that sides and query read, by number or name", default: "1" },
    query_column: { summary: "For query: a column, or an expression such as sum(cost)" },
    separator: { ...standard.separator, default: "pipe" },
    format: plainOrJson,
  },
  flags: { p: "Print, and change nothing", c: "Print the total area, length or count as well" },
  rules: [requires("-c", "-p")],
  unsupported: { flags: "s" },
  examples: [
    { summary: "Hectares of each field", line: "v.to.db -p fields option=area units=hectares" },
    { summary: "Coordinates as columns", line: "v.to.db wells option=coor columns=x,y" },
  ],

  run({ options, flags }, context) {
    const { store, log } = context, { option, units = "meters" } = options;
    if (["acres", "hectares"].includes(units) && ["length", "perimeter"].includes(option)) {
      throw new SwardError(`A ${option} cannot be in ${units}.`);
    }
    if (options.units && ["radians", "degrees"].includes(units) !== (option === "azimuth")) {
      throw new SwardError(`option=${option} cannot be in ${units}.`);
    }
    if (option === "query" && options.query_column === undefined) {
      throw new SwardError("option=query needs query_column=.");
    }
    if (option !== "query" && options.query_column !== undefined) {
      log.warn("query_column= has no effect without option=query.");
    }
    if (option !== "query" && option !== "sides" && options.query_layer !== "1") {
      log.warn("query_layer= has no effect without option=query or option=sides.");
    }
    const map = (flags.p ? openVector : openOwnVector)(store, options.map);
    const crs = readCrs(store);
    const survey = {
      layer: map.layerNumber(options.layer),
      types: options.type,
      ellipsoid: isLatLong(store.defaultRegion()) ? ellipsoidOfCrs(crs) : undefined,
      mapUnit: metresPerUnit(crs),
      unit: UNITS[units],
    };
    const whole = () => ({ ...survey, features: map.features() });
    let measures: Measures<SqlValue>;
    let type: ValueType = option === "count" || option === "sides" ? "integer" : "real";
    if (option === "query") {
      const layer = map.layerNumber(options.query_layer);
      const answers = queryLayer(whole(), map.table(layer), layer, options.query_column!);
      [measures, type] = [inOrder(answers.values), answers.type];
      if (answers.ambiguous) {
        const count = counted(answers.ambiguous, "category", "categories");
        log.warn(`Several rows answer for ${count}, so the value is NULL. Use sum() or the like.`);
      }
    } else if (option === "sides") {
      measures = inOrder(sidesOf(whole(), map.topology(), map.layerNumber(options.query_layer)));
    } else if (isAmong(COURSE_MEASURES, option)) {
      measures = measureCourses(survey, map.batches(), option, units === "radians");
    } else if (isAmong(AREA_MEASURES, option)) {
      measures = measureAreas(whole(), map.areas(), option);
    } else measures = measureFeatures(survey, map.batches(), option);
    map.unload();
    const wanted = () => Iterator.from(measures()).filter(([it]) => flags.p || it !== NO_CATEGORY);
    const rows = () =>
      wanted().flatMap(([category, values]) => values ? [{ category, values }] : []);
    let count = 0, skipped = 0, sum = 0;
    for (const [, values] of wanted()) {
      if (values) count++, sum += Number(values[0]);
      else skipped++;
    }
    if (skipped > 0) {
      const which = counted(skipped, "category", "categories");
      log.warn(`Skipped ${which} with several features, and so with no one place.`);
    }
    if (!flags.p) {
      const table = editAttributes(store, map, options.layer);
      if (option === "cat") addMissingRows(table, rows().map(({ category }) => category));
      else {storeRows(
          table,
          rows(),
          count,
          { option, type, columns: options.columns ?? [] },
          context,
        );}
      if (count + skipped === 0) {
        log.warn(
          `option=${option} applies to no feature with a category in layer ${survey.layer}, so no row was changed.`,
        );
      }
    }
    let listed: Row[] | undefined;
    const hasTotal = flags.c && ["area", "length", "count"].includes(option);
    return {
      fields: FIELDS[option] ?? [option],
      type,
      // Made only if it is asked for, since there may be millions.
      get rows(): Row[] {
        return listed ??= rows().toArray();
      },
      total: hasTotal ? sum : undefined,
      withNames: !context.isQuiet,
    };
  },

  print(result, { options, flags }) {
    if (!flags.p) return [];
    const { fields, type, rows, total, withNames } = result;
    const text = (value: SqlValue): string =>
      typeof value !== "number" || type !== "real"
        ? `${value ?? "-"}`
        : options.option === "query"
        ? formatGeneral(value, 6).padStart(15)
        : formatGeneral(value, 15);
    return [
      ...withNames ? [["cat", ...fields]] : [],
      ...rows.map(({ category, values }) => [category, ...values.map(text)]),
      ...total === undefined ? [] : [[`total ${options.option}`, text(total)]],
    ].map((line) => line.join(separatorText(options.separator)));
  },

  json: ({ fields, rows, total }, { options }) => ({
    totals: total === undefined ? undefined : { [options.option]: total },
    records: rows.map(({ category, values }) => ({
      category,
      ...Object.fromEntries(fields.map((field, i) => [field, values[i]])),
    })),
  }),
});

function isAmong<Name extends string>(names: readonly Name[], option: string): option is Name {
  return names.some((name) => name === option);
}

function inOrder(values: Map<number, SqlValue[]>): Measures<SqlValue> {
  return () => [...values].sort(([a], [b]) => a - b);
}

function storeRows(
  table: EditableTable,
  rows: IteratorObject<Row>,
  rowCount: number,
  { option, type, columns }: { option: string; type: ValueType; columns: readonly string[] },
  { overwrite, log }: Context,
): void {
  const fields = FIELDS[option];
  const counts = fields === PLACE ? [2, 3] : [fields?.length ?? 1];
  if (!counts.includes(columns.length)) {
    throw new SwardError(`option=${option} needs ${counts.join(" or ")} of columns=, or -p.`);
  }
  for (const name of columns) {
    const column = table.findColumn(name);
    if (!column) {
      addColumn(table, { name, declared: DECLARED[type] });
    } else if (option === "query") {
      continue;
    } else if (!overwrite) {
      throw new SwardError(`Column "${name}" exists. Use --overwrite to replace its values.`);
    } else if (column.type !== "integer" && column.type !== "real") {
      throw new SwardError(`Column "${name}" is ${column.declared}, and cannot hold numbers.`);
    }
  }
  // GRASS passes values through text with these digits.
  const rounded = (value: SqlValue): SqlValue => {
    if (typeof value !== "number") return value;
    if (!Number.isFinite(value)) return null;
    if (type === "integer") return BigInt(value);
    return Number(fields ? formatGeneral(value, 15) : formatFixed(value, 6));
  };
  const set = setByCategory(
    table,
    columns,
    rows.map(({ category, values }) => [...values.slice(0, columns.length).map(rounded), category]),
  );
  if (set >= rowCount) return;
  const count = counted(rowCount - set, "category", "categories");
  log.warn(`The table has no row for ${count}. v.to.db option=cat adds them.`);
}

// Values, labels and colours that v.to.rast takes from a table.
import { SwardError } from "../../../base/errors.ts";
import type { Log } from "../../../base/log.ts";
import { counted, formatFixed } from "../../../base/numbers.ts";
import {
  type Color,
  type ColorTable,
  parseColor,
  rampThrough,
  rgb,
} from "../../../color/colors.ts";
import { columnByCategory, rowsByCategory } from "../../../engine/attribute_lookup.ts";
import { MAX_CELL } from "../../../grid/cells.ts";
import type { Label, Labels } from "../../../store/raster/labels.ts";
import type { SqlValue, Table } from "../../../store/table/table.ts";

export interface CategoryValues {
  readonly type: "CELL" | "DCELL";
  /** NaN if the category has no value. */
  readonly of: (category: number) => number;
}

const UNREADABLE_COLOR = rgb(200, 200, 200);

/** The values of a numeric column, or of an SQL expression. */
export function attributeValues(table: Table, column: string, log: Log): CategoryValues {
  const declared = table.findColumn(column)?.type;
  const notNumeric = (found: string): SwardError =>
    new SwardError(
      `attribute_column= must be numeric, but "${column}" holds ${found}. For labels, use use=cat label_column=.`,
    );
  if (declared === "text" || declared === "date") throw notNumeric("text");
  const term = table.columnOrExpression(column, "attribute_column");
  let isReal = declared === "real";
  let nulls = 0, rounded: bigint | undefined;
  const terms = [term, ...declared === "integer" || isReal ? [] : [`typeof(${term})`]];
  const values = rowsByCategory(table, terms, ([value, kind], category) => {
    if (typeof value === "object" && value !== null) throw notNumeric("binary data");
    if (typeof value === "string" && value !== "") {
      throw notNumeric(`"${value}" in category ${category}`);
    }
    const number = Number(value);
    if (value === null || value === "") nulls++;
    if (typeof value === "bigint" && BigInt(number) !== value) rounded ??= value;
    isReal ||= kind === "real" || !Number.isInteger(number) || Math.abs(number) > MAX_CELL;
    return number;
  });
  if (nulls) {
    const rowsHave = counted(nulls, "row has", "rows have");
    log.warn(
      `${rowsHave} NULL in "${column}", which is painted as 0. To leave them out, add where="${column} IS NOT NULL".`,
    );
  }
  if (rounded !== undefined) {
    log.warn(
      `"${column}" has integers that are too long for a cell, such as ${rounded}, so some that differ ` +
        "may be painted alike. use=cat with label_column= keeps them apart.",
    );
  }
  return { type: isReal ? "DCELL" : "CELL", of: (category) => values.get(category) ?? NaN };
}

/** For each raster value, a column's content in the lowest category that has the value. */
function byValue(
  table: Table,
  column: string,
  values: CategoryValues,
  log: Log,
): Map<number, SqlValue> {
  const rows = [...columnByCategory(table, column)].sort(([a], [b]) => a - b);
  const found = new Map<number, SqlValue>();
  let clashes = 0;
  for (const [category, content] of rows) {
    const value = values.of(category);
    if (!found.has(value)) found.set(value, content);
    else if (found.get(value) !== content) clashes++;
  }
  if (clashes) {
    const rowsShare = counted(clashes, "row shares", "rows share");
    log.warn(
      `${rowsShare} a value but not "${column}" with a lower category, which decided.`,
    );
  }
  return found;
}

export function attributeLabels(
  table: Table,
  column: string,
  values: CategoryValues,
  log: Log,
): Labels {
  const isReal = table.column(column).type === "real";
  const entries = Array.from(byValue(table, column, values, log), ([value, content]): Label => ({
    low: value,
    high: value,
    text: isReal && typeof content === "number" ? formatFixed(content, 6) : `${content ?? ""}`,
  }));
  entries.sort((a, b) => a.low - b.low);
  return {
    title: "Rasterized vector map from labels",
    entries: values.type === "CELL" ? entries : joinRuns(entries),
  };
}

/** As in GRASS, neighbouring real values with one label become one interval. */
function joinRuns(entries: readonly Label[]): Label[] {
  const joined: Label[] = [];
  for (const entry of entries) {
    const before = joined.at(-1)?.text === entry.text ? joined.pop() : undefined;
    joined.push({ ...entry, low: (before ?? entry).low });
  }
  return joined;
}

export function attributeColors(
  table: Table,
  column: string,
  values: CategoryValues,
  log: Log,
): ColorTable {
  const unreadable: SqlValue[] = [];
  const stops = Array.from(
    byValue(table, column, values, log),
    ([value, content]): [number, Color] => {
      const color = parseColor(`${content}`);
      if (color === undefined) unreadable.push(content);
      return [value, color ?? UNREADABLE_COLOR];
    },
  );
  if (unreadable.length) {
    const rowsHave = counted(unreadable.length, "row has", "rows have"),
      example = unreadable[0] ?? "";
    log.warn(`${rowsHave} no colour in "${column}", such as "${example}". Those are grey.`);
  }
  return { rules: rampThrough(stops.sort(([a], [b]) => a - b)) };
}

export function directionLabels(): Labels {
  const around = Array.from(
    { length: 359 },
    (_, i) => ({ low: i + 0.5, high: i + 1.5, text: `${i + 1} degrees` }),
  );
  const east = [[359.5, 360], [0, 0.5]].map(([low, high]) => ({ low, high, text: "360 degrees" }));
  return { title: "Rasterized vector map from line direction", entries: [...around, ...east] };
}

// From a category to what its row holds, and to whether `cats=` and `where=` choose it.
import { SwardError } from "../base/errors.ts";
import type { Log } from "../base/log.ts";
import { parseRanges, rangeTest } from "../base/ranges.ts";
import { needsIndex } from "../store/table/columns.ts";
import { quoteName } from "../store/table/sql.ts";
import type { SqlValue, Table } from "../store/table/table.ts";
import { ALL_LAYERS } from "../store/vector/vector_map.ts";

/** What `cats=` and `where=` choose; undefined if neither is given, and all categories pass. */
export function categoryFilter(
  map: { table(layer: number): Table },
  layer: number,
  { cats, where }: { readonly cats?: string; readonly where?: string },
  log: Log,
): ((category: number) => boolean) | undefined {
  if (cats === undefined && where === undefined) return undefined;
  if (layer === ALL_LAYERS) throw new SwardError("cats= and where= need one layer, not layer=-1.");
  if (where === undefined) {
    return rangeTest(parseRanges(cats!, "cats"));
  }
  if (cats !== undefined) log.warn("where= and cats= were both given. where= decides.");
  const chosen = map.table(layer).categoriesWhere(where);
  return (category) => chosen.has(category);
}

export interface LookupSettings {
  readonly where?: string;
  /** Which row counts if a category has several. GRASS's tools differ in that. */
  readonly duplicates?: "first" | "last";
}

/**
 * What `convert` makes of each row, by category. `terms` are SQL, as from `quoteName`. A row is left
 * out if it has no category, or if `convert` gives undefined.
 */
export function rowsByCategory<Value>(
  table: Table,
  terms: readonly string[],
  convert: (row: SqlValue[], category: number) => Value | undefined,
  { where, duplicates = "last" }: LookupSettings = {},
): Map<number, Value> {
  const values = new Map<number, Value>();
  for (const row of table.select([...terms, quoteName(table.key)], where)) {
    const key = row.pop(), category = Number(key);
    if (key === null || (duplicates === "first" && values.has(category))) continue;
    const value = convert(row, category);
    if (value !== undefined) values.set(category, value);
  }
  return values;
}

/**
 * A function that gives at least the whole rows of some categories. It asks the table each time if its
 * key has an index, so that a million rows are never held.
 */
export function rowFetcher(
  table: Table,
): (categories: Iterable<number>) => Map<number, SqlValue[]> {
  const terms = table.columns().map(({ name }) => quoteName(name));
  const fetch = (where?: string) => rowsByCategory(table, terms, (row) => row, { where });
  let all: Map<number, SqlValue[]> | undefined;
  if (needsIndex(table)) return () => all ??= fetch();
  const key = quoteName(table.key);
  return (categories) => fetch(`${key} IN (${[...new Set(categories)].filter(Number.isInteger)})`);
}

/** As `rowsByCategory`, for one column by its name. */
export function columnByCategory<Value = SqlValue>(
  table: Table,
  column: string,
  convert: (value: SqlValue) => Value | undefined = (value) => value as Value,
): Map<number, Value> {
  return rowsByCategory(table, [quoteName(table.column(column).name)], ([value]) => convert(value));
}

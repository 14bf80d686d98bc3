// The numbers in a column, for statistics.
import { SwardError } from "../../base/errors.ts";
import { CategoryRecords } from "../../engine/category_records.ts";
import { quoteName } from "../../store/table/sql.ts";
import type { SqlValue, Table } from "../../store/table/table.ts";

/** The column's name in SQL, and a function that gives one of its values as a number, with NaN for NULL. */
export function numericColumn(table: Table, typed: string) {
  const { name, type, declared } = table.column(typed);
  if (type !== "integer" && type !== "real") {
    throw new SwardError(
      `Column "${name}" is ${declared || "of no type"}, and statistics need numbers.`,
    );
  }
  const numberOf = (value: SqlValue): number => {
    if (typeof value === "number" || typeof value === "bigint") return Number(value);
    if (value === null || value === "") return NaN;
    throw new SwardError(`Column "${name}" holds "${value}", which is not a number.`);
  };
  return { term: quoteName(name), numberOf };
}

/** The number that each category has in a column, or NaN. */
export function numbersByCategory(table: Table, column: string): CategoryRecords {
  const { term, numberOf } = numericColumn(table, column), records = new CategoryRecords([0]);
  for (const [key, value] of table.select([quoteName(table.key), term])) {
    if (key === null) continue;
    const at = records.placeOf(Number(key));
    records.values[at] = numberOf(value);
  }
  return records;
}

// What v.what.rast and v.what.rast3 share.
import { SwardError } from "../../src/base/errors.ts";
import type { Log } from "../../src/base/log.ts";
import { counted } from "../../src/base/numbers.ts";
import { addColumn, setByCategory } from "../../src/store/table/columns.ts";
import type { EditableTable } from "../../src/store/table/edit_table.ts";

export function warnOfCategories(
  unlabelled: number,
  shared: number,
  layer: number,
  log: Log,
): void {
  if (unlabelled) {
    log.warn(`Skipped ${counted(unlabelled, "point")} with no category in layer ${layer}.`);
  }
  if (shared) {
    log.warn(`NULL for ${counted(shared, "category", "categories")} with several points.`);
  }
}

/** The column is added if it is missing. */
export function storeSamples(
  table: EditableTable,
  column: string,
  values: readonly { category: number; value: number | null }[],
  isInteger: boolean,
  log: Log,
): void {
  if (!table.findColumn(column)) {
    addColumn(table, {
      name: column,
      declared: isInteger ? "INTEGER" : "DOUBLE PRECISION",
    });
  }
  const { name, type, declared } = table.column(column);
  if (type !== "integer" && type !== "real") {
    throw new SwardError(
      `Column "${name}" is ${declared}, and a raster's values need one of numbers.`,
    );
  }
  if (type === "integer" && !isInteger) {
    log.warn(`Column "${name}" is integer, so fractions are lost.`);
  }
  const rows = setByCategory(
    table,
    [name],
    values.map(({ category, value }) => [value, category]),
  );
  if (rows < values.length) {
    log.warn(`The table has no row for ${counted(values.length - rows, "point")}.`);
  }
}

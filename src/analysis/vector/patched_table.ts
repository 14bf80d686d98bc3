// The rows of several maps' first layers in one table.
import { SwardError } from "../../base/errors.ts";
import { MAX_CELL } from "../../grid/cells.ts";
import type { NewColumn } from "../../store/table/edit_table.ts";
import { quoteName } from "../../store/table/sql.ts";
import type { Table } from "../../store/table/table.ts";
import { typedColumn } from "../../store/table/table_copy.ts";
import type { VectorMap } from "../../store/vector/vector_map.ts";

/** The columns that hold every map's values, in the first one's order. They match by name, and keys match. */
export function commonColumns(maps: readonly VectorMap[]): NewColumn[] {
  const [first, ...others] = maps.map((map) => map.table(1)), columns = first.columns();
  others.forEach((table, i) => {
    const [name, firstName] = [maps[i + 1].item.name, maps[0].item.name];
    const refuse = (what: string): never => {
      throw new SwardError(`-e needs the same columns in all tables, but ${what}.`);
    };
    for (const [one, other, map] of [[first, table, name], [table, first, firstName]] as const) {
      const missing = one.columns().map((it) => it.name)
        .find((it) => it !== one.key && (other.findColumn(it)?.name ?? other.key) === other.key);
      if (missing) refuse(`"${map}" has no column "${missing}"`);
    }
    columns.forEach((column, at) => {
      if (column.name === first.key) return;
      const { type, declared } = table.column(column.name);
      if (type !== column.type) {
        refuse(
          `"${column.name}" is ${column.declared} in "${firstName}" and ${declared} in "${name}"`,
        );
      }
      if (type === "text" && widthOf(declared) > widthOf(column.declared)) {
        columns[at] = { ...column, declared };
      }
    });
  });
  return columns.map(typedColumn);
}

function widthOf(declared: string): number {
  return Number(/\((\d+)\)/.exec(declared)?.[1] ?? Infinity);
}

/**
 * Gives each map its shift. As in GRASS, that is 1 more than the highest category of the features so
 * far. It is raised where a feature or row would take the number of an earlier row that has no feature.
 */
export class CategoryShifts {
  #highest = 0;
  readonly #spareRows: number[] = [];

  /** The map that is appended to `isFixed`. */
  next(map: VectorMap, isFixed: boolean): number {
    let low = Infinity, high = -Infinity;
    for (const { layers, categories } of map.batches()) {
      categories.forEach((category, at) => {
        if (layers[at] === 1) low = Math.min(low, category), high = Math.max(high, category);
      });
    }
    const table = map.table(1), key = quoteName(table.key);
    const spare = [
      ...table.categoriesWhere(high < 0 ? "1" : `${key} NOT BETWEEN ${low} AND ${high}`),
    ];
    const isSpare = new Set(spare);
    let shift = isFixed ? 0 : this.#highest + 1;
    if (
      this.#spareRows.some((it) =>
        isSpare.has(it - shift) || (it - shift >= low && it - shift <= high)
      )
    ) {
      shift = this.#spareRows.reduce((a, b) => Math.max(a, b)) + 1;
    }
    for (const row of spare) this.#spareRows.push(row + shift);
    this.#highest = Math.max(this.#highest, high + shift);
    if (this.#highest > MAX_CELL || spare.some((row) => row + shift > MAX_CELL)) {
      throw new SwardError(
        `The categories of "${map.item.name}" would pass ${MAX_CELL} once they follow the others'.`,
      );
    }
    return shift;
  }
}

/** SQL for the values that a table gives to each column of another. */
export function shiftedTerms(source: Table, target: Table, key: string, shift: number): string[] {
  return target.columns().map(({ name }) =>
    name === key ? `(${quoteName(source.key)} + ${shift})` : quoteName(name)
  );
}

// The rows of a table grouped by one column, and the category that each group gets.
import { SwardError } from "../../../base/errors.ts";
import { CategoryRecords } from "../../../engine/category_records.ts";
import { RowBatcher } from "../../../store/table/row_batcher.ts";
import { quoteName } from "../../../store/table/sql.ts";
import type { Column, Table } from "../../../store/table/table.ts";
import { typedColumn } from "../../../store/table/table_copy.ts";
import type { LayerTables } from "../layer_tables.ts";
import type { Aggregate } from "./aggregates.ts";

const MAX_CATEGORY = 2 ** 31 - 1;

/** An integer that can be a category is its own. Other values are numbered after those, in order. */
export class ColumnGroups {
  readonly column: Column;
  /** The categories that were asked for and have no row. They are in the group of NULL. */
  readonly rowless: CategoryRecords = new CategoryRecords();
  readonly #groups = new CategoryRecords([0]);
  readonly #used = new CategoryRecords();
  /** SQL: the column, and whether its value is its own category. */
  readonly #value: string;
  #isOwn: string;
  #firstNumbered = 1;
  #hasNullRows = false;
  #nullGroup = 0;

  constructor(private readonly table: Table, name: string) {
    const column = this.column = table.column(name);
    if (column.type === "real") {
      throw new SwardError(
        `Column "${column.name}" holds reals. Dissolve by an integer or text column.`,
      );
    }
    const value = this.#value = `${quoteName(column.name)} COLLATE BINARY`;
    this.#isOwn = column.type === "integer"
      ? `(typeof(${value}) = 'integer' AND ${value} BETWEEN 0 AND ${MAX_CATEGORY})`
      : "0";
    if (this.#number() <= MAX_CATEGORY) return;
    this.#isOwn = "0";
    this.#number();
  }

  groupOf(category: number): number {
    const index = this.#groups.find(category);
    if (index < 0) this.rowless.indexOf(category);
    const group = index < 0 ? this.#nullGroup : this.#groups.values[index];
    this.#used.indexOf(group);
    return group;
  }

  /** Whether the categories given so far do not tell the values. */
  get needsTable(): boolean {
    return this.#isOwn === "0" || this.#used.categories.some((it) => it >= this.#firstNumbered);
  }

  /** A row for each group that was given out. */
  writeTable(tables: LayerTables, layer: number, aggregates: readonly Aggregate[]): void {
    const { column, table } = this, isCat = column.name.toLowerCase() === "cat";
    const shown = isCat && !this.needsTable ? [] : [typedColumn(column)];
    const key = isCat && this.needsTable ? "cat_" : "cat";
    const columns = [{ name: key, declared: "integer" }, ...shown, ...aggregates];
    const names = columns.map(({ name }) => name.toLowerCase());
    const twice = columns.find(({ name }, i) => names.indexOf(name.toLowerCase()) < i);
    if (twice) {
      throw new SwardError(`Two columns would be named "${twice.name}". Use result_columns=.`);
    }
    const means = aggregates.flatMap(({ mean }) =>
      mean ? `, avg(${mean.of}) OVER (PARTITION BY ${this.#value}) AS ${mean.name}` : []
    );
    const source = means.length
      ? `(SELECT * ${means.join("")} FROM ${table.sqlName})`
      : table.sqlName;
    const terms = [this.#isOwn, this.#value, ...aggregates.map(({ sql }) => sql)].join(", ");
    const rows = new RowBatcher(tables.add(columns, { layer, key }));
    // Numbered groups follow the others, so that the rows are by rising category.
    const found = table.query(
      `SELECT ${terms} FROM ${source} WHERE ${quoteName(table.key)} IS NOT NULL ` +
        `GROUP BY ${this.#value} ORDER BY 1 DESC, ${this.#value}`,
    );
    let next = this.#firstNumbered;
    for (const [isOwn, value, ...results] of found) {
      const group = isOwn ? Number(value) : next++;
      if (this.#used.find(group) < 0) continue;
      for (const it of [group, ...shown.map(() => value), ...results]) rows.push(it);
    }
    if (!this.#hasNullRows && this.rowless.size > 0) {
      columns.forEach((_, i) => rows.push(i === 0 ? this.#nullGroup : null));
    }
    rows.flush();
  }

  /** Gives the highest category that may be needed. */
  #number(): number {
    const { table } = this, groups = this.#groups, key = quoteName(table.key);
    const from = `FROM ${table.sqlName} WHERE ${key} IS NOT NULL AND`;
    const put = (category: unknown, group: number): void => {
      const at = groups.placeOf(Number(category));
      groups.values[at] = group;
    };
    let last = 0;
    for (const row of table.query(`SELECT ${key}, ${this.#value} ${from} ${this.#isOwn}`)) {
      put(row[0], Number(row[1]));
      last = Math.max(last, Number(row[1]));
    }
    const before = last;
    const rest = table.query(
      `SELECT ${key}, dense_rank() OVER (ORDER BY ${this.#value}), ${this.#value} IS NULL ` +
        `${from} NOT ${this.#isOwn}`,
    );
    for (const [category, rank, isNull] of rest) {
      last = Math.max(last, before + Number(rank));
      put(category, before + Number(rank));
      this.#hasNullRows ||= isNull === 1;
    }
    this.#firstNumbered = before + 1;
    this.#nullGroup = this.#hasNullRows ? before + 1 : last + 1;
    return Math.max(last, this.#nullGroup);
  }
}

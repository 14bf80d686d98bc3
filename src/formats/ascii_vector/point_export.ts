// Points as rows of delimited text, with their categories and attributes.
import type { Log } from "../../base/log.ts";
import { counted, formatFixed, formatTrimmed } from "../../base/numbers.ts";
import { rowsByCategory } from "../../engine/attribute_lookup.ts";
import type { Features } from "../../geometry/features.ts";
import { quoteName } from "../../store/table/sql.ts";
import type { Column, SqlValue, Table } from "../../store/table/table.ts";
import type { FormulaGuard } from "../delimited/formula_guard.ts";

export interface RowStyle {
  readonly separator: string;
  /** For text that holds the separator or a line end; empty for none. */
  readonly quote: string;
  readonly decimals: number;
  /** For rows that are meant as CSV. */
  readonly guard?: FormulaGuard;
}

export class PointFormatter {
  readonly #columns: readonly Column[] = [];
  /** By category, the text that follows it on a row. */
  readonly #attributes?: Map<number, string>;
  /** By category, how many of those values are guarded. Only rows that are written count. */
  readonly #guarded = new Map<number, number>();
  #unquoted = 0;
  #withoutRow = 0;

  constructor(
    private readonly features: Features,
    private readonly style: RowStyle,
    attributes?: { table: Table; names: readonly string[]; where?: string },
  ) {
    if (!attributes) return;
    const { table, names, where } = attributes;
    const { key } = table;
    this.#columns = names.flatMap((name) => name === "*" ? table.columns() : [table.column(name)])
      .filter(({ name }) => name !== key);
    const terms = this.#columns.map(({ name }) => quoteName(name));
    this.#attributes = rowsByCategory(table, terms, (row, category) => {
      const text = row.map((value, i) => style.separator + this.#field(value, this.#columns[i]))
        .join("");
      if (style.guard?.count) {
        this.#guarded.set(category, style.guard.count);
        style.guard.count = 0;
      }
      return text;
    }, { where, duplicates: "first" });
  }

  header(): string {
    const names = ["east", "north", ...this.features.z ? ["height"] : [], "cat"];
    const { separator, guard } = this.style;
    const columns = this.#columns.map(({ name }) => guard?.text(name) ?? name);
    return `${[...names, ...columns].join(separator)}\n`;
  }

  /** Empty for a point that has no row in the table. */
  row(index: number, category: number | undefined): string {
    const { starts, x, y, z } = this.features, { separator, decimals, guard } = this.style;
    const rest = category !== undefined && this.#attributes ? this.#attributes.get(category) : "";
    if (rest === undefined) {
      this.#withoutRow++;
      return "";
    }
    if (guard && category !== undefined) guard.count += this.#guarded.get(category) ?? 0;
    const at = starts[index];
    let text = formatTrimmed(x[at], decimals) + separator + formatTrimmed(y[at], decimals);
    if (z) text += separator + formatTrimmed(z[at], decimals);
    return category === undefined ? `${text}\n` : `${text}${separator}${category}${rest}\n`;
  }

  report(log: Log): void {
    this.style.guard?.report(log);
    if (this.#withoutRow) {
      log.warn(`Left out ${counted(this.#withoutRow, "point")} with no row in the table.`);
    }
    if (this.#unquoted) {
      log.warn(
        `${counted(this.#unquoted, "value holds", "values hold")} the separator or a line end. ` +
          "To put quotes around them, add text=doublequote.",
      );
    }
  }

  #field(value: SqlValue, { type }: Column): string {
    const { separator, quote, decimals, guard } = this.style;
    if (value === null) return "";
    if (typeof value === "number" && type === "real") return formatFixed(value, decimals);
    const exact = value instanceof Uint8Array ? value.toHex() : `${value}`;
    const text = guard && typeof value === "string" ? guard.text(exact) : exact;
    const splits = text.includes(separator) || /[\r\n]/.test(text);
    if (!quote) this.#unquoted += splits ? 1 : 0;
    else if (splits || text.includes(quote)) {
      return quote + text.replaceAll(quote, quote + quote) + quote;
    }
    return text;
  }
}

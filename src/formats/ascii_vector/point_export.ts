// Points as rows of delimited text, with their categories and attributes.
import type { Log } from "../../base/log.ts";
import { counted, formatFixed, formatTrimmed } from "../../base/numbers.ts";
import type { Features } from "../../geometry/features.ts";
import { quoteName } from "../../store/table/sql.ts";
import type { Column, SqlValue, Table } from "../../store/table/table.ts";

export interface RowStyle {
  readonly separator: string;
  /** For text that holds the separator or a line end; empty for none. */
  readonly quote: string;
  readonly decimals: number;
}

export class PointFormatter {
  readonly #columns: readonly Column[] = [];
  /** By category, the text that follows it on a row. */
  readonly #attributes?: Map<number, string>;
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
    this.#attributes = new Map();
    const terms = [key, ...this.#columns.map(({ name }) => name)].map(quoteName);
    for (const row of table.select(terms, where)) {
      if (row[0] === null || this.#attributes.has(Number(row[0]))) continue;
      let text = "";
      for (let i = 1; i < row.length; i++) {
        text += style.separator + this.#field(row[i], this.#columns[i - 1]);
      }
      this.#attributes.set(Number(row[0]), text);
    }
  }

  header(): string {
    const names = ["east", "north", ...this.features.z ? ["height"] : [], "cat"];
    return `${[...names, ...this.#columns.map(({ name }) => name)].join(this.style.separator)}\n`;
  }

  /** Empty for a point that has no row in the table. */
  row(index: number, category: number | undefined): string {
    const { starts, x, y, z } = this.features, { separator, decimals } = this.style;
    const rest = category !== undefined && this.#attributes ? this.#attributes.get(category) : "";
    if (rest === undefined) {
      this.#withoutRow++;
      return "";
    }
    const at = starts[index];
    let text = formatTrimmed(x[at], decimals) + separator + formatTrimmed(y[at], decimals);
    if (z) text += separator + formatTrimmed(z[at], decimals);
    return category === undefined ? `${text}\n` : `${text}${separator}${category}${rest}\n`;
  }

  report(log: Log): void {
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
    const { separator, quote, decimals } = this.style;
    if (value === null) return "";
    if (typeof value === "number" && type === "real") return formatFixed(value, decimals);
    const text = value instanceof Uint8Array ? value.toHex() : `${value}`;
    const splits = text.includes(separator) || /[\r\n]/.test(text);
    if (!quote) this.#unquoted += splits ? 1 : 0;
    else if (splits || text.includes(quote)) {
      return quote + text.replaceAll(quote, quote + quote) + quote;
    }
    return text;
  }
}

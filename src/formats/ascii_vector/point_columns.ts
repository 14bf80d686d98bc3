// The names and types of the columns of a point file, and its fields as values for SQL.
import { SwardError } from "../../base/errors.ts";
import { toBytes } from "../../base/streams.ts";
import type { NewColumn } from "../../store/table/edit_table.ts";
import { splitList } from "../../store/table/sql.ts";
import { type ColumnType, columnType } from "../../store/table/table.ts";
import { DecimalScanner } from "../text/decimal_scanner.ts";
import { isMissingText, readNumber } from "../text/number_text.ts";

export type ValueKind = "integer" | "real" | "text";

/** A value and where it stands, to quote in a message. */
export interface QuotedValue {
  readonly text: string;
  readonly line: number;
}

const INTEGER = /^[+-]?\d+$/;
const ZERO_LED = /^0\d+$/;
const LIKE_GROUPED = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;
const NOT_ASCII = /[^\0-\x7f]/;
const DEFAULT_NAMES = { integer: "int", real: "dbl", text: "str" } as const;

/** What the values of one column have in common. */
export class ColumnFacts {
  /** In bytes, as GRASS counts. */
  longest = 0;
  numbers = 0;
  texts = 0;
  /** For each decimal mark, the first value that it keeps from being an integer. */
  readonly fraction: { point?: QuotedValue; comma?: QuotedValue } = {};
  /** The first of each sort of value, if there is one. */
  text?: QuotedValue;
  /** A word such as `NA`. */
  missing?: QuotedValue;
  zeroLed?: QuotedValue;
  /** Digits too many for SQL's integers, and so more likely a label. */
  overlong?: QuotedValue;
  /** A number that is not plain: it has a decimal comma, or its thousands are grouped. */
  localized?: QuotedValue;
  /** Numbers that can have only a decimal point, and only a decimal comma. */
  pointOnly?: QuotedValue;
  commaOnly?: QuotedValue;
  /** By the mark that it holds: `1.234` and `1,234`. */
  readonly twoWays: { point?: QuotedValue; comma?: QuotedValue } = {};

  readonly #decimals = new DecimalScanner();

  add(text: string, line: number): void {
    if (text === "") return;
    if (text.length * 3 > this.longest) {
      this.longest = Math.max(
        this.longest,
        NOT_ASCII.test(text) ? toBytes(text).length : text.length,
      );
    }

    const plain = this.#decimals.whole(text);
    if (plain !== plain) return this.#addUnusual({ text, line });
    this.numbers++;
    if (INTEGER.test(text)) {
      if (!this.zeroLed && ZERO_LED.test(text)) this.zeroLed = { text, line };
      if (Math.abs(plain) >= 2 ** 63) this.overlong ??= { text, line };
      return;
    }
    this.fraction.point ??= { text, line };
    if (!this.fraction.comma && /e/i.test(text)) this.fraction.comma = { text, line };
    if (this.pointOnly || !text.includes(".")) return;
    if (LIKE_GROUPED.test(text)) this.twoWays.point ??= { text, line };
    else this.pointOnly = { text, line };
  }

  #addUnusual(instance: QuotedValue): void {
    const { text } = instance;
    if (this.text) this.texts++;
    else if (isMissingText(text)) this.missing ??= instance;
    else if (this.#noteMark(instance)) {
      this.numbers++;
      this.localized ??= instance;
      if (/[.de]/i.test(text)) this.fraction.point ??= instance;
      if (/[,de]/i.test(text)) this.fraction.comma ??= instance;
    } else [this.text, this.texts] = [instance, 1];
  }

  /** Whether it is a number at all. */
  #noteMark(instance: QuotedValue): boolean {
    const [point, comma] = [readNumber(instance.text, "point"), readNumber(instance.text, "comma")];
    if (Number.isNaN(point) && Number.isNaN(comma)) return false;
    if (Number.isNaN(comma)) this.pointOnly ??= instance;
    else if (Number.isNaN(point)) this.commaOnly ??= instance;
    else if (point !== comma) {
      this.twoWays[instance.text.includes(".") ? "point" : "comma"] ??= instance;
    }
    return true;
  }
}

export function declarationOf(kind: ValueKind, { longest }: ColumnFacts): string {
  return kind === "text"
    ? `varchar(${Math.max(1, longest)})`
    : kind === "real"
    ? "double precision"
    : "integer";
}

/** GRASS's `int_1`, `dbl_1` and `str_1`, or the header's names in a form that needs no quotes in SQL. */
export function columnNames(
  kinds: readonly ValueKind[],
  header: readonly string[] | undefined,
  taken: readonly string[],
): string[] {
  const used = new Set(taken);
  const counts = { integer: 0, real: 0, text: 0 };
  return kinds.map((kind, column) => {
    const word = header?.[column]?.normalize().replace(/[^\p{L}\p{M}\p{N}_]+/gu, " ").trim()
      .replaceAll(" ", "_");
    const stem = word ? word.replace(/^(?=\d)/, "x") : `${DEFAULT_NAMES[kind]}_${++counts[kind]}`;
    let name = stem;
    for (let n = 2; used.has(name.toLowerCase()); n++) name = `${stem}_${n}`;
    used.add(name.toLowerCase());
    return name;
  });
}

export interface DeclaredColumn extends NewColumn {
  readonly type: ColumnType;
}

/** Reads `x double precision, name varchar(20)`. */
export function parseColumns(text: string): DeclaredColumn[] {
  return splitList(text).map((part) => {
    const [, quoted, bare, declared] = /^(?:"((?:[^"]|"")+)"|([^\s"]+))\s+(.+)$/s.exec(part) ?? [];
    if (declared === undefined) {
      throw new SwardError(
        `columns= needs a name and a type for each column, as in "depth double precision", not "${part}".`,
      );
    }
    return { name: bare ?? quoted.replaceAll('""', '"'), declared, type: columnType(declared) };
  });
}

// Cuts text into rows and fields. It makes no string until one is asked for.
import { LIMITS } from "../../base/limits.ts";
import { DecimalScanner } from "../text/decimal_scanner.ts";

export interface Dialect {
  /** Each of these characters ends a field. */
  readonly separators: string;
  /** Blanks in any number are one separator. */
  readonly isSpaced: boolean;
  /** One character, or none. */
  readonly quote: string;
  /** Whether a row that starts with `#` is like any other, and no comment. */
  readonly lacksComments?: boolean;
}

const ORDINARY = 0, BLANK = 1, SEPARATOR = 2, LINE_END = 3;
const BLANKS = " \t\v\f\u00a0\u3000\ufeff";
const HASH = 35;
/** A quote that is still open after this many characters is taken to be a stray one. */
const MAX_FIELD_LENGTH = LIMITS.lineBytes >> 6;
/** These begin with `#`, but are what a spreadsheet writes in a cell and no comment. */
const SPREADSHEET_ERROR = /#(N\/A|VALUE!|REF!|DIV\/0!|NUM!|NAME\?|NULL!)/y;

export class RowScanner {
  /** The line on which the current row starts, from 1. */
  line = 0;
  count = 0;
  isComment = false;
  /** A quote that opens a field of this row is never closed. The row then ends with its line. */
  hasOpenQuote = false;
  /** Line ends inside this row's quoted fields. */
  innerLines = 0;

  #text = "";
  #at = 0;
  #rowStart = 0;
  /** Start and end of each field, without padding and quotes. */
  readonly #bounds: number[] = [];
  /** For each field, the plain decimal that it is, or NaN. */
  readonly #values: number[] = [NaN];
  /** The fields in which a doubled quote stands for one. */
  #escaped: number[] = [];
  readonly #kinds = new Uint8Array(1 << 16);
  readonly #quoteCode: number;
  /** The kind of character at which a bare field ends. */
  readonly #fieldEnd: number;
  /** No separator can be part of a number, so what was scanned as one needs no second look. */
  readonly #mayRunAhead: boolean;

  constructor(
    private readonly chunks: Iterator<string, undefined>,
    private readonly dialect: Dialect,
    private readonly decimals = new DecimalScanner(),
  ) {
    for (const blank of BLANKS) this.#kinds[blank.charCodeAt(0)] = BLANK;
    for (const mark of dialect.separators) this.#kinds[mark.charCodeAt(0)] = SEPARATOR;
    this.#kinds[10] = LINE_END;
    this.#quoteCode = dialect.quote ? dialect.quote.charCodeAt(0) : -1;
    this.#mayRunAhead = !/[\d.eE+-]/.test(dialect.separators) &&
      !dialect.separators.includes(decimals.mark);
    this.#fieldEnd = dialect.isSpaced ? BLANK : SEPARATOR;
  }

  /** Passes over lines, whatever they hold, until `line` is the last one read. */
  skipTo(line: number): void {
    for (; this.line < line && this.#fill(); this.line++) {
      this.#at = this.#text.indexOf("\n", this.#at) + 1;
    }
  }

  /** Moves to the next row that has something in it. */
  next(): boolean {
    while (this.#fill()) {
      this.line += 1 + this.innerLines;
      if (this.#scanRow()) return true;
    }
    return false;
  }

  text(field: number): string {
    if (field >= this.count) return "";
    const text = this.#text.slice(this.#bounds[2 * field], this.#bounds[2 * field + 1]);
    const { quote } = this.dialect;
    return this.#escaped.includes(field) ? text.replaceAll(quote + quote, quote) : text;
  }

  /** The field as a plain decimal, or NaN. */
  decimal(field: number): number {
    return field < this.count ? this.#values[field] : Number.NaN;
  }

  fields(): string[] {
    return Array.from({ length: this.count }, (_, field) => this.text(field));
  }

  /** The row as it stands in the file. */
  source(): string {
    return this.#text.slice(this.#rowStart, this.#at - 1);
  }

  #fill(): boolean {
    if (this.#at < this.#text.length) return true;
    const { value } = this.chunks.next();
    if (value === undefined) return false;
    this.#text = value;
    this.#at = 0;
    return this.#fill();
  }

  /** Whether any field has content. */
  #scanRow(): boolean {
    const kinds = this.#kinds, bounds = this.#bounds, fieldEnd = this.#fieldEnd;
    let text = this.#text, at = this.#rowStart = this.#at;
    const decimals = this.decimals, mayRunAhead = this.#mayRunAhead;
    let count = 0, content = 0;
    this.innerLines = 0;
    this.hasOpenQuote = false;
    if (this.#escaped.length) this.#escaped = [];
    while (kinds[text.charCodeAt(at)] === BLANK) at++;
    this.isComment = text.charCodeAt(at) === HASH && !this.dialect.lacksComments &&
      !startsSpreadsheetError(text, at);
    const quoteCode = this.isComment ? -1 : this.#quoteCode;
    for (;;) {
      let from = at, to = -1;
      if (text.charCodeAt(at) === quoteCode) {
        to = this.#closingQuote(at, count);
        text = this.#text;
      }
      if (to >= 0) from++;
      const value = decimals.scan(text, from);
      if (to >= 0) at = to + 1;
      else {
        if (mayRunAhead) at = decimals.end;
        while (kinds[text.charCodeAt(at)] < fieldEnd) at++;
        to = at;
        while (to > from && kinds[text.charCodeAt(to - 1)] === BLANK) to--;
      }
      this.#values[count] = decimals.end === to ? value : Number.NaN;
      bounds[2 * count] = from;
      bounds[2 * count++ + 1] = to;
      content += to - from;
      let kind = kinds[text.charCodeAt(at)];
      while (kind === BLANK) kind = kinds[text.charCodeAt(++at)];
      if (kind === LINE_END) break;
      if (kind === SEPARATOR) { while (kinds[text.charCodeAt(++at)] === BLANK); }
    }
    this.#at = at + 1;
    this.count = count;
    return content > 0;
  }

  /** Where the field that opens at `open` closes, or -1 if its quotes are only part of its text. */
  #closingQuote(open: number, field: number): number {
    const { quote, isSpaced } = this.dialect;
    let isEscaped = false;
    let close = this.#findQuote(open + 1, open);
    for (; close >= 0 && this.#text[close + 1] === quote; isEscaped = true) {
      close = this.#findQuote(close + 2, open);
    }
    const text = this.#text;
    let lines = 0;
    for (let at = open; at < close; at++) if (text.charCodeAt(at) === 10) lines++;
    let after = close + 1;
    while (!isSpaced && this.#kinds[text.charCodeAt(after)] === BLANK) after++;
    if (close < 0 || this.#kinds[text.charCodeAt(after)] === ORDINARY) {
      this.hasOpenQuote ||= close < 0 || lines > 0;
      return -1;
    }
    this.innerLines += lines;
    if (isEscaped) this.#escaped.push(field);
    return close;
  }

  #findQuote(from: number, open: number): number {
    for (;;) {
      const found = this.#text.indexOf(this.dialect.quote, from);
      if (found >= 0 || this.#text.length - open > MAX_FIELD_LENGTH) return found;
      const { value } = this.chunks.next();
      if (value === undefined) return -1;
      from = this.#text.length;
      this.#text = [this.#text, value].join("");
    }
  }
}

function startsSpreadsheetError(text: string, at: number): boolean {
  return text.slice(at, at + 8).search(SPREADSHEET_ERROR) === 0;
}

// The one reader of delimited text. It streams, and takes files as people save them.
//
//   const rows = new DelimitedReader(await files.open(name), { name, numeric: [0, 1], log });
//   while (rows.next()) use(rows.number(0), rows.number(1), rows.text(2));
import type { Log } from "../../base/log.ts";
import { counted } from "../../base/numbers.ts";
import type { Source } from "../../base/streams.ts";
import type { Decoding } from "../../base/text.ts";
import { DecimalScanner } from "../text/decimal_scanner.ts";
import {
  type DecimalMark,
  numberInStyle,
  type NumberStyle,
  twoReadings,
} from "../text/number_text.ts";
import { describeInput, excerpt, LineError, wholeLines } from "../text/text_input.ts";
import { detectLayout, isData, type LayoutHints } from "./layout.ts";
import { type Dialect, RowScanner } from "./row_scanner.ts";

export interface DelimitedSettings extends LayoutHints {
  /** The file as the user named it, or `-`. */
  readonly name: string;
  /** Found from the numbers if not given. */
  readonly decimal?: DecimalMark;
  readonly decoding?: Decoding;
  /** Gives a change to make to all of the text, if its start calls for one. */
  readonly rewriting?: (sample: string) => ((text: string) => string) | undefined;
  /** Is told of every line with content that is not read as data. */
  readonly log?: Log;
}

const SAMPLE_CHARACTERS = 1 << 16;
const MAX_SKIPPED_KEPT = 100;
/** The label of a spreadsheet's row of sums. */
export const TOTALS = /^((grand |sub)?totals?|sum|summe|gesamt):?$/i;

export function totalsWarning(name: string, line: number): string {
  return `Line ${line} of ${describeInput(name)} looks like a row of totals, and is read as data.`;
}

/** A cursor on the rows of data. Columns count from 0. Faults are thrown as `LineError`. */
export class DelimitedReader {
  /** The names in the header row, if there is one. */
  readonly header?: readonly string[];
  /** The first row of data. */
  readonly firstRow: readonly string[];
  /** The first of the lines that `skip` passed over. */
  readonly skipped: readonly string[];
  /** The columns of numbers: those of the settings, unless `numericByName` found others. */
  readonly numeric: readonly number[];
  readonly dialect: Dialect;
  readonly style: NumberStyle;
  readonly #scanner: RowScanner;

  readonly #expected: LayoutHints;
  /** Whether a header shows that the first column is free to hold a label. */
  readonly #hasLabels: boolean;
  #hidden = { count: 0, firstLine: 0 };

  constructor(source: Source, private readonly settings: DelimitedSettings) {
    const { name, decimal, log } = settings;
    const chunks = wholeLines(source, name, settings.decoding);
    const start = peek(chunks, settings.skip ?? 0);
    const rewrite = settings.rewriting?.(start.sample);
    const sample = rewrite?.(start.sample) ?? start.sample;
    const all = rewrite ? start.all.map(rewrite) : start.all;
    const { dialect, header, titles, lastTopLine, style, numeric, firstRow } = detectLayout(
      sample,
      settings,
    );
    this.firstRow = firstRow?.fields ?? [];
    this.header = header?.fields;
    this.skipped = sample.split("\n", Math.min(settings.skip ?? 0, MAX_SKIPPED_KEPT));
    this.dialect = dialect;
    this.numeric = numeric === "all" ? [] : numeric;
    this.#hasLabels = header !== undefined && numeric !== "all" && !numeric.includes(0);
    this.style = decimal ? { mark: decimal, isGrouped: true } : style;

    this.#expected = { ...settings, numeric };
    this.#scanner = new RowScanner(
      all,
      dialect,
      new DecimalScanner(this.style.mark === "comma" ? "," : "."),
    );
    this.#scanner.skipTo(lastTopLine);
    for (const { line, fields } of titles) {
      log?.warn(`Line ${line} is left out as a title: ${excerpt(fields.join(" ").trim())}.`);
    }
    if (header) {
      log?.info(`Line ${header.line} is the header: ${excerpt(header.fields.join(", "))}.`);
    }
  }

  /** The line on which the current row starts, from 1. */
  get line(): number {
    return this.#scanner.line;
  }

  /** The number of fields in the current row. */
  get count(): number {
    return this.#scanner.count;
  }

  /** Moves to the next row, past empty ones and `#` comments. It may be called again after a fault. */
  next(): boolean {
    const scanner = this.#scanner;
    while (scanner.next()) {
      if (scanner.isComment) this.#noteComment();
      else {
        if (scanner.hasOpenQuote || scanner.innerLines) this.#checkQuotes();
        if (this.header && scanner.count > this.header.length) this.#checkWidth(this.header.length);
        if (this.#hasLabels && Number.isNaN(scanner.decimal(0)) && TOTALS.test(scanner.text(0))) {
          this.settings.log?.warn(totalsWarning(this.settings.name, this.line));
        }
        return true;
      }
    }
    this.#reportComments();
    return false;
  }

  /** A field without its padding and quotes; empty if the row is shorter. */
  text(column: number): string {
    return this.#scanner.text(column);
  }

  fields(): string[] {
    return this.#scanner.fields();
  }

  /** The whole row as it stands in the file. */
  source(): string {
    return this.#scanner.source();
  }

  /** A field that must be a finite number. `role` names it in a fault, as in "x". */
  number(column: number, role?: string): number {
    const value = this.numberOrNaN(column);
    if (value === value) return value;
    throw this.#noNumber(column, role);
  }

  /** NaN if the field is no number. One that can be read in two ways is still a fault. */
  numberOrNaN(column: number): number {
    const plain = this.#scanner.decimal(column);
    if (plain === plain) return plain;
    const text = this.text(column);
    const value = numberInStyle(text, this.style);
    if (value !== undefined) return value;
    throw this.ambiguity(text);
  }

  /** An error about the current row, for the caller to throw. */
  fault(cause: string): LineError {
    return new LineError(this.settings.name, this.line, cause);
  }

  /** The error for a number of the current row that can be read in two ways. */
  ambiguity(text: string, line = this.line): LineError {
    const cause = `${twoReadings(text)}. Say which with decimal=point or decimal=comma.`;
    return new LineError(this.settings.name, line, cause, true);
  }

  #noNumber(column: number, role?: string): LineError {
    const place = `column ${column + 1}${role ? ` (${role})` : ""}`;
    const advice = this.count === 1 ? " Check the separator." : "";
    if (column >= this.count) {
      const fields = counted(this.count, "field");
      return this.fault(`${place} is missing: ${excerpt(this.source())} has ${fields}.${advice}`);
    }
    const text = this.text(column);
    if (text === "") return this.fault(`${place} is empty, and must be a number.`);
    return this.fault(`${place} holds ${excerpt(text)}, which is not a number.${advice}`);
  }

  #checkWidth(width: number): void {
    if (this.fields().slice(width).every((text) => text === "")) return;
    throw this.fault(
      `it has ${this.count} fields, and the header has ${width}. ` +
        "Put quotes around a field that holds the separator.",
    );
  }

  /** Two stray quotes would make the rows between them one field. */
  #checkQuotes(): void {
    const advice = `If ${this.dialect.quote} is part of the text, double it inside quotes.`;
    if (this.#scanner.hasOpenQuote) throw this.fault(`a quote is not closed. ${advice}`);
    const rest = this.source().slice(this.source().indexOf("\n") + 1);
    const inner = new RowScanner([`${rest}\n`].values(), { ...this.dialect, quote: "" });
    while (inner.next()) {
      if (inner.count < this.count || !isData(inner.fields(), this.#expected)) continue;
      throw this.fault(`a quote takes in line ${this.line + inner.line}, which is data. ${advice}`);
    }
  }

  #noteComment(): void {
    if (this.dialect.isSpaced || !isData(this.fields(), this.#expected)) return;
    if (this.#hidden.count++ === 0) this.#hidden.firstLine = this.line;
  }

  #reportComments(): void {
    const { count, firstLine } = this.#hidden;
    this.#hidden = { count: 0, firstLine: 0 };
    if (count === 0) return;
    this.settings.log?.warn(
      `Left out ${counted(count, "row")} of ${describeInput(this.settings.name)} as comments, ` +
        `from line ${firstLine}. To keep a row that starts with #, put its first field in quotes.`,
    );
  }
}

/** The start of the text, to some way past its first `skip` lines, and then all of it. */
export function peek(
  chunks: Generator<string, undefined>,
  skip: number,
): { sample: string; all: Generator<string, undefined> } {
  const start: string[] = [];
  for (let size = 0; size < SAMPLE_CHARACTERS;) {
    const { value } = chunks.next();
    if (value === undefined) break;
    start.push(value);
    if (skip > 0) skip -= value.split("\n").length - 1;
    else size += value.length;
  }
  function* all(): Generator<string, undefined> {
    yield* start.splice(0);
    yield* chunks;
  }
  return { sample: start.join(""), all: all() };
}

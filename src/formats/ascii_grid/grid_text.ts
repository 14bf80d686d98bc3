// Reads an ASCII grid: some lines of header, then values whose line breaks carry no meaning.
import { SwardError } from "../../base/errors.ts";
import { counted, formatCount } from "../../base/numbers.ts";
import type { Source } from "../../base/streams.ts";
import { DecimalScanner } from "../text/decimal_scanner.ts";
import {
  isNumberText,
  numberInStyle,
  type NumberStyle,
  styleOf,
  twoReadings,
} from "../text/number_text.ts";
import { describeInput, excerpt, LineError, wholeLines } from "../text/text_input.ts";

export interface CellsExpected {
  readonly cols: number;
  readonly count: number;
  /** `*` and `nan` are null too. */
  readonly nullText?: string;
}

const LINE_END = 10, SPACE = 32, STAR = 42;
/** A `#` starts a comment, but for those that a spreadsheet writes in a cell. */
const COMMENT = /^#(?![A-Z]+[/!?])/;
const STYLE_CHARACTERS = 1 << 13;

export class GridText {
  /** The line that is being read, from 1. */
  line = 1;

  readonly #chunks: Iterator<string, undefined>;
  #text = "";
  #at = 0;
  #expected: CellsExpected = { cols: 0, count: 0 };
  #nullValue = NaN;
  #style: NumberStyle = {};
  #decimals = new DecimalScanner();
  /** What separates values besides ASCII blanks, once the header is over. */
  #separators = "";
  #valuesRead = 0;
  #valuesBeforeLine = 0;
  /** Where the lines, which held whole rows until then, stopped doing so. */
  #oddLine?: { line: number; count: number };

  constructor(source: Source, readonly name: string) {
    this.#chunks = wholeLines(source, name);
  }

  /** Whether any value so far was written with a decimal mark. */
  get hasDecimalMark(): boolean {
    return this.#decimals.hasSeenMark;
  }

  /** The next line that is neither empty nor a comment, without a spreadsheet's quotes and padding. */
  peekLine(): string | undefined {
    for (; this.#fill(); this.skipLine()) {
      const line = this.#text.slice(this.#at, this.#text.indexOf("\n", this.#at)).replaceAll(
        '"',
        "",
      );
      let end = line.length;
      while (end > 0 && /[\s,;]/.test(line[end - 1])) end--;
      const content = line.slice(0, end).trim();
      if (content !== "" && !content.startsWith("#")) return content;
    }
    return undefined;
  }

  skipLine(): void {
    this.#at = this.#text.indexOf("\n", this.#at) + 1;
    this.line++;
  }

  fault(cause: string): LineError {
    return new LineError(this.name, this.line, cause);
  }

  /** Ends the header. */
  startCells(expected: CellsExpected): void {
    this.#expected = expected;
    this.#nullValue = expected.nullText && isNumberText(expected.nullText)
      ? numberInStyle(expected.nullText, {}) ?? NaN
      : NaN;
    const first = this.peekLine() ?? "";
    const commasSeparate = /,\s/.test(first) || (expected.cols > 1 && !/[\s;|]/.test(first));
    this.#separators = `${commasSeparate ? "," : ""};|"\u00a0`;
    this.#text = this.#withBlanks(this.#text);
    const words = this.#text.slice(this.#at, this.#at + STYLE_CHARACTERS).split(/\s+/);
    this.#style = styleOf(words.slice(0, -1));
    if (this.#style.mark === "comma") this.#decimals = new DecimalScanner(",");
  }

  /** Fills `cells` with the next values. NaN is null. */
  read(cells: Float64Array): Float64Array {
    for (let filled = 0; filled < cells.length;) {
      if (!this.#fill()) throw this.#wrongCount(`only ${formatCount(this.#valuesRead)}`);
      filled = this.#readChunk(cells, filled);
    }
    return cells;
  }

  /** Refuses values past the last cell. */
  finish(): void {
    const rest = this.#text.slice(this.#at, this.#text.indexOf("\n", this.#at)).trim();
    if (rest !== "" && !rest.startsWith("#")) {
      this.#endLine(this.#valuesRead + rest.split(/\s+/).length);
    }
    if (this.peekLine() !== undefined) throw this.#wrongCount(`more, from line ${this.line} on`);
  }

  #withBlanks(text: string): string {
    return [...this.#separators].reduce(
      (text, mark) => text.includes(mark) ? text.split(mark).join(" ") : text,
      text,
    );
  }

  #fill(): boolean {
    if (this.#at < this.#text.length) return true;
    const { value } = this.#chunks.next();
    if (value === undefined) return false;
    this.#text = this.#withBlanks(value);
    this.#at = 0;
    return true;
  }

  #readChunk(cells: Float64Array, filled: number): number {
    const text = this.#text, nullValue = this.#nullValue, before = this.#valuesRead - filled;
    const decimals = this.#decimals;
    let at = this.#at;
    while (at < text.length && filled < cells.length) {
      const code = text.charCodeAt(at);
      if (code <= SPACE) {
        at++;
        if (code !== LINE_END) continue;
        this.#endLine(before + filled);
        this.line++;
        continue;
      }
      const from = at;
      let value = decimals.scan(text, from);
      at = code === STAR ? from + 1 : decimals.end;
      const next = text.charCodeAt(at);
      if (next > SPACE || (value !== value && code !== STAR)) {
        while (text.charCodeAt(at) > SPACE) at++;
        const word = text.slice(from, at);
        if (word !== this.#expected.nullText && COMMENT.test(word)) {
          at = text.indexOf("\n", at);
          continue;
        }
        value = this.#unusualValue(word);
      } else if (next === SPACE) at++;
      cells[filled++] = value === nullValue ? Number.NaN : value;
    }
    this.#valuesRead = before + filled;
    this.#at = at;
    return filled;
  }

  #unusualValue(word: string): number {
    if (word === this.#expected.nullText || /^[+-]?nan$/i.test(word)) return NaN;
    if (/^[+-]?inf(inity)?$/i.test(word)) return word.startsWith("-") ? -Infinity : Infinity;
    const value = numberInStyle(word, this.#style);
    if (value === undefined) {
      throw this.fault(`${twoReadings(word)}. Write it with a decimal point and no grouping.`);
    }
    if (value === value) return value;
    throw this.fault(
      `${excerpt(word)} is not a number. If it means no value, give it as null_value=.`,
    );
  }

  #endLine(valuesRead: number): void {
    const count = valuesRead - this.#valuesBeforeLine;
    this.#valuesBeforeLine = valuesRead;
    if (count > 0 && count !== this.#expected.cols) this.#oddLine ??= { line: this.line, count };
  }

  #wrongCount(found: string): SwardError {
    const { count, cols } = this.#expected;
    const odd = this.#oddLine;
    const hint = odd
      ? ` Line ${odd.line} has ${counted(odd.count, "value")}, and a row has ${cols}.`
      : "";
    return new SwardError(
      `The header of ${describeInput(this.name)} calls for ${counted(count, "value")}, ` +
        `and there are ${found}.${hint}`,
    );
  }
}

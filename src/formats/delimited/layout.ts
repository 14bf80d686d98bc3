// Works out, from the start of a file, its separator, header, title and decimal mark.
import { isMissingText, isNumberText, type NumberStyle, styleOf } from "../number_text.ts";
import { axisNamed } from "./column_names.ts";
import { type Dialect, RowScanner } from "./row_scanner.ts";

/** What the caller knows of a file. */
export interface Expectation {
  /** The characters that separate fields. If not given: pipe, tab, semicolon, comma or blanks. */
  readonly separator?: string;
  /** The character around fields that hold the separator: `"` if not given, and none if empty. */
  readonly quote?: string;
  /** Lines at the top to pass over unread. */
  readonly skip?: number;
  /** The columns, from 0, that hold a number in each row of data. They tell data from a header. */
  readonly numeric: readonly number[] | "all";
  /** Other text that counts as a number in those columns, such as `45:30N`. */
  readonly alsoNumeric?: (text: string) => boolean;
}

export interface Row {
  readonly line: number;
  readonly fields: readonly string[];
}

export interface Layout {
  readonly dialect: Dialect;
  readonly header?: Row;
  /** Lines of text above the header or the data. */
  readonly titles: readonly Row[];
  /** The last line before the data. */
  readonly lastTopLine: number;
  readonly style: NumberStyle;
}

const SAMPLE_ROWS = 60;
const MOST_TITLES = 30;
const STYLE_FIELDS = 2000;
const USUAL_SEPARATORS = ["|", "\t", ";", ",", " "];

/** `sample` is whole lines from the start of the file. */
export function detectLayout(sample: string, expected: Expectation): Layout {
  const declared = /^"?sep=(.)"?[^\S\n]*\n/i.exec(sample)?.[1];
  const skip = Math.max(expected.skip ?? 0, declared ? 1 : 0);
  const trials = dialectsFor(expected.separator ?? declared, expected.quote ?? '"').map(
    (dialect) => {
      const rows = rowsOf(sample, dialect, skip, SAMPLE_ROWS);
      return { dialect, rows, score: scoreOf(rows, expected) };
    },
  );
  const { dialect, rows } = trials.reduce((best, trial) => trial.score > best.score ? trial : best);
  const { header, titles } = splitTop(rows, expected);
  const lastTopLine = header
    ? lastLineOf(header)
    : titles.length
    ? lastLineOf(titles.at(-1)!)
    : skip;
  const data = rowsOf(
    sample,
    dialect,
    lastTopLine,
    STYLE_FIELDS / (rows.at(-1)?.fields.length ?? 1),
  );
  const style = styleOf(data.flatMap((row) => numericFields(row.fields, expected)));
  // Pipes come from GRASS, where a comma in another column is text.
  const isSettled = style.mark !== undefined || dialect.separators === "|";
  return {
    ...{ dialect, header, titles, lastTopLine },
    style: isSettled ? style : styleOf(data.flatMap((row) => row.fields)),
  };
}

/** Whether these fields have numbers where a row of data has them. */
export function isData(fields: readonly string[], expected: Expectation): boolean {
  return numericFields(fields, expected).every((text) => isNumeric(text, expected));
}

/** In order of preference. */
function dialectsFor(separator: string | undefined, quote: string): Dialect[] {
  const marks = separator === undefined
    ? USUAL_SEPARATORS
    : [...new Set([separator.trim() || separator, separator])];
  const dialects = marks.map((mark) =>
    mark === " "
      ? { separators: "", isSpaced: true, quote }
      : { separators: mark, isSpaced: false, quote }
  );
  // Two spaces in a row are padding, unless only empty fields make the rows equally long.
  return separator === " " ? [...dialects, { separators: " ", isSpaced: false, quote }] : dialects;
}

function rowsOf(sample: string, dialect: Dialect, skip: number, most: number): Row[] {
  const scanner = new RowScanner([sample].values(), dialect);
  const rows: Row[] = [];
  scanner.skipTo(skip);
  while (rows.length < most && scanner.next()) {
    if (!scanner.isComment) rows.push({ line: scanner.line, fields: scanner.fields() });
  }
  return rows;
}

/** Rows that are data count most. Then come rows of the commonest length, for files with none. */
function scoreOf(rows: readonly Row[], expected: Expectation): number {
  const split = rows.filter(({ fields }) => fields.length > 1);
  const lengths = Map.groupBy(split, ({ fields }) => fields.length);
  const alike = Math.max(0, ...lengths.values().map((group) => group.length));
  const data = rows.filter(({ fields }) => isData(fields, expected)).length;
  const isBlanksOnly = rows.every(({ fields }) => fields.length === 1);
  return data * (SAMPLE_ROWS + 1) + (isBlanksOnly ? 0 : alike);
}

/** The header and titles. A row with a number where data has one is data, however broken. */
function splitTop(rows: readonly Row[], expected: Expectation): { header?: Row; titles: Row[] } {
  const firstData = rows.findIndex(({ fields }) => isData(fields, expected));
  const top = rows.slice(0, firstData < 0 ? (rows.length > 1 ? 1 : 0) : firstData);
  const width = rows[Math.max(0, firstData)]?.fields.findLastIndex((text) => text !== "") + 1;
  const headers = top.slice(0, MOST_TITLES + 1).filter(({ fields }) => {
    const names = numericFields(fields, expected);
    return new Set(names).size === names.length &&
      (fields.length >= width - 1 || fields.some(axisNamed)) &&
      fields.length >= Math.min(2, width) &&
      names.every((name) => name !== "" && !isMissingText(name) && !looksNumeric(name, expected));
  });
  const header = headers.find(({ fields }) => fields.filter(axisNamed).length > 1) ??
    headers.at(-1);
  if (header) return { header, titles: top.slice(0, top.indexOf(header)) };
  const isTitle = ({ fields }: Row): boolean =>
    fields.filter((text) => text !== "").length !== width &&
    !fields.some(isMissingText) &&
    !numericFields(fields, expected).some((text) => looksNumeric(text, expected));
  const isAllTitles = firstData >= 0 && top.length <= MOST_TITLES && top.every(isTitle);
  return { titles: isAllTitles ? top : [] };
}

function numericFields(fields: readonly string[], { numeric }: Expectation): string[] {
  if (numeric !== "all") return [...new Set(numeric)].map((column) => fields[column] ?? "");
  return fields.slice(0, fields.findLastIndex((text) => text !== "") + 1);
}

function isNumeric(text: string, { alsoNumeric }: Expectation): boolean {
  return isNumberText(text) || (alsoNumeric?.(text) ?? false);
}

/** True too of a mistyped number, and of numbers that were not split. */
function looksNumeric(text: string, expected: Expectation): boolean {
  return isNumeric(text, expected) || (/^[+-]?[.,]?\d/.test(text) && !/\p{L}{3}/u.test(text));
}

function lastLineOf({ line, fields }: Row): number {
  return line + fields.join("").split("\n").length - 1;
}

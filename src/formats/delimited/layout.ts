// Works out, from the start of a file, its separator, header, title and decimal mark.
import { isMissingText, isNumberText, type NumberStyle, styleOf } from "../text/number_text.ts";
import { axisNamed, namedPlanes } from "./column_names.ts";
import { type Dialect, RowScanner } from "./row_scanner.ts";

/** What the caller knows of a file. */
export interface LayoutHints {
  /** The characters that separate fields. If not given: pipe, tab, semicolon, comma or blanks. */
  readonly separator?: string;
  /** The character around fields that hold the separator: `"` if not given, and none if empty. */
  readonly quote?: string;
  /** Lines at the top to pass over unread. */
  readonly skip?: number;
  /** The columns, from 0, that hold a number in each row of data. They tell data from a header. */
  readonly numeric: readonly number[] | "all";
  /** Gives those columns from the names in a header, if the names tell. */
  readonly numericByName?: (names: readonly string[]) => readonly number[] | undefined;
  /** Gives them from a row of data, if its values tell. */
  readonly numericByValue?: (fields: readonly string[]) => readonly number[] | undefined;
  /** It is known to be CSV, in which blanks separate only columns of numbers. */
  readonly isTable?: boolean;
  /** Other text that counts as a number in those columns, such as `45:30N`. */
  readonly alsoNumeric?: (text: string) => boolean;
}

export interface Row {
  readonly line: number;
  readonly fields: readonly string[];
}

export interface DelimitedLayout {
  readonly dialect: Dialect;
  readonly numeric: LayoutHints["numeric"];
  readonly header?: Row;
  readonly firstRow?: Row;
  /** Lines of text above the header or the data. */
  readonly titles: readonly Row[];
  /** The last line before the data. */
  readonly lastTopLine: number;
  readonly style: NumberStyle;
}

/** The first rows of the file, as one dialect cuts them. */
interface Trial {
  readonly dialect: Dialect;
  readonly rows: readonly Row[];
  readonly expected: LayoutHints;
}

const SAMPLE_ROWS = 60;
const MAX_TITLES = 30;
const STYLE_FIELDS = 2000;
const USUAL_SEPARATORS = ["|", "\t", ";", ",", " "];

/** `sample` is whole lines from the start of the file. */
export function detectLayout(sample: string, given: LayoutHints): DelimitedLayout {
  const declared = /^"?sep=(.)"?[^\S\n]*\n/i.exec(sample)?.[1];
  const skip = Math.max(given.skip ?? 0, declared ? 1 : 0);
  const { dialect, rows, expected } = bestOf(
    dialectsFor(given.separator ?? declared, given.quote ?? '"').map((dialect) => {
      const rows = rowsOf(sample, dialect, skip, SAMPLE_ROWS);
      return { dialect, rows, expected: withNamedColumns(rows, given) };
    }),
  );
  const { header, titles } = splitTop(rows, expected);
  const lastTop = header ?? titles.at(-1);
  const lastTopLine = lastTop ? lastLineOf(lastTop) : skip;
  const data = rowsOf(
    sample,
    dialect,
    lastTopLine,
    STYLE_FIELDS / (rows.at(-1)?.fields.length ?? 1),
  );
  const styleIn = (texts: readonly string[]): NumberStyle => styleOf(texts.slice(0, STYLE_FIELDS));
  const style = styleIn(data.flatMap((row) => numericFields(row.fields, expected)));
  // Pipes come from GRASS, where a comma in another column is text.
  const isSettled = style.mark !== undefined || dialect.separators === "|";
  return {
    ...{ dialect, numeric: expected.numeric, header, titles, lastTopLine, firstRow: data.at(0) },
    style: isSettled ? style : styleIn(data.flatMap((row) => row.fields)),
  };
}

/** Whether these fields have numbers where a row of data has them. */
export function isData(fields: readonly string[], expected: LayoutHints): boolean {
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

export function rowsOf(sample: string, dialect: Dialect, skip: number, max: number): Row[] {
  const scanner = new RowScanner([sample].values(), dialect);
  const rows: Row[] = [];
  scanner.skipTo(skip);
  while (rows.length < max && scanner.next()) {
    if (!scanner.isComment) rows.push({ line: scanner.line, fields: scanner.fields() });
  }
  return rows;
}

function withNamedColumns(rows: readonly Row[], given: LayoutHints): LayoutHints {
  for (
    const [i, { fields }] of given.numericByName ? rows.slice(0, MAX_TITLES + 1).entries() : []
  ) {
    const numeric = given.numericByValue?.(fields) ??
      (fields.some(isNumberText) ? undefined : given.numericByName?.(fields));
    const found = numeric && { ...given, numeric };
    // In a table that needs no numbers, any row but the first may be data that only looks like names.
    if (
      found && (!given.isTable || i === 0 || isData(rows[i + 1]?.fields ?? [], found))
    ) return found;
    if (!given.isTable && isData(fields, given)) break;
  }
  return given;
}

function bestOf(trials: readonly Trial[]): Trial {
  // Blanks would swallow the empty cell of a table with tabs, and move the next one into its place.
  const hasCells = trials.some(({ dialect, rows }) =>
    dialect.separators === "\t" && hasEmptyCell(rows)
  );
  const fit = trials.filter(({ dialect, expected: { isTable, numeric } }) =>
    !(dialect.isSpaced && (hasCells || (isTable && numeric.length === 0)))
  );
  const scores = fit.map(scoreOf);
  return fit[scores.indexOf(Math.max(...scores))];
}

function hasEmptyCell(rows: readonly Row[]): boolean {
  const full = new Set(
    rows.filter(({ fields }) => !fields.includes("")).map(({ fields }) => fields.length),
  );
  return rows.some(({ fields }) => fields.includes("") && full.has(fields.length));
}

/** Rows that are data count most. Then come rows of the commonest length, for files with none. */
function scoreOf({ dialect, rows, expected }: Trial): number {
  const split = rows.filter(({ fields }) => fields.length > 1);
  const lengths = Map.groupBy(split, ({ fields }) => fields.length);
  const alike = Math.max(0, ...lengths.values().map((group) => group.length));
  // Cut at commas, `1,5 200,5` would seem to hold the grouped number `5 200`.
  const isMiscut = (texts: string[]): boolean =>
    dialect.separators === "," && texts.some((text) => /^\d+( \d+)+$/.test(text)) &&
    !texts.slice(0, 2).every((text) => /^\S+ \d+ [\d.]+$/.test(text));
  const data = rows.filter(({ fields }) =>
    expected.numeric.length > 0 && isData(fields, expected) &&
    !isMiscut(numericFields(fields, expected))
  );
  return data.length * (SAMPLE_ROWS + 1) + alike;
}

/** The header and titles. A row with a number where data has one is data, however broken. */
function splitTop(rows: readonly Row[], expected: LayoutHints): { header?: Row; titles: Row[] } {
  const firstData = rows.findIndex(({ fields }) => isData(fields, expected));
  const top = rows.slice(0, firstData < 0 ? undefined : firstData).slice(0, MAX_TITLES + 1);
  const width = filledLength(rows[firstData]?.fields ?? []);
  const named = top.findLast(({ fields }) =>
    (fields.filter(axisNamed).length > 1 || namedPlanes(fields).length > 0) &&
    !fields.some(isNumberText)
  );
  const header = named ??
    (firstData < 0
      ? top.slice(0, rows.length > 1 ? 1 : 0).find(({ fields }) =>
        isHeader(fields, fields.length, expected)
      )
      : top.findLast(({ fields }) => isHeader(fields, width, expected)));
  const isTitle = ({ fields }: Row): boolean =>
    fields.filter((text) => text !== "").length !== width &&
    !fields.some(isMissingText) &&
    !numericFields(fields, expected).some((text) => looksNumeric(text, expected));
  if (header) {
    const above = top.slice(0, top.indexOf(header));
    // Broken rows above a line of words make that line one more broken row.
    if (named || above.every((row) => isTitle(row) || !row.fields.some(isNumberText))) {
      return { header, titles: above };
    }
  }
  return { titles: firstData === top.length && top.every(isTitle) ? top : [] };
}

function isHeader(fields: readonly string[], width: number, expected: LayoutHints): boolean {
  const names = numericFields(fields, expected);
  return fields.length >= Math.max(width - 1, Math.min(2, width)) &&
    new Set(names).size === names.length &&
    names.every((name) => name !== "" && !isMissingText(name) && !looksNumeric(name, expected));
}

function numericFields(fields: readonly string[], { numeric }: LayoutHints): string[] {
  if (numeric === "all") return fields.slice(0, filledLength(fields));
  return [...new Set(numeric)].map((column) => fields[column] ?? "");
}

function filledLength(fields: readonly string[]): number {
  return fields.findLastIndex((text) => text !== "") + 1;
}

function isNumeric(text: string, { alsoNumeric }: LayoutHints): boolean {
  return isNumberText(text) || (alsoNumeric?.(text) ?? false);
}

/** True too of a mistyped number, and of numbers that were not split. */
function looksNumeric(text: string, expected: LayoutHints): boolean {
  return isNumeric(text, expected) || (/^[+-]?[.,]?\d/.test(text) && !/\p{L}{3}/u.test(text));
}

function lastLineOf({ line, fields }: Row): number {
  return line + fields.join("").split("\n").length - 1;
}

// The rows of a query, as text or as records.
import { formatGeneral } from "../../base/numbers.ts";
import type { Sink } from "../../base/streams.ts";
import type { FormulaGuard } from "../../formats/delimited/formula_guard.ts";
import type { Work } from "../../parallel/work.ts";
import type { Query } from "../../store/table/query.ts";
import type { Column, SqlValue } from "../../store/table/table.ts";
import { quickGeneral } from "../raster/fields.ts";
import { type ColumnReport, columnReport } from "./column_report.ts";

export interface Records {
  readonly info: { readonly columns: readonly ColumnReport[] };
  /** Empty when the rows were written as text. */
  readonly records: readonly Readonly<Record<string, SqlValue>>[];
}

export interface RowLayout {
  readonly format: "plain" | "csv" | "vertical";
  readonly separator: string;
  /** A line after each record of the vertical format. */
  readonly recordSeparator?: string;
  readonly nullText: string;
  readonly withNames: boolean;
  readonly withEscapes?: boolean;
  /** Used for CSV only. */
  readonly guard: FormulaGuard;
}

const DIGITS = 15;
const ROWS_BETWEEN_CHECKPOINTS = 4096;
const ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\\\",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\f": "\\f",
  "\b": "\\b",
};

export function noRecords({ columns }: Pick<Query, "columns">): Records {
  return { info: { columns: columns.map(columnReport) }, records: [] };
}

export async function gatherRecords(query: Query, work: Work): Promise<Records> {
  const keys = distinctNames(query.columns);
  const records: Record<string, SqlValue>[] = [];
  await eachRow(query, work, (row) => {
    records.push(Object.fromEntries(row.map((value, i) => {
      const fits = typeof value === "bigint" && Number.isSafeInteger(Number(value));
      return [keys[i], fits ? Number(value) : value];
    })));
  });
  return { ...noRecords(query), records };
}

export async function writeRows(
  query: Query,
  layout: RowLayout,
  sink: Sink,
  work: Work,
): Promise<Records> {
  const { format, separator, recordSeparator, withNames, guard } = layout;
  const names = query.columns.map(({ name }) =>
    format === "csv" && withNames ? guard.field(name, separator) : name
  );
  const printers = query.columns.map((column) => printerOf(column, layout));
  if (format === "vertical") {
    const labels = names.map((name) => withNames ? name + separator : "");
    const end = recordSeparator?.replace(/\n?$/, "\n") ?? "";
    await eachRow(query, work, (row) => {
      sink.write(row.map((value, i) => `${labels[i]}${printers[i](value)}\n`).join("") + end);
    });
  } else {
    if (withNames) sink.write(`${names.join(separator)}\n`);
    await eachRow(query, work, (row) => {
      let line = printers[0](row[0]);
      for (let i = 1; i < row.length; i++) line += separator + printers[i](row[i]);
      sink.write(`${line}\n`);
    });
  }
  return noRecords(query);
}

async function eachRow(query: Query, work: Work, visit: (row: SqlValue[]) => void): Promise<void> {
  let count = 0;
  for (const row of query.rows()) {
    visit(row);
    if (++count % ROWS_BETWEEN_CHECKPOINTS === 0) await work.checkpoint();
  }
}

function printerOf({ type }: Column, layout: RowLayout): (value: SqlValue) => string {
  const { format, nullText, withEscapes, guard } = layout;
  return (value) => {
    if (value === null) return format === "csv" ? guard.text(nullText) : nullText;
    if (typeof value === "bigint") return `${value}`;
    if (typeof value === "number") {
      // SQLite lets an integer column hold a fraction, which GRASS never sees.
      return type === "integer"
        ? formatGeneral(Math.trunc(value) + 0, DIGITS)
        : quickGeneral(value, DIGITS);
    }
    const text = typeof value === "string" ? value : value.toHex();
    const escaped = withEscapes ? text.replace(/[\\\n\r\t\f\b]/g, (it) => ESCAPES[it]) : text;
    return format === "csv" ? `"${guard.text(escaped).replaceAll('"', '""')}"` : escaped;
  };
}

/** A join can give two columns one name, and a record must keep both. */
function distinctNames(columns: readonly Column[]): string[] {
  const names = new Set<string>();
  for (const { name } of columns) {
    let key = name;
    for (let count = 2; names.has(key); count++) key = `${name}:${count}`;
    names.add(key);
  }
  return [...names];
}

// A CSV file as GDAL reads it best: UTF-8, with the header first and plain numbers for x and y.
import { SwardError } from "../../base/errors.ts";
import { FileSink } from "../../base/files.ts";
import type { Log } from "../../base/log.ts";
import { counted } from "../../base/numbers.ts";
import { parseAngle } from "../../grid/angles.ts";
import type { IoContext } from "../../store/io_context.ts";
import { namedPlanes, type Plane, planeColumns } from "../delimited/column_names.ts";
import { detectLayout, type Row, rowsOf } from "../delimited/layout.ts";
import { letteredPlane } from "../delimited/plane_reader.ts";
import { peek, TOTALS, totalsWarning } from "../delimited/reader.ts";
import { RowScanner } from "../delimited/row_scanner.ts";
import { decodingFor } from "../text/code_pages.ts";
import {
  isMissingText,
  isNumberText,
  numberInStyle,
  styleOf,
  twoReadings,
} from "../text/number_text.ts";
import { excerpt, LineError, wholeLines } from "../text/text_input.ts";

export interface CsvFile {
  readonly path: string;
  readonly label: string;
  readonly encoding?: string;
  readonly isTextKept?: boolean;
  /** The user's own, for GDAL. */
  readonly openOptions?: readonly string[];
}

const SAMPLE_ROWS = 500;
const ROWS_BETWEEN_CHECKPOINTS = 8192;
const NAMING = "gdal_doo=X_POSSIBLE_NAMES=a,Y_POSSIBLE_NAMES=b of v.in.ogr";

/** Writes the copy, and gives the open options that find its geometry. */
export async function copyCsv(
  file: CsvFile,
  copy: string,
  { log, work }: Pick<IoContext, "log" | "work">,
): Promise<string[]> {
  const { path, label, encoding, openOptions = [] } = file;
  const decoding = await decodingFor(`"${label}"`, encoding, log, file);
  using source = Deno.openSync(path);
  using cleanup = new DisposableStack();
  const sink = cleanup.adopt(new FileSink(copy), (it) => it.abandon());
  const { sample, all } = peek(wholeLines(source, label, decoding), 0);
  if (!sample.trim()) throw new SwardError(`Cannot read "${label}": the CSV file is empty.`);
  const { dialect, top: [header, ...body] } = tableOf(sample, file, log);
  const names = header?.fields ?? [];
  const plane = planeOf(names, body, file, log);
  if (openOptions.some((option) => /^(\w*SEPARATOR|HEADERS)=/i.test(option))) {
    // The user has told GDAL how to cut it.
    for (const text of all) sink.write(text);
  } else {
    const style = styleOf(body.flatMap(({ fields }) => plane?.map((at) => fields[at] ?? "") ?? []));
    const separator = /\.tsv$/i.test(copy) ? "\t" : dialect.separators === ";" ? ";" : ",";
    const scanner = new RowScanner(all, dialect), faults: LineError[] = [];
    let broken = 0;
    const coordinate = (at: number, axis: "easting" | "northing"): string => {
      const text = scanner.text(at);
      if (style.mark !== "comma" && !Number.isNaN(scanner.decimal(at))) return text;
      const number = numberInStyle(text, style);
      const fault = (cause: string) => new LineError(label, scanner.line, cause);
      if (number === undefined) throw fault(`${twoReadings(text)}. v.in.ascii takes decimal=.`);
      const angle = Number.isNaN(number) ? parseAngle(text) : undefined;
      const value = angle && (angle.axis ?? axis) === axis ? angle.degrees : number;
      if (!Number.isNaN(value)) return `${value}`;
      if (text !== "" && !isMissingText(text) && broken++ === 0) {
        faults.push(fault(`${excerpt(text)} is no ${axis === "easting" ? "x" : "y"} coordinate`));
      }
      return "";
    };
    scanner.skipTo((header?.line ?? 1) - 1);
    for (let count = 0; scanner.next(); count++) {
      const fields = scanner.fields();
      const cause = count && names.length && flawOf(scanner, fields, names.length);
      if (cause) throw new LineError(label, scanner.line, cause);
      if (plane && count) {
        [fields[plane[0]], fields[plane[1]]] = [
          coordinate(plane[0], "easting"),
          coordinate(plane[1], "northing"),
        ];
      }
      // GDAL would cut a lone name at its blanks.
      const isBare = count === 0 && names.length === 1 && quoted(names[0]) === names[0];
      if (count && plane && TOTALS.test(fields[0])) log.warn(totalsWarning(label, scanner.line));
      const row = isBare
        ? `"${names[0]}"`
        : fields.slice(0, names.length).map(quoted).join(separator);
      sink.write(`${row}\n`);
      if (count % ROWS_BETWEEN_CHECKPOINTS === 0) await work.checkpoint();
    }
    if (broken) {
      log.warn(
        `${faults[0].message}. ${counted(broken, "such value is", "such values are")} left out.`,
      );
    }
  }
  sink.close();
  const shape = names.find((name) => /^(the_|wkt_)?geom(etry)?$/i.test(name));
  return plane?.map((at, axis) => `${"XY"[axis]}_POSSIBLE_NAMES=${names[at]}`) ??
    (shape && !names.some(isWkt) ? [`GEOM_POSSIBLE_NAMES=${shape}`] : []);
}

/** How the file is cut, and its first rows from the header on. */
function tableOf(sample: string, file: CsvFile, log: Log) {
  const layout = detectLayout(sample, {
    numeric: [],
    numericByName: (names) => chosenPlane(names, file) ?? namedPlanes(names)[0],
    alsoNumeric: (text) => parseAngle(text) !== undefined,
    separator: /\.tsv$/i.test(file.path) ? "\t" : undefined,
    isTable: true,
  });
  const dialect = { ...layout.dialect, lacksComments: true };
  const rows = rowsOf(sample, dialect, /^"?sep=."?[^\S\n]*\n/i.test(sample) ? 1 : 0, SAMPLE_ROWS);
  const filled = ({ fields }: Row): number => fields.findLastIndex(Boolean) + 1;
  // With no coordinates to go by, a title is a lone field above wider rows.
  const first = Math.max(
    0,
    rows.findIndex((row) => layout.header ? row.line === layout.header.line : filled(row) > 1),
  );
  const start = layout.header || rows.slice(first).every(({ fields }) => fields.length > 1)
    ? first
    : 0;
  for (const { line, fields } of rows.slice(0, start)) {
    log.warn(`Line ${line} is left out as a title: ${excerpt(fields.join(" ").trim())}.`);
  }
  const [header, ...body] = rows.slice(start);
  // Separators at the end of every line make no column.
  const width = Math.max(0, ...rows.slice(start).map(filled));
  return {
    dialect,
    top: header ? [{ ...header, fields: header.fields.slice(0, width) }, ...body] : [],
  };
}

function chosenPlane(names: readonly string[], { openOptions = [] }: CsvFile): Plane | undefined {
  const [x, y] = ["X", "Y"].map((axis) => {
    const wanted = openOptions.find((it) => it.toUpperCase().startsWith(`${axis}_POSSIBLE_NAMES=`));
    return names.findIndex((name) =>
      name.toLowerCase() === wanted?.replace(/^.*?=/, "").toLowerCase()
    );
  });
  return x < 0 || y < 0 ? undefined : [x, y];
}

function planeOf(
  names: readonly string[],
  body: readonly Row[],
  file: CsvFile,
  log: Log,
): Plane | undefined {
  if (file.openOptions?.some((it) => /_POSSIBLE_NAMES=/i.test(it))) return chosenPlane(names, file);
  if (names.some(isWkt) || names.some(isNumberText) && names.every(isNumberText)) return undefined;
  const planes = namedPlanes(names);
  const plane = planeColumns(names) ??
    (planes.length ? undefined : letteredPlane(body[0]?.fields ?? []));
  if (plane) log.info(`The points are at "${names[plane[0]]}" and "${names[plane[1]]}".`);
  if (
    plane || planes.length === 0 || names.some((name) => /^(the_|wkt_)?geom(etry)?$/i.test(name))
  ) return plane;
  const naming = NAMING.replace("=a", `=${names[planes[0][0]]}`).replace(
    "=b",
    `=${names[planes[0][1]]}`,
  );
  throw new SwardError(
    `"${file.label}" has several columns that may be x and y. Choose them, as with ${naming}.`,
  );
}

function flawOf(
  { hasOpenQuote }: RowScanner,
  fields: readonly string[],
  width: number,
): string | undefined {
  if (hasOpenQuote) {
    return 'a quote is not closed. If " is part of the text, double it inside quotes.';
  }
  if (!fields.slice(width).some(Boolean)) return undefined;
  return `it has ${fields.length} fields, and the header has ${width}. ` +
    "Put quotes around a field that holds the separator.";
}

function isWkt(name: string): boolean {
  return /^(wkt$|_wkt)/i.test(name);
}

function quoted(text: string): string {
  return /[",;|\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

// A file with a point on each row. It is gone through twice: for the points and the types of the
// columns, and then, from a copy, for the rows of the table.
import { SwardError } from "../../base/errors.ts";
import type { Log } from "../../base/log.ts";
import { counted, formatGeneral } from "../../base/numbers.ts";
import type { Source } from "../../base/streams.ts";
import { FEATURE, type Features, FeaturesBuilder } from "../../geometry/features.ts";
import { MAX_CELL } from "../../grid/cells.ts";
import { type Axis, parseCoordinate } from "../../grid/coordinates.ts";
import type { Bounds } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import type { Store } from "../../store/store.ts";
import { RowBatcher } from "./row_batcher.ts";
import type { VectorWriter } from "../../store/vector/vector_writer.ts";
import { coordinateAdvice } from "../delimited/column_names.ts";
import { eachRow } from "../delimited/each_row.ts";
import { DelimitedReader, type DelimitedSettings } from "../delimited/reader.ts";
import { Spool } from "../spool.ts";
import { describeInput, excerpt } from "../text_input.ts";
import { ColumnFacts, type DeclaredColumn } from "./point_columns.ts";
import { planColumns, type PlannedColumn, sqlValue } from "./point_table.ts";

export interface PointSettings extends Omit<DelimitedSettings, "numeric" | "log"> {
  /** Columns, from 0. */
  readonly x: number;
  readonly y: number;
  readonly z?: number;
  /** Without this column, the points are numbered from 1. */
  readonly cat?: number;
  readonly columns?: readonly DeclaredColumn[];
  readonly within?: Bounds;
  readonly isLatLong: boolean;
  readonly wantsTable: boolean;
  readonly ignoresBroken: boolean;
}

interface Surroundings {
  readonly store: Store;
  readonly work: Work;
  readonly log: Log;
}

/** Makes the table, if the file has more than coordinates and categories, and gives the points. */
export async function importPoints(
  source: Source,
  settings: PointSettings,
  writer: VectorWriter,
  { store, work, log }: Surroundings,
): Promise<{ features: Features; skipped: readonly string[] }> {
  const { name, columns, decimal, cat } = settings;
  using copy = new Spool(store);
  let isCopying = settings.wantsTable;
  const recorded = copy.recording(source);
  const file = new PointRows(
    { readSync: (into) => (isCopying ? recorded : source).readSync(into) },
    settings,
    log,
  );
  const { rows, numeric } = file;
  const builder = new FeaturesBuilder(settings.z !== undefined);
  const lineOfCategory = new Map<number, number>();
  let facts: ColumnFacts[] | undefined;

  await file.each(work, (x, y, z, category) => {
    if (!facts) {
      isCopying &&= file.hasAttributes;
      facts = Array.from({ length: isCopying ? file.width : 0 }, () => new ColumnFacts());
    }
    if (isCopying && cat !== undefined) {
      const earlier = lineOfCategory.get(category);
      if (earlier) {
        throw new SwardError(
          rows.fault(
            `category ${category} is on line ${earlier} too, and a table has one row for each.`,
          ).message +
            "\nLeave out cat= to number the points, or add -t for no table.",
        );
      }
      lineOfCategory.set(category, rows.line);
    }
    for (let at = 0; at < facts.length; at++) facts[at].add(file.attribute(at), rows.line);
    builder.addVertex(x, y, z);
    builder.addCategory(1, category);
    builder.endFeature(FEATURE.point);
  });
  if (builder.count + file.outside === 0) {
    throw new SwardError(`There are no points in ${describeInput(name)}.`);
  }
  if (file.outside) log.info(`Left out ${counted(file.outside, "point")} outside the region.`);

  if (facts?.length) {
    const plan = planColumns(
      { name, rows, facts, numeric, decimal, log },
      columns,
      cat === undefined ? ["cat"] : [],
    );
    await writeTable(new PointRows(copy.replay(), settings), plan, writer, work);
  } else if (columns && settings.wantsTable) {
    log.info("The file has only coordinates and categories, so the map has no table.");
  }
  return { features: builder.finish(), skipped: rows.skipped };
}

async function writeTable(
  file: PointRows,
  plan: PlannedColumn[],
  writer: VectorWriter,
  work: Work,
): Promise<void> {
  const key = plan.find(({ source }) => source === file.settings.cat)?.name;
  const clash = key === undefined
    ? plan.find(({ name }) => name.toLowerCase() === "cat")
    : undefined;
  if (clash) {
    throw new SwardError(
      `columns= names a column cat. Add cat=${clash.source + 1} to take the categories from it.`,
    );
  }
  const added = key === undefined ? [{ name: "cat", declared: "integer" }] : [];
  const batcher = new RowBatcher(writer.addTable([...added, ...plan], { key }));
  await file.each(work, (_x, _y, _z, category) => {
    if (key === undefined) batcher.push(category);
    for (const column of plan) {
      batcher.push(sqlValue(file.attribute(column.source, column.kind === "text"), column));
    }
  });
  batcher.flush();
}

/** The rows that are points, the same ones each time that the file is read. */
class PointRows {
  readonly rows: DelimitedReader;
  readonly numeric: readonly number[];
  /** The number of fields in a row. */
  width: number;
  outside = 0;
  /** The fewest that will do: fewer than `width` if the header ends with separators. */
  #needed: number;
  #x = 0;
  #y = 0;

  constructor(source: Source, readonly settings: PointSettings, private readonly log?: Log) {
    const { x, y, z, cat, isLatLong } = settings;
    this.numeric = [...new Set([x, y, z, cat])].filter((column) => column !== undefined);
    const isAngle = (text: string): boolean =>
      (parseCoordinate(text, "easting", true) ?? parseCoordinate(text, "northing", true)) !==
        undefined;
    this.rows = new DelimitedReader(source, {
      ...settings,
      numeric: this.numeric,
      alsoNumeric: isLatLong ? isAngle : undefined,
      log,
    });
    const { header = [] } = this.rows;
    this.width = settings.columns?.length ?? header.length;
    this.#needed = settings.columns?.length ?? header.findLastIndex((name) => name !== "") + 1;
  }

  get hasAttributes(): boolean {
    return this.#needed > this.numeric.length;
  }

  /** A field's text. Unless it is wanted as written, a coordinate is given as a plain decimal. */
  attribute(column: number, asWritten = false): string {
    const text = this.rows.text(column), { x, y } = this.settings;
    if (asWritten || (column !== x && column !== y) || !/[^\d.+e-]|e$/.test(text)) return text;
    const decimal = formatGeneral(column === x ? this.#x : this.#y, 15);
    // The exponent keeps it from being read as an integer, or as grouped thousands.
    return decimal.includes("e") ? decimal : `${decimal}e0`;
  }

  async each(
    work: Work,
    visit: (x: number, y: number, z: number, category: number) => void,
  ): Promise<void> {
    const { rows, log, settings: { x, y, z, cat, within, ignoresBroken } } = this;
    const advice = coordinateAdvice(rows.header, x, y);
    let count = 0;
    await eachRow(rows, { work, log, ignoresBroken, advice }, () => {
      const east = this.#x = this.#coordinate(x, "easting", "x");
      const north = this.#y = this.#coordinate(y, "northing", "y");
      const height = z === undefined ? 0 : rows.number(z, "z");
      const category = cat === undefined ? count + 1 : this.#category(cat);
      if (rows.count !== this.width) this.#checkWidth();
      if (
        within &&
        (east < within.west || east > within.east || north < within.south || north > within.north)
      ) {
        return void this.outside++;
      }
      visit(east, north, height, category);
      count++;
    });
    if (advice) log?.warn(advice);
  }

  #coordinate(column: number, axis: Axis, role: string): number {
    const value = this.rows.numberOrNaN(column);
    if (value === value) return value;
    return parseCoordinate(this.rows.text(column), axis, this.settings.isLatLong) ??
      this.rows.number(column, role);
  }

  #category(column: number): number {
    const value = this.rows.number(column, "cat");
    if (Number.isInteger(value) && Math.abs(value) <= MAX_CELL) return value;
    throw this.rows.fault(
      `the category ${excerpt(this.rows.text(column))} is not a 32-bit integer.`,
    );
  }

  #checkWidth(): void {
    const { rows, settings: { columns } } = this;
    if (this.width === 0) return void (this.width = this.#needed = rows.count);
    if (
      rows.count >= this.#needed && rows.fields().slice(this.width).every((text) => text === "")
    ) return;
    const standard = columns
      ? "columns= names"
      : rows.header
      ? "the header has"
      : "the first row has";
    throw rows.fault(`it has ${counted(rows.count, "field")}, and ${standard} ${this.#needed}.`);
  }
}

import type { Log } from "../../base/log.ts";
import { counted, formatGeneral } from "../../base/numbers.ts";
import type { Source } from "../../base/streams.ts";
import { MAX_CELL } from "../../grid/cells.ts";
import { type Bounds, contains } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import { eachRow } from "../delimited/each_row.ts";
import { PlaneReader } from "../delimited/plane_reader.ts";
import type { DelimitedReader, DelimitedSettings } from "../delimited/reader.ts";
import { isNumberText } from "../text/number_text.ts";
import { excerpt } from "../text/text_input.ts";
import type { DeclaredColumn } from "./point_columns.ts";

export interface PointSettings extends Omit<DelimitedSettings, "numeric" | "log"> {
  /** Columns, from 0. Without x and y, they are found from the header, or else are the first two. */
  readonly x?: number;
  readonly y?: number;
  readonly z?: number;
  /** Without this column, the points are numbered from 1. */
  readonly cat?: number;
  readonly columns?: readonly DeclaredColumn[];
  readonly within?: Bounds;
  readonly isLatLong: boolean;
  readonly wantsTable: boolean;
  readonly ignoresBroken: boolean;
}

/** The rows that are points, the same ones each time that the file is read. */
export class PointRows {
  readonly rows: DelimitedReader;
  readonly numeric: readonly number[];
  /** The number of fields in a row. */
  width: number;
  /** Of the current point. */
  x = 0;
  y = 0;
  z = 0;
  /** The fewest that will do: fewer than `width` if the header ends with separators. */
  #needed: number;
  readonly #plane: PlaneReader;

  constructor(source: Source, readonly settings: PointSettings, private readonly log?: Log) {
    const rest = [settings.z, settings.cat].filter((column) => column !== undefined);
    this.#plane = new PlaneReader(source, { ...settings, log, otherColumns: () => rest });
    this.rows = this.#plane.rows;
    const { header = [], numeric } = this.rows;
    this.numeric = [...new Set(numeric)];
    this.width = settings.columns?.length ?? header.length;
    this.#needed = settings.columns?.length ?? header.findLastIndex((name) => name !== "") + 1;
  }

  get hasAttributes(): boolean {
    return this.#needed > this.numeric.length;
  }

  /** A field's text. Unless it is wanted as written, a coordinate is given as a plain decimal. */
  attribute(column: number, asWritten = false): string {
    const text = this.rows.text(column), x = this.rows.numeric[0], y = this.rows.numeric[1];
    if (asWritten || (column !== x && column !== y) || !/[^\d.+e-]|e$/.test(text)) return text;
    const value = column === x ? this.x : this.y;
    const decimal = isNumberText(text) ? `${value}` : formatGeneral(value, 15);
    // The exponent keeps it from being read as an integer, or as grouped thousands.
    return decimal.includes("e") ? decimal : `${decimal}e0`;
  }

  async each(
    work: Work,
    visit: (category: number, isInside: boolean) => void,
  ): Promise<void> {
    const { rows, log, settings: { z, cat, within, ignoresBroken } } = this;
    const plane = this.#plane, { advice } = plane;
    let count = 0;
    await eachRow(rows, { work, log, ignoresBroken, advice }, () => {
      const east = this.x = plane.x();
      const north = this.y = plane.y();
      this.z = z === undefined ? 0 : rows.number(z, "z");
      const category = cat === undefined ? count + 1 : this.#category(cat);
      if (rows.count !== this.width) this.#checkWidth();
      const isInside = !within ||
        contains(within, east, north);
      visit(category, isInside);
      if (isInside) count++;
    });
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

import type { Band } from "../../grid/bands.ts";
import { CellBuffer, type Cells, type CellType, NULL_CELL, nullOf } from "../../grid/cells.ts";
import { type Grid, isLatLong } from "../../grid/region.ts";

/** One band of a grid to paint on. What falls outside it is dropped. */
export class Canvas {
  readonly cols: number;
  readonly latLong: boolean;
  readonly colsPerUnit: number;
  readonly rowsPerUnit: number;
  firstRow = 0;
  lastRow = -1;
  cells: Cells;
  readonly #buffer: CellBuffer;
  #ink = 0;

  constructor(readonly grid: Grid, private readonly type: CellType) {
    this.cols = grid.cols;
    this.latLong = isLatLong(grid);
    this.colsPerUnit = grid.cols / (grid.east - grid.west);
    this.rowsPerUnit = grid.rows / (grid.north - grid.south);
    this.#buffer = new CellBuffer(type);
    this.cells = this.#buffer.take(0);
  }

  begin({ firstRow, rowCount }: Band): void {
    this.firstRow = firstRow;
    this.lastRow = firstRow + rowCount - 1;
    this.cells = this.#buffer.take(rowCount * this.cols).fill(nullOf(this.type));
  }

  /** Chooses the value to paint with; NaN erases. */
  dip(value: number): void {
    this.#ink = value !== value && this.type === "CELL" ? NULL_CELL : value;
  }

  /** Columns from the west edge. Cell centres are at halves. */
  across(x: number): number {
    return this.colsPerUnit * (x - this.grid.west);
  }

  /** Rows from the north edge. */
  down(y: number): number {
    return this.rowsPerUnit * (this.grid.north - y);
  }

  set(col: number, row: number): void {
    if (col >= 0 && col < this.cols && row >= this.firstRow && row <= this.lastRow) {
      this.cells[((row - this.firstRow) | 0) * this.cols + (col | 0)] = this.#ink;
    }
  }

  /** Columns `from` to `to`, both included, of a row in the band. */
  setRun(row: number, from: number, to: number): void {
    if (!(to >= 0 && from < this.cols)) return;
    const start = ((row - this.firstRow) | 0) * this.cols;
    const first = start + (from > 0 ? from | 0 : 0);
    const end = start + (to < this.cols ? (to | 0) + 1 : this.cols);
    const cells = this.cells, ink = this.#ink;
    if (end - first > 64) cells.fill(ink, first, end);
    else for (let i = first; i < end; i++) cells[i] = ink;
  }
}

/** The whole turns to add to a longitude to bring it to `east` or below, and then to `west` or above. */
export function turnsIntoFromEast(x: number, { west, east }: Grid): number {
  const shift = x > east ? -360 * Math.ceil((x - east) / 360) : 0;
  return x + shift < west ? shift + 360 * Math.ceil((west - x - shift) / 360) : shift;
}

/** The same, but to `west` or above first. */
export function turnsIntoFromWest(x: number, { west, east }: Grid): number {
  const shift = x < west ? 360 * Math.ceil((west - x) / 360) : 0;
  return x + shift > east ? shift - 360 * Math.ceil((x + shift - east) / 360) : shift;
}

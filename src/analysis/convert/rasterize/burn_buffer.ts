import type { Band } from "../../../grid/bands.ts";
import { CellBuffer, type Cells, type CellType, NULL_CELL, nullOf } from "../../../grid/cells.ts";
import { type Grid, isLatLong, windowOf } from "../../../grid/region.ts";

/**
 * One band of a grid to paint on. What falls outside it is dropped. For a tile, rows and columns
 * are counted in the whole grid, so that ties fall as they do there.
 */
export class BurnBuffer {
  readonly grid: Grid;
  readonly cols: number;
  /** The first column and row that are painted, and those just past the last. */
  readonly firstCol: number;
  readonly endCol: number;
  readonly topRow: number;
  readonly endRow: number;
  readonly latLong: boolean;
  readonly colsPerUnit: number;
  readonly rowsPerUnit: number;
  firstRow = 0;
  lastRow = -1;
  cells: Cells;
  readonly #buffer: CellBuffer;
  #ink = 0;

  constructor(painted: Grid, private readonly type: CellType) {
    const { whole: grid, firstRow, firstCol } = windowOf(painted);
    this.grid = grid;
    this.cols = painted.cols;
    [this.firstCol, this.endCol] = [firstCol, firstCol + painted.cols];
    [this.topRow, this.endRow] = [firstRow, firstRow + painted.rows];
    this.latLong = isLatLong(grid);
    this.colsPerUnit = grid.cols / (grid.east - grid.west);
    this.rowsPerUnit = grid.rows / (grid.north - grid.south);
    this.#buffer = new CellBuffer(type);
    this.cells = this.#buffer.take(0);
  }

  begin({ firstRow, rowCount }: Band): void {
    this.firstRow = this.topRow + firstRow;
    this.lastRow = this.firstRow + rowCount - 1;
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
    if (col >= this.firstCol && col < this.endCol && row >= this.firstRow && row <= this.lastRow) {
      this.cells[((row - this.firstRow) | 0) * this.cols + (col | 0) - this.firstCol] = this.#ink;
    }
  }

  /** Columns `from` to `to`, both included, of a row in the band. */
  setRun(row: number, from: number, to: number): void {
    const { firstCol, endCol } = this;
    if (!(to >= firstCol && from < endCol)) return;
    const start = ((row - this.firstRow) | 0) * this.cols - firstCol;
    const first = start + (from > firstCol ? from | 0 : firstCol);
    const end = start + (to < endCol ? (to | 0) + 1 : endCol);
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

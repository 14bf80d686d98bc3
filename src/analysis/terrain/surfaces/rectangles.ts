import type { Band } from "../../../grid/bands.ts";

/** A block of a grid's cells. */
export interface Rectangle extends Band {
  readonly firstCol: number;
  readonly colCount: number;
}

export function wholeOf({ rows, cols }: { rows: number; cols: number }): Rectangle {
  return { firstRow: 0, rowCount: rows, firstCol: 0, colCount: cols };
}

/** Row by row. `index` counts the cells from 0. */
export function eachCellOf(
  { firstRow, rowCount, firstCol, colCount }: Rectangle,
  visit: (row: number, col: number, index: number) => void,
): void {
  for (let row = firstRow, index = 0; row < firstRow + rowCount; row++) {
    for (let col = firstCol; col < firstCol + colCount; col++) visit(row, col, index++);
  }
}

/** The smallest rectangle around the cells that pass a test. It is empty if none does. */
export function trimmed(whole: Rectangle, test: (row: number, col: number) => boolean): Rectangle {
  let [top, bottom, left, right] = [Infinity, -1, Infinity, -1];
  eachCellOf(whole, (row, col) => {
    if (!test(row, col)) return;
    top = Math.min(top, row), bottom = row;
    left = Math.min(left, col), right = Math.max(right, col);
  });
  if (bottom < 0) return { ...whole, rowCount: 0 };
  return { firstRow: top, rowCount: bottom - top + 1, firstCol: left, colCount: right - left + 1 };
}

/** Cuts a rectangle into those of at most so many rows and columns. */
export function tilesOf(whole: Rectangle, rows: number, cols: number): Rectangle[] {
  const tiles: Rectangle[] = [];
  for (let row = 0; row < whole.rowCount; row += rows) {
    for (let col = 0; col < whole.colCount; col += cols) {
      tiles.push({
        firstRow: whole.firstRow + row,
        rowCount: Math.min(rows, whole.rowCount - row),
        firstCol: whole.firstCol + col,
        colCount: Math.min(cols, whole.colCount - col),
      });
    }
  }
  return tiles;
}

export function overlapOf(a: Rectangle, b: Rectangle): Rectangle {
  const [firstRow, firstCol] = [Math.max(a.firstRow, b.firstRow), Math.max(a.firstCol, b.firstCol)];
  const endRow = Math.min(a.firstRow + a.rowCount, b.firstRow + b.rowCount);
  const endCol = Math.min(a.firstCol + a.colCount, b.firstCol + b.colCount);
  const [rowCount, colCount] = [Math.max(0, endRow - firstRow), Math.max(0, endCol - firstCol)];
  return { firstRow, rowCount, firstCol, colCount };
}

export function widened(
  { firstRow, rowCount, firstCol, colCount }: Rectangle,
  by: number,
): Rectangle {
  return {
    firstRow: firstRow - by,
    rowCount: rowCount + 2 * by,
    firstCol: firstCol - by,
    colCount: colCount + 2 * by,
  };
}

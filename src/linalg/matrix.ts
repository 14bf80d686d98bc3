import { counted, formatCount } from "../base/numbers.ts";
import { ShapeError } from "./errors.ts";

/** A dense matrix in row order: entry (i, j) is `data[i * cols + j]`. */
export interface Matrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
}

export type Vector = Float64Array | readonly number[];

/** 2 GB of doubles, which the kernels' 32-bit addresses reach with room to spare. */
export const MAX_ENTRIES = 250_000_000;

export function zeros(rows: number, cols: number): Matrix {
  checkDimensions(rows, cols);
  checkSize(rows * cols);
  return { rows, cols, data: new Float64Array(rows * cols) };
}

export function identity(size: number): Matrix {
  const matrix = zeros(size, size);
  for (let i = 0; i < size; i++) matrix.data[i * size + i] = 1;
  return matrix;
}

/** The square matrix with these values on its diagonal. */
export function diagonal(values: Vector): Matrix {
  return fromFunction(values.length, values.length, (row, col) => row === col ? values[row] : 0);
}

export function fromFunction(
  rows: number,
  cols: number,
  entry: (row: number, col: number) => number,
): Matrix {
  const matrix = zeros(rows, cols);
  for (let row = 0; row < rows; row++) {
    for (let col = 0; col < cols; col++) matrix.data[row * cols + col] = entry(row, col);
  }
  return matrix;
}

export function fromRows(rows: readonly Vector[]): Matrix {
  const matrix = zeros(rows.length, rows[0]?.length ?? 0);
  for (const [index, row] of rows.entries()) {
    if (row.length !== matrix.cols) {
      throw new ShapeError(
        `Row ${index + 1} has ${counted(row.length, "number")}, but row 1 has ${matrix.cols}.`,
      );
    }
    matrix.data.set(row, index * matrix.cols);
  }
  return matrix;
}

export function toRows(matrix: Matrix): number[][] {
  checkShape(matrix);
  const { rows, cols, data } = matrix;
  return Array.from({ length: rows }, (_, row) => [...data.subarray(row * cols, (row + 1) * cols)]);
}

export function transpose(matrix: Matrix): Matrix {
  checkShape(matrix);
  const { rows, cols, data } = matrix;
  const result = zeros(cols, rows), into = result.data;
  const STRIP = 16;
  for (let first = 0; first < rows; first += STRIP) {
    const end = Math.min(rows, first + STRIP);
    for (let col = 0; col < cols; col++) {
      for (let row = first; row < end; row++) into[col * rows + row] = data[row * cols + col];
    }
  }
  return result;
}

export function shapeOf({ rows, cols }: Matrix): string {
  return `${rows} x ${cols}`;
}

export function checkShape(matrix: Matrix): void {
  if (!(matrix?.data instanceof Float64Array)) {
    throw new ShapeError("A matrix is { rows, cols, data: Float64Array }. Make one with fromRows.");
  }
  checkDimensions(matrix.rows, matrix.cols);
  if (matrix.data.length === matrix.rows * matrix.cols) return;
  throw new ShapeError(
    `A ${shapeOf(matrix)} matrix cannot have ${counted(matrix.data.length, "entry", "entries")}.`,
  );
}

export function checkSize(entries: number): void {
  if (entries <= MAX_ENTRIES) return;
  throw new ShapeError(
    `This needs ${formatCount(entries)} numbers in memory, and the limit is ` +
      `${formatCount(MAX_ENTRIES)}.`,
  );
}

function checkDimensions(rows: number, cols: number): void {
  if (Number.isInteger(rows) && Number.isInteger(cols) && rows > 0 && cols > 0) return;
  throw new ShapeError(`A matrix needs at least one row and column, not ${rows} x ${cols}.`);
}

// What routines ask of their input and their results.
import { NotFiniteError, NotSymmetricError, OverflowError, ShapeError } from "./errors.ts";
import { checkShape, type Matrix, shapeOf } from "./matrix.ts";
import { largestMagnitude } from "./scaling.ts";

export function checkMatrix(matrix: Matrix, subject = "The matrix"): void {
  checkShape(matrix);
  const { cols, data } = matrix;
  const index = firstNotFinite(data);
  if (index < 0) return;
  const place = placeOf(Math.floor(index / cols), index % cols);
  throw new NotFiniteError(`${subject} has ${data[index]} at ${place}.`);
}

export function checkSquare(matrix: Matrix): void {
  checkMatrix(matrix);
  if (matrix.rows === matrix.cols) return;
  throw new ShapeError(`The matrix must be square, but it is ${shapeOf(matrix)}.`);
}

/** Refuses entries further than `below` under the diagonal, or than `above` over it. */
export function checkBand(matrix: Matrix, kind: string, below: number, above: number): void {
  checkSquare(matrix);
  const { rows: n, data } = matrix;
  for (let row = 0; row < n; row++) {
    for (let col = 0; col < n; col++) {
      if ((row - col <= below && col - row <= above) || data[row * n + col] === 0) continue;
      throw new ShapeError(
        `The matrix is not ${kind}: it has ${data[row * n + col]} at ${placeOf(row, col)}.`,
      );
    }
  }
}

/**
 * Evens out the rounding errors between the two halves of `scaled`, which is a scaled copy of
 * `original`, and refuses any greater difference.
 */
export function makeSymmetric(scaled: Matrix, original: Matrix): void {
  const { rows: n, data } = scaled;
  const tolerance = 8 * n * Number.EPSILON * largestMagnitude(data);
  for (let row = 0; row < n; row++) {
    for (let col = row + 1; col < n; col++) {
      const upper = row * n + col, lower = col * n + row;
      if (Math.abs(data[upper] - data[lower]) > tolerance) {
        throw new NotSymmetricError(
          `The matrix is not symmetric: it has ${original.data[upper]} at ${placeOf(row, col)}, ` +
            `but ${original.data[lower]} at ${placeOf(col, row)}.`,
        );
      }
      data[upper] = data[lower] = (data[upper] + data[lower]) / 2;
    }
  }
}

export function checkResult(values: Float64Array): void {
  if (firstNotFinite(values) >= 0) throw new OverflowError();
}

export function finiteResult(value: number): number {
  if (!Number.isFinite(value)) throw new OverflowError();
  return value;
}

function firstNotFinite(values: Float64Array): number {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return i;
  return -1;
}

function placeOf(row: number, col: number): string {
  return `row ${row + 1}, column ${col + 1}`;
}

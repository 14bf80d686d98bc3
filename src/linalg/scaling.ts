// Scaling by powers of two, which rounds nothing and keeps squares of entries in range.
import type { Matrix } from "./matrix.ts";

export function largestMagnitude(values: Float64Array, from = 0, to = values.length): number {
  let largest = 0;
  for (let i = from; i < to; i++) {
    const size = Math.abs(values[i]);
    if (size > largest) largest = size;
  }
  return largest;
}

/** The power of two that brings a magnitude near to 1. */
export function unitScale(magnitude: number): number {
  if (magnitude === 0) return 1;
  return 2 ** Math.max(-1022, Math.min(1022, -Math.round(Math.log2(magnitude))));
}

/** A copy whose largest entry is near to 1, and the factor that made it so. */
export function scaledCopy({ rows, cols, data }: Matrix): { scaled: Matrix; scale: number } {
  const scale = unitScale(largestMagnitude(data));
  const copy = data.slice();
  scaleValues(copy, scale);
  return { scaled: { rows, cols, data: copy }, scale };
}

export function copyOf({ rows, cols, data }: Matrix): Matrix {
  return { rows, cols, data: data.slice() };
}

export function scaleValues(values: Float64Array, by: number, from = 0, to = values.length): void {
  for (let i = from; i < to; i++) values[i] *= by;
}

export function divideValues(values: Float64Array, by: number, from = 0, to = values.length): void {
  for (let i = from; i < to; i++) values[i] /= by;
}

export function scaleRows({ rows, cols, data }: Matrix, scales: Float64Array): void {
  for (let row = 0; row < rows; row++) scaleValues(data, scales[row], row * cols, (row + 1) * cols);
}

export function scaleColumns({ cols, data }: Matrix, scales: Float64Array): void {
  for (let i = 0, col = 0; i < data.length; i++, col = col + 1 < cols ? col + 1 : 0) {
    data[i] *= scales[col];
  }
}

/** The product, with no overflow or underflow on the way. */
export function productOf(values: Iterable<number>): number {
  let product = 1, exponent = 0;
  for (const value of values) {
    const scales = [unitScale(Math.abs(product)), unitScale(Math.abs(value))];
    product = product * scales[0] * (value * scales[1]);
    exponent -= Math.log2(scales[0]) + Math.log2(scales[1]);
  }
  return product * 2 ** Math.floor(exponent / 2) * 2 ** Math.ceil(exponent / 2);
}

/** The Euclidean length, with no overflow or underflow on the way. */
export function lengthOf(values: Float64Array, from = 0, to = values.length): number {
  const scale = unitScale(largestMagnitude(values, from, to));
  let sum = 0, lost = 0;
  for (let i = from; i < to; i++) {
    // Kahan's sum, since the error of a length goes straight into the orthogonality of a basis.
    const term = values[i] * scale * (values[i] * scale) - lost;
    const next = sum + term;
    lost = next - sum - term;
    sum = next;
  }
  return Math.sqrt(sum) / scale;
}

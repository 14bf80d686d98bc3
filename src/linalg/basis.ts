// Orthonormal vectors, one to a row of a block, as the QR iterations keep them.
import { checkResult } from "./checks.ts";
import type { Block } from "./kernels/workspace.ts";
import { type Matrix, zeros } from "./matrix.ts";

export interface Iteration {
  /** The most steps to take before a `ConvergenceError`. The default is ample for any matrix. */
  readonly maxIterations?: number;
}

/** With a shift, the QR iterations take two or three steps for each value. */
export const MAX_STEPS_PER_VALUE = 30;

/** Rotates two vectors, unless only values are wanted and there is no basis. */
export function rotateRows(
  basis: Block | undefined,
  first: number,
  second: number,
  cos: number,
  sin: number,
): void {
  if (!basis) return;
  const { kernels, at, stride, cols } = basis;
  kernels.rotate(at + first * stride, at + second * stride, cos, sin, cols);
}

/** As `Math.hypot`, and much faster where the squares are in range. */
export function hypot(a: number, b: number): number {
  const square = a * a + b * b;
  return square > 1e-280 ? Math.sqrt(square) : Math.hypot(a, b);
}

/** The values of a scaled matrix, unscaled and from the largest to the smallest, and their indices. */
export function sortedValues(diagonal: Float64Array, scale: number) {
  const order = [...diagonal.keys()].sort((a, b) => diagonal[b] - diagonal[a]);
  const values = Float64Array.from(order, (index) => diagonal[index] / scale);
  checkResult(values);
  return { values, order };
}

/** The vectors as columns, in this order. Any that the order leaves out stay at the end. */
export function toColumns({ data, at, stride, rows, cols }: Block, order: number[]): Matrix {
  const matrix = zeros(cols, rows), into = matrix.data;
  for (let col = 0; col < rows; col++) {
    const vector = at + (order[col] ?? col) * stride;
    for (let row = 0; row < cols; row++) into[row * rows + col] = data[vector + row];
  }
  return matrix;
}

// Reflections I - tau v vᵀ. Each v starts with 1, and lies along a row, as do the vectors that it
// acts on, so that all access is contiguous.
import { type Block, part, setDiagonal, STRIP_ROWS, STRIP_SCRATCH } from "./kernels/workspace.ts";
import { divideValues, lengthOf } from "./scaling.ts";

/** Reflection k is in row k of `vectors`, from column k on. */
export interface Reflections {
  readonly vectors: Block;
  readonly taus: Float64Array;
}

/** Beside entries near 1, less than this is zero; dividing by it would risk subnormal numbers. */
const NEGLIGIBLE = 1e-290;

/**
 * Finds the reflection that maps row k, from column k on, to a multiple of its first axis. It
 * overwrites that part of the row, and gives the multiple.
 */
export function makeReflection({ vectors, taus }: Reflections, k: number): number {
  const { data } = vectors;
  const start = vectors.at + k * vectors.stride + k, end = start + vectors.cols - k;
  const head = data[start], tail = lengthOf(data, start + 1, end);
  data[start] = 1;
  if (tail < NEGLIGIBLE) {
    taus[k] = 0;
    return head;
  }
  const image = head < 0 ? Math.hypot(head, tail) : -Math.hypot(head, tail);
  divideValues(data, head - image, start + 1, end);
  taus[k] = (image - head) / image;
  return image;
}

/** Applies reflection k to each row of the target, which is as wide as the reflections' block. */
export function reflectRows({ vectors, taus }: Reflections, k: number, target: Block): void {
  if (taus[k] === 0) return;
  const { kernels, at, stride, rows } = target;
  const v = vectors.at + k * vectors.stride + k, length = vectors.cols - k;
  for (let row = 0; row < rows; row += STRIP_ROWS) {
    const strip = at + row * stride + k, count = Math.min(STRIP_ROWS, rows - row);
    kernels.dotRows(strip, stride, count, length, v, STRIP_SCRATCH);
    kernels.addOuter(strip, stride, count, length, v, STRIP_SCRATCH, -taus[k]);
  }
}

/** Rows that stay in cache while every reflection passes over them. */
const ROWS_AT_ONCE = 32;

/** Multiplies each row of the target by Q, the product of the reflections. */
export function applyReflections(reflections: Reflections, target: Block): void {
  for (let first = 0; first < target.rows; first += ROWS_AT_ONCE) {
    const rows = part(target, first, 0, Math.min(ROWS_AT_ONCE, target.rows - first));
    for (let k = reflections.taus.length - 1; k >= 0; k--) reflectRows(reflections, k, rows);
  }
}

/** Fills a block of zeros with the first columns of Q, one to a row. */
export function formBasis(reflections: Reflections, target: Block): void {
  setDiagonal(target, 1);
  for (let first = 0; first < target.rows; first += ROWS_AT_ONCE) {
    const end = Math.min(first + ROWS_AT_ONCE, target.rows);
    // Reflection k leaves the axes before k alone.
    for (let k = Math.min(end, reflections.taus.length) - 1; k >= 0; k--) {
      const from = Math.max(first, k);
      reflectRows(reflections, k, part(target, from, 0, end - from));
    }
  }
}

/** Factors A = Q R, given Aᵀ. It leaves the reflections of Q there, and Rᵀ in `triangle`. */
export function triangularize(a: Block, triangle: Block): Reflections {
  const { data, at, stride, rows: n } = a;
  const reflections = { vectors: a, taus: new Float64Array(n) };
  for (let k = 0; k < n; k++) {
    const into = triangle.at + k * triangle.stride;
    data.copyWithin(into, at + k * stride, at + k * stride + k);
    data[into + k] = makeReflection(reflections, k);
    reflectRows(reflections, k, part(a, k + 1, 0));
  }
  return reflections;
}

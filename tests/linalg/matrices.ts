// Families of test matrices, and measures of error in plain loops that share no code with the library.
import assert from "node:assert/strict";
import * as fc from "fast-check";

export const EPSILON = Number.EPSILON;

export function matrixOf(rows, cols, entry) {
  const data = new Float64Array(rows * cols).map((_, i) => entry(Math.floor(i / cols), i % cols));
  return { rows, cols, data };
}

export const at = (a, i, j) => a.data[i * a.cols + j];
export const transposed = (a) => matrixOf(a.cols, a.rows, (i, j) => at(a, j, i));
export const scaled = (a, by) => ({ ...a, data: a.data.map((value) => value * by) });
export const minus = (a, b) => ({ ...a, data: a.data.map((value, i) => value - b.data[i]) });
export const unit = (n) => matrixOf(n, n, (i, j) => Number(i === j));
export const norm = (a) => a.data.reduce((sum, value) => Math.hypot(sum, value), 0);
export const largest = (a) => a.data.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const symmetrized = (a) =>
  matrixOf(a.rows, a.rows, (i, j) => (at(a, i, j) + at(a, j, i)) / 2);

export function times(a, b) {
  return matrixOf(a.rows, b.cols, (i, j) => {
    let sum = 0;
    for (let k = 0; k < a.cols; k++) sum += a.data[i * a.cols + k] * b.data[k * b.cols + j];
    return sum;
  });
}

/** Uniform on (-1, 1). */
export function randomFrom(seed) {
  let state = seed;
  const next = () => (state = state * 48271 % 2147483647) / 2147483647;
  next();
  return () => 2 * (next() + next() / 2147483647) - 1;
}

/** A product of three random reflections. */
function orthogonal(n, random) {
  return [0, 1, 2].map(() => {
    const v = matrixOf(n, 1, random);
    return minus(unit(n), scaled(times(v, transposed(v)), 2 / norm(v) ** 2));
  }).reduce(times);
}

/** Square ones are symmetric, with these eigenvalues. */
export function withSpectrum(rows, cols, random, value) {
  const left = orthogonal(rows, random), right = rows === cols ? left : orthogonal(cols, random);
  const middle = matrixOf(rows, cols, (i, j) => i === j ? value(i) : 0);
  return times(times(left, middle), transposed(right));
}

export const hilbert = (rows, cols = rows) => matrixOf(rows, cols, (i, j) => 1 / (1 + i + j));

/** Wilkinson's tridiagonal matrix, whose eigenvalues come in very close pairs. */
export const wilkinson = (rows, cols = rows) =>
  matrixOf(
    rows,
    cols,
    (i, j) => i === j ? Math.abs(i - (rows - 1) / 2) : Number(Math.abs(i - j) === 1),
  );

export const FAMILIES = {
  "random": (rows, cols, random) => matrixOf(rows, cols, random),
  "rank-deficient": (rows, cols, random) => {
    const factor = matrixOf(Math.max(rows, cols), Math.min(rows, cols) >> 1, random);
    const whole = times(factor, transposed(factor));
    return matrixOf(rows, cols, (i, j) => at(whole, i, j));
  },
  "graded": (rows, cols, random) => matrixOf(rows, cols, (i, j) => random() * 10 ** -(i + j)),
  "upward graded": (rows, cols, random) => matrixOf(rows, cols, (i, j) => random() * 10 ** (i + j)),
  "clustered": (rows, cols, random) =>
    withSpectrum(rows, cols, random, (i) => 1 + i % 2 + random() * 10 ** -(6 + i % 11)),
  "sparse": (rows, cols, random) => matrixOf(rows, cols, () => Math.trunc(random() * 1.2)),
  "Hilbert": (rows, cols) => hilbert(rows, cols),
  "Wilkinson": (rows, cols) => wilkinson(rows, cols),
  "1 x 1": (_rows, _cols, random) => matrixOf(1, 1, random),
};

/** Sizes run from 1 to past where the SIMD kernels take over. */
export function forSizes(check, numRuns = 25) {
  const size = fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 13, max: 75 }));
  fc.assert(
    fc.property(size, size, fc.integer({ min: 1, max: 2 ** 30 }), (rows, cols, seed) => {
      check(rows, cols, randomFrom(seed));
    }),
    { seed: 8, numRuns: Number(Deno.env.get("PROPERTY_RUNS") ?? numRuns), endOnFailure: true },
  );
}

/** The bound of every property: 4 n epsilon, relative to `scale`. */
export function assertSmall(error, n, scale = 1) {
  const multiple = error / (n * EPSILON * scale);
  assert.ok(error === 0 || multiple <= 4, `The error is ${multiple} n epsilon, with n = ${n}`);
}

export function assertOrthonormal(q) {
  assertSmall(largest(minus(times(transposed(q), q), unit(q.cols))), q.rows);
}

export function assertClose(actual, expected, tolerance = 1e-14) {
  const [got, wanted] = [actual, expected].map((it) =>
    typeof it === "number" ? [it] : [...it].flat()
  );
  assert.equal(got.length, wanted.length);
  wanted.forEach((value, i) =>
    assert.ok(
      Math.abs(got[i] - value) <= tolerance * (Math.abs(value) || 1),
      `Number ${i} is ${got[i]}, not ${value}`,
    )
  );
}

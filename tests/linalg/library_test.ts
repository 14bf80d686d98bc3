import assert from "node:assert/strict";
import * as linalg from "../../src/linalg/mod.ts";
import {
  assertClose,
  at,
  hilbert,
  largest,
  matrixOf,
  minus,
  randomFrom,
  scaled,
  times,
  transposed,
  wilkinson,
} from "./matrices.ts";

const { fromRows, toRows } = linalg;
const SPD = fromRows([[4, 1, 0], [1, 3, 1], [0, 1, 2]]);
const UPPER = fromRows([[2, 1, 1], [0, 4, 2], [0, 0, 8]]);
const B = [6, 10, 8];

/** Each routine on a 3 x 3 matrix, with the power of the matrix's scale that its result has. */
const ROUTINES = [
  [SPD, -1, (a) => linalg.solve(a, B)],
  [SPD, -1, (a) => linalg.solvePositiveDefinite(a, B)],
  [SPD, -1, (a) => linalg.solveTridiagonal(linalg.toTridiagonal(a), B)],
  [UPPER, -1, (a) => linalg.solveUpperTriangular(a, B)],
  [SPD, -1, (a) => linalg.leastSquares(a, B).solution],
  [SPD, -1, (a) => linalg.invert(a).data],
  [SPD, -1, (a) => linalg.invertPositiveDefinite(a).data],
  [UPPER, -1, (a) => linalg.invertUpperTriangular(a).data.filter((it) => it !== 0)],
  [SPD, 1, (a) => linalg.symmetricEigenvalues(a)],
  [SPD, 1, (a) => linalg.symmetricEigen(a).values],
  [SPD, 1, (a) => [linalg.dominantEigenpair(a).value]],
  [UPPER, 1, (a) => linalg.singularValues(a)],
  [UPPER, 1, (a) => linalg.svd(a).values],
  [UPPER, 1, (a) => linalg.thinSvd(a, { method: "two-stage" }).values],
  [UPPER, 1, (a) => [linalg.twoNorm(a), linalg.frobeniusNorm(a)]],
  [UPPER, 1, (a) => linalg.multiply(a, B)],
  [UPPER, 0, (a) => [linalg.rank(a), linalg.conditionNumber(a)]],
];

Deno.test("The 5 x 5 Hilbert matrix has its known condition number and inverse", () => {
  assert.equal(linalg.conditionNumber(hilbert(5)).toFixed(2), "476607.25");
  for (const invert of [linalg.invert, linalg.invertPositiveDefinite]) {
    assertClose(toRows(invert(hilbert(5)))[4], [630, -12600, 56700, -88200, 44100], 1e-10);
  }
});

Deno.test("The second-difference matrix has the eigenvalues 2 + 2 cos(k pi / (n + 1))", () => {
  const n = 100, a = matrixOf(n, n, (i, j) => [2, -1][Math.abs(i - j)] ?? 0);
  const expected = Array.from(
    { length: n },
    (_, k) => 2 + 2 * Math.cos((k + 1) * Math.PI / (n + 1)),
  );
  assertClose(linalg.symmetricEigenvalues(a), expected, 1e-11);
  assertClose(linalg.singularValues(a), expected, 1e-11);
  assertClose(linalg.dominantEigenpair(a).value, expected[0]);
});

Deno.test("The two largest eigenvalues of Wilkinson's 21 x 21 matrix are told apart", () => {
  const [first, second] = linalg.symmetricEigenvalues(wilkinson(21));
  assertClose([first, second], [10.746194182903393, 10.746194182903322], 2e-15);
});

Deno.test("Small cases have the values that can be worked out on paper", () => {
  assertClose(linalg.solve(SPD, B), [1, 2, 3]);
  assertClose(linalg.singularValues(fromRows([[3, 0], [4, 5]])), [45 ** 0.5, 5 ** 0.5]);
  assertClose(linalg.frobeniusNorm(fromRows([[1, 2], [2, 4]])), 5);
  assert.deepEqual([...linalg.symmetricEigenvalues(linalg.diagonal([1, -5, 3]))], [3, 1, -5]);
  assertClose(linalg.dominantEigenpair(linalg.diagonal([1, -5, 3])).value, -5);
  assertClose(linalg.dominantEigenpair(linalg.diagonal([-5, 5, 3])).value, 5);
  assert.equal(linalg.dominantEigenpair(linalg.zeros(2, 2)).value, 0);
  assert.equal(linalg.rank(linalg.zeros(2, 3)), 0);
  assert.equal(linalg.rank(linalg.diagonal([1, 1e-3]), { tolerance: 0.01 }), 1);
  assert.equal(linalg.conditionNumber(linalg.diagonal([1, 0])), Infinity);
});

Deno.test("Least squares fits a line, and picks the shortest of many solutions", () => {
  const line = linalg.leastSquares(fromRows([[1, 0], [1, 1], [1, 2]]), [6, 0, 0]);
  assertClose([...line.solution, ...line.residualNorms, line.rank], [5, -3, 6 ** 0.5, 2]);
  assertClose(linalg.leastSquares(fromRows([[3, 4]]), [25]).solution, [3, 4]);
  assertClose(linalg.leastSquares(fromRows([[1, 2], [1, 2]]), [4, 6]).solution, [1, 2]);
});

Deno.test("Every routine works at scales from 1e-300 to 1e300", () => {
  for (const [a, power, run] of ROUTINES) {
    for (const scale of [1e-300, 1e-200, 1e200, 1e300]) {
      assertClose(run(scaled(a, scale)), run(a).map((value) => value * scale ** power));
    }
  }
});

Deno.test("Rows or columns that differ in scale by 1e400 are solved to full precision", () => {
  const scales = [1e200, 1, 1e-200];
  const byRows = matrixOf(3, 3, (i, j) => at(SPD, i, j) * scales[i]);
  const dense = fromRows([[4, 1, 1], [1, 3, 1], [1, 1, 2]]);
  const byColumns = matrixOf(3, 3, (i, j) => at(dense, i, j) * scales[j]);
  const solveBands = (a, b) => linalg.solveTridiagonal(linalg.toTridiagonal(a), b);
  for (const solve of [linalg.solve, solveBands]) {
    assertClose(solve(byRows, B.map((value, i) => value * scales[i])), [1, 2, 3]);
    assertClose(solve(fromRows([[1e200, 1e-200], [1e200, -1e-200]]), [3, 1]), [2e-200, 1e200]);
  }
  assertClose(linalg.solve(byColumns, [9, 10, 9]), [1e-200, 2, 3e200]);
  assertClose(linalg.leastSquares(byColumns, [9, 10, 9]).solution, [1e-200, 2, 3e200]);
  const bothWays = fromRows([[2e200, 1], [1, 2e-200]]);
  for (const invert of [linalg.invert, linalg.invertPositiveDefinite]) {
    assertClose(invert(bothWays).data, [2e-200 / 3, -1 / 3, -1 / 3, 2e200 / 3]);
  }
});

Deno.test("The matrix on which partial pivoting doubles its errors at each step is solved", () => {
  const n = 80, a = matrixOf(n, n, (i, j) => i === j || j === n - 1 ? 1 : i > j ? -1 : 0);
  const x = matrixOf(n, 1, randomFrom(1)), b = times(a, x);
  assert.ok(largest(minus(linalg.solve(a, b), x)) < 1e-13);
  assert.ok(largest(minus(times(linalg.invert(a), b), x)) < 1e-13);
});

Deno.test("A tridiagonal system may be long, or have zeros on its diagonal", () => {
  const n = 100_000, filled = (length, value) => new Float64Array(length).fill(value);
  const bands = { below: filled(n - 1, 1), diagonal: filled(n, 0), above: filled(n - 1, 1) };
  const b = filled(n, 2).fill(1, 0, 1).fill(1, n - 1);
  assert.ok(linalg.solveTridiagonal(bands, b).every((value) => value === 1));
});

Deno.test("Inputs are left as they are, unless a result is asked for in place", () => {
  for (const [a, _, run] of ROUTINES) {
    const given = structuredClone(a);
    run(given);
    assert.deepEqual(given, a);
  }
  const [b, a] = [new Float64Array(B), structuredClone(UPPER)];
  linalg.solve(SPD, b);
  assert.deepEqual([...b], B);
  assert.throws(() => linalg.solve(linalg.zeros(3, 3), b, { inPlace: true }));
  assert.equal(linalg.solve(SPD, b, { inPlace: true }), b);
  assertClose(b, [1, 2, 3]);
  assert.equal(linalg.invert(a, { inPlace: true }), a);
  assertClose(toRows(a)[0], [1 / 2, -1 / 8, -1 / 32]);
});

Deno.test("NaN, infinity and a wrong length are refused by every routine", () => {
  for (const [a, _, run] of ROUTINES) {
    for (const bad of [NaN, -Infinity]) {
      assert.throws(() => run({ ...a, data: a.data.with(1, bad) }), {
        name: "NotFiniteError",
        message: /row 1, column 2/,
      });
    }
    assert.throws(() => run({ ...a, data: a.data.slice(1) }), linalg.ShapeError);
    assert.throws(() => run(toRows(a)), linalg.ShapeError);
  }
});

Deno.test("Each matrix that a routine cannot take has its own type of error", () => {
  const skew = fromRows([[2, 1], [0.5, 2]]), ones = fromRows([[1, 1], [1, 1]]);
  const tall = matrixOf(6, 5, randomFrom(1)), full = times(transposed(tall), tall);
  const faults = {
    SingularMatrixError: [
      () => linalg.solve(fromRows([[1, 2, 3], [4, 5, 6], [7, 8, 9]]), B),
      () => linalg.invert(hilbert(14)),
      () => linalg.solveTridiagonal(linalg.toTridiagonal(ones), [1, 2]),
      () => linalg.solveTridiagonal({ below: [0.3], diagonal: [0.1, 2.1], above: [0.7] }, [1, 2]),
      () => linalg.solveTridiagonal({ below: [0, 1], diagonal: [0, 1, 2], above: [1, 1] }, B),
      () => linalg.invertUpperTriangular(fromRows([[1, 1], [0, 0]])),
    ],
    NotPositiveDefiniteError: [
      () => linalg.invertPositiveDefinite(fromRows([[1, 2], [2, 1]])),
      () => linalg.solvePositiveDefinite(ones, [1, 1]),
      () => linalg.solvePositiveDefinite(fromRows([[-1]]), [1]),
      () => linalg.solvePositiveDefinite(fromRows([[1e-300, 1e300], [1e300, 1e-300]]), [1, 1]),
    ],
    NotSymmetricError: [
      () => linalg.symmetricEigen(skew),
      () => linalg.dominantEigenpair(skew),
      () => linalg.solvePositiveDefinite(fromRows([[1e200, 0, 0], [0, 2, 1], [0, 0.5, 2]]), B),
    ],
    ConvergenceError: [linalg.symmetricEigen, linalg.svd, linalg.dominantEigenpair]
      .map((run) => () => run(full, { maxIterations: 1 })),
    NotFiniteError: [() => linalg.solve(SPD, [1, NaN, 1])],
    OverflowError: [
      () => linalg.solve(fromRows([[1e-200]]), [1e200]),
      () => linalg.multiply(fromRows([[1e200]]), [1e200]),
      () => linalg.symmetricEigenvalues(scaled(ones, 1e308)),
    ],
    ShapeError: [
      () => linalg.invert(tall),
      () => linalg.solve(SPD, [1, 2]),
      () => linalg.multiply(tall, tall),
      () => linalg.solveUpperTriangular(SPD, B),
      () => linalg.toTridiagonal(UPPER),
      () => linalg.solveTridiagonal({ below: [1], diagonal: [1, 2, 3], above: [1, 1] }, B),
      () => fromRows([[1, 2], [3]]),
      () => fromRows([]),
      () => linalg.svd(linalg.zeros(100_000, 1)),
      () => linalg.zeros(1e6, 1e6),
    ],
  };
  for (const [name, runs] of Object.entries(faults)) {
    for (const run of runs) {
      assert.throws(
        run,
        (error) => error instanceof linalg[name] && error instanceof linalg.LinalgError,
        `${run}`,
      );
    }
  }
});

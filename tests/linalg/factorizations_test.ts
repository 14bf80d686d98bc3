import assert from "node:assert/strict";
import * as ml from "ml-matrix";
import * as linalg from "../../src/linalg/mod.ts";
import { scratch } from "../support/scratch.ts";
import { at, EPSILON, matrixOf, randomFrom, times, transposed } from "./matrices.ts";

const { cholesky, diagonal, fromRows, lu, toRows } = linalg;
/** On both sides of the sizes at which blocks split, rows are padded and SIMD takes over. */
const SIZES = [1, 2, 5, 17, 64, 70];

const general = (n) => matrixOf(n, n, randomFrom(n));
const definite = (n) => {
  const gram = times(transposed(general(n)), general(n));
  return matrixOf(n, n, (i, j) => at(gram, i, j) + Number(i === j));
};
const inUnits = (a, ofRow, ofCol) =>
  matrixOf(a.rows, a.cols, (i, j) => at(a, i, j) * ofRow(i) * ofCol(j));
/** Partial pivoting doubles its last column at each step, and leaves the other pivots at 1. */
const doubling = (n) => matrixOf(n, n, (i, j) => i === j || j === n - 1 ? 1 : j < i ? -1 : 0);
const unitOf = (i) => 10 ** (i * 7 % 41 - 20);

/** Each entry within the rounding bound of elimination, a few n ε |L| |U|, whatever its units. */
function assertProduct(left, right, entryOf) {
  const sizes = (a) => ({ ...a, data: a.data.map(Math.abs) });
  const [product, bound] = [times(left, right), times(sizes(left), sizes(right))];
  for (let i = 0; i < left.rows; i++) {
    for (let j = 0; j < left.rows; j++) {
      const error = Math.abs(at(product, i, j) - entryOf(i, j));
      assert.ok(error <= 4 * left.rows * EPSILON * at(bound, i, j), `${i}, ${j}: ${error}`);
      if (j > i) assert.deepEqual([at(left, i, j), at(right, j, i)], [0, 0]);
    }
  }
}

Deno.test("small matrices have the factors that elimination on paper gives", () => {
  const { lower, upper, rowOrder, colOrder, determinant } = lu(fromRows([[1, 4], [6, 3]]));
  assert.deepEqual([toRows(lower), toRows(upper)], [[[1, 0], [1 / 6, 1]], [[6, 3], [0, 3.5]]]);
  assert.deepEqual([[...rowOrder], [...colOrder], determinant], [[1, 0], [0, 1], -21]);
  const root = cholesky(fromRows([[16, 8], [8, 13]]));
  assert.deepEqual([toRows(root.upper), root.determinant], [[[4, 2], [0, 3]], 144]);
});

Deno.test("L U is the caller's own matrix in the given order, in any units", () => {
  const mixed = SIZES.map((n) => inUnits(general(n), unitOf, (j) => 3 ** (j % 5)));
  for (const a of [...SIZES.map(general), ...mixed, doubling(40)]) {
    const { lower, upper, rowOrder, colOrder } = lu(a);
    assertProduct(lower, upper, (i, j) => at(a, rowOrder[i], colOrder[j]));
    assert.ok(rowOrder.every((_, i) => at(lower, i, i) === 1));
    assert.deepEqual([new Set(rowOrder).size, new Set(colOrder).size], [a.rows, a.rows]);
  }
});

Deno.test("Rᵀ R is the caller's own matrix, in any units", () => {
  for (const a of SIZES.flatMap((n) => [definite(n), inUnits(definite(n), unitOf, unitOf)])) {
    const { upper } = cholesky(a);
    assertProduct(transposed(upper), upper, (i, j) => at(a, i, j));
  }
});

Deno.test("determinants agree with ml-matrix, and count swaps of columns too", () => {
  for (const n of SIZES) {
    for (const [factor, a] of [[lu, general(n)], [cholesky, definite(n)]]) {
      const expected = new ml.LuDecomposition(toRows(a)).determinant;
      assert.ok(Math.abs(factor(a).determinant / expected - 1) < 1e-10, `${factor.name} ${n}`);
    }
  }
  for (const n of [40, 41]) {
    const { colOrder, determinant } = lu(doubling(n));
    assert.ok(colOrder.some((col, j) => col !== j));
    assert.equal(determinant, 2 ** (n - 1));
  }
});

Deno.test("a determinant is out of range only if its value is", () => {
  const [huge, tiny] = [2 ** 900, 2 ** -900];
  for (const factor of [lu, cholesky]) {
    assert.equal(factor(diagonal([huge, huge, huge, tiny, tiny, tiny, 9])).determinant, 9);
    assert.equal(factor(diagonal([huge, huge])).determinant, Infinity);
    assert.equal(factor(diagonal([tiny, tiny])).determinant, 0);
  }
});

Deno.test("a factorization answers as its solver does, whatever happens in between", () => {
  const kinds = [
    [lu, general, linalg.solve, linalg.invert],
    [cholesky, definite, linalg.solvePositiveDefinite, linalg.invertPositiveDefinite],
  ];
  for (const [factor, make, solve, invert] of kinds) {
    for (const n of SIZES) {
      const a = make(n), factored = factor(a);
      for (const { data } of [a, factored.upper]) data.fill(NaN);
      factored.rowOrder?.fill(0);
      for (const b of [matrixOf(n, 1, randomFrom(1)).data, matrixOf(n, 90, randomFrom(2))]) {
        factor(make(66)).inverse();
        assert.deepEqual(factored.solve(b), solve(make(n), b));
        assert.deepEqual(factored.inverse(), invert(make(n)));
      }
    }
  }
});

Deno.test("a factorization solves in place when asked", () => {
  for (const factor of [lu, cholesky]) {
    const b = Float64Array.of(32, 34);
    assert.equal(factor(fromRows([[16, 8], [8, 13]])).solve(b, { inPlace: true }), b);
    assert.deepEqual([...b], [1, 2]);
  }
});

Deno.test("factorizations refuse what their solvers refuse, and factors that overflow", () => {
  assert.throws(() => lu(fromRows([[1, 2], [2, 4]])), linalg.SingularMatrixError);
  assert.throws(() => lu(fromRows([[1e-300, 0], [1e299, 1e300]])), linalg.OverflowError);
  assert.throws(() => cholesky(fromRows([[1, 2], [2, 1]])), linalg.NotPositiveDefiniteError);
  assert.throws(() => cholesky(fromRows([[4, 2], [1, 4]])), linalg.NotSymmetricError);
  for (const factor of [lu, cholesky]) {
    assert.throws(() => factor(fromRows([[1, 2]])), linalg.ShapeError);
    assert.throws(() => factor(diagonal([1, 2])).solve([1]), linalg.ShapeError);
  }
});

Deno.test("help finds and lists each routine of GRASS's C library by its name", async () => {
  using gis = await scratch();
  const page = await gis.read("help m.linalg");
  const routines = "solv solvps solvtd solvru minv psinv ruinv eigval eigen evmax svdval sv2val " +
    "svduv sv2uv svdu1v sv2u1v";
  for (const name of routines.split(" ")) {
    assert.match(await gis.read(`help G_math_${name}`), /^ *m\.linalg /);
    assert.match(page, new RegExp(`G_math_${name}\\b`));
  }
});

import assert from "node:assert/strict";
import * as linalg from "../../src/linalg/mod.ts";
import {
  assertOrthonormal,
  assertSmall,
  at,
  EPSILON,
  FAMILIES,
  forSizes,
  matrixOf,
  minus,
  norm,
  scaled,
  symmetrized,
  times,
  transposed,
  unit,
} from "./matrices.ts";

function assertSolves(a, x, b) {
  assertSmall(norm(minus(times(a, x), b)), a.rows, norm(a) * norm(x));
}

function assertDescending(values) {
  assert.ok(values.every((value, i) => i === 0 || value <= values[i - 1]));
}

/** A refusal is right only if the matrix is close to singular. */
function unlessSingular(a, check) {
  try {
    check();
  } catch (error) {
    const isRefusal = error instanceof linalg.SingularMatrixError ||
      error instanceof linalg.NotPositiveDefiniteError;
    if (!isRefusal || linalg.conditionNumber(a) < 1 / (4 * a.rows * EPSILON)) throw error;
  }
}

for (const [family, make] of Object.entries(FAMILIES)) {
  Deno.test(`General solutions and inverses of ${family} matrices leave small residuals`, () => {
    forSizes((n, count, random) => {
      const a = make(n, n, random), b = matrixOf(a.rows, count, random);
      unlessSingular(a, () => assertSolves(a, linalg.solve(a, b), b));
      unlessSingular(
        a,
        () => assertSolves(transposed(a), transposed(linalg.invert(a)), unit(a.rows)),
      );
    });
  });

  Deno.test(`Cholesky solutions and inverses from ${family} matrices leave small residuals`, () => {
    forSizes((n, count, random) => {
      const root = make(n, n, random), b = matrixOf(root.rows, count, random);
      const a = family === "Hilbert" ? root : times(root, transposed(root));
      unlessSingular(a, () => assertSolves(a, linalg.solvePositiveDefinite(a, b), b));
      unlessSingular(a, () => {
        const inverse = linalg.invertPositiveDefinite(a);
        assert.deepEqual(inverse, transposed(inverse));
        assertSolves(a, inverse, unit(a.rows));
      });
    });
  });

  Deno.test(`Triangular and tridiagonal parts of ${family} matrices leave small residuals`, () => {
    forSizes((n, count, random) => {
      const a = make(n, n, random), b = matrixOf(a.rows, count, random);
      const band = (keeps) => matrixOf(a.rows, a.rows, (i, j) => keeps(j - i) ? at(a, i, j) : 0);
      const upper = band((offset) => offset >= 0), three = band((offset) => Math.abs(offset) <= 1);
      unlessSingular(upper, () => assertSolves(upper, linalg.solveUpperTriangular(upper, b), b));
      unlessSingular(
        upper,
        () => assertSolves(upper, linalg.invertUpperTriangular(upper), unit(a.rows)),
      );
      unlessSingular(
        three,
        () => assertSolves(three, linalg.solveTridiagonal(linalg.toTridiagonal(three), b), b),
      );
    });
  });

  Deno.test(`Eigenvectors of ${family} matrices are orthonormal and leave small residuals`, () => {
    forSizes((size, _, random) => {
      const a = symmetrized(make(size, size, random)), n = a.rows;
      const { values, vectors } = linalg.symmetricEigen(a);
      assertDescending(values);
      assertOrthonormal(vectors);
      const stretched = matrixOf(n, n, (i, j) => at(vectors, i, j) * values[j]);
      assertSmall(norm(minus(times(a, vectors), stretched)), n, norm(a));
      assertSmall(
        Math.hypot(...linalg.symmetricEigenvalues(a).map((it, i) => it - values[i])),
        n,
        norm(a),
      );

      const { value, vector } = linalg.dominantEigenpair(a);
      const x = { rows: n, cols: 1, data: vector };
      assertOrthonormal(x);
      assertSmall(Math.abs(Math.abs(value) - Math.max(values[0], -values[n - 1])), n, norm(a));
      assertSmall(norm(minus(times(a, x), scaled(x, value))), n, norm(a));
    });
  });

  Deno.test(`Every form of the SVD of ${family} matrices is orthonormal and rebuilds them`, () => {
    forSizes((rows, cols, random) => {
      const a = make(rows, cols, random);
      const long = Math.max(a.rows, a.cols), short = Math.min(a.rows, a.cols);
      for (const method of ["direct", "two-stage"]) {
        const alone = linalg.singularValues(a, { method });
        for (const form of [linalg.svd, linalg.thinSvd]) {
          const { values, u, v } = form(a, { method });
          const [uCols, vCols] = form === linalg.svd ? [a.rows, a.cols] : [short, short];
          assert.deepEqual([u.rows, u.cols, v.rows, v.cols], [a.rows, uCols, a.cols, vCols]);
          assertDescending([...values, 0]);
          assertOrthonormal(u);
          assertOrthonormal(v);
          const middle = matrixOf(uCols, vCols, (i, j) => i === j ? values[i] : 0);
          assertSmall(norm(minus(times(times(u, middle), transposed(v)), a)), long, norm(a));
          assertSmall(Math.hypot(...alone.map((it, i) => it - values[i])), long, norm(a));
        }
      }
    }, 15);
  });

  Deno.test(`Least-squares residuals of ${family} matrices are orthogonal to the columns`, () => {
    forSizes((rows, cols, random) => {
      const a = make(rows, cols, random), b = matrixOf(a.rows, 2, random);
      const { solution, residualNorms } = linalg.leastSquares(a, b);
      const residual = minus(times(a, solution), b);
      const [n, scale] = [Math.max(a.rows, a.cols), norm(a) * norm(solution) + norm(b)];
      assertSmall(norm(times(transposed(a), residual)), n, norm(a) * scale);
      assertSmall(Math.abs(Math.hypot(...residualNorms) - norm(residual)), n, scale);
    }, 15);
  });
}

Deno.test("A rank-deficient matrix has the rank that it was built with, and is never solved", () => {
  forSizes((size, _, random) => {
    for (const [n, rank] of [[size, size >> 1], [size, size - 1]]) {
      const a = times(matrixOf(n, rank, random), matrixOf(rank, n, random));
      assert.equal(linalg.rank(a), rank);
      assert.throws(() => linalg.invert(a), linalg.SingularMatrixError);
    }
  }, 60);
});

Deno.test("Products agree with the definition at every size of tile and panel", () => {
  forSizes((rows, cols, random) => {
    const a = matrixOf(rows, 4 * cols + 1, random), b = matrixOf(a.cols, 300 - rows, random);
    assertSmall(norm(minus(linalg.multiply(a, b), times(a, b))), 1, norm(a) * norm(b));
    assert.deepEqual(linalg.transpose(a), transposed(a));
  }, 12);
});

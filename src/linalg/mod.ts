/**
 * Dense linear algebra on row-major `Float64Array`s. Inputs are left as they are unless `inPlace`
 * is given, and a matrix that a routine cannot take is a `LinalgError`.
 *
 * ```ts
 * import { fromRows, solve, symmetricEigen } from "./mod.ts";
 *
 * const a = fromRows([[2, 1], [1, 2]]);
 * console.log(solve(a, [4, 5])); // 1, 2
 * console.log(symmetricEigen(a).values); // 3, 1
 * ```
 *
 * @module
 */
export { diagonal, fromFunction, fromRows, identity, toRows, transpose, zeros } from "./matrix.ts";
export type { Matrix, Vector } from "./matrix.ts";
export { multiply } from "./product.ts";

export type { Factorization } from "./factorization.ts";
export type { InPlace, RightSide, Solution } from "./right_side.ts";
export { invert, type Lu, lu, solve } from "./lu.ts";
export {
  type Cholesky,
  cholesky,
  invertPositiveDefinite,
  solvePositiveDefinite,
} from "./cholesky.ts";
export { invertUpperTriangular, solveUpperTriangular } from "./triangular.ts";
export { solveTridiagonal, toTridiagonal, type Tridiagonal } from "./tridiagonal.ts";

export type { Iteration } from "./basis.ts";
export { type Eigensystem, symmetricEigen, symmetricEigenvalues } from "./eigen.ts";
export { dominantEigenpair, type Eigenpair } from "./power_method.ts";
export { singularValues, type Svd, svd, type SvdSettings, thinSvd } from "./svd.ts";

export { conditionNumber, frobeniusNorm, rank, type RankSettings, twoNorm } from "./measures.ts";
export { type LeastSquares, leastSquares } from "./least_squares.ts";

export {
  ConvergenceError,
  LinalgError,
  NotFiniteError,
  NotPositiveDefiniteError,
  NotSymmetricError,
  OverflowError,
  ShapeError,
  SingularMatrixError,
} from "./errors.ts";

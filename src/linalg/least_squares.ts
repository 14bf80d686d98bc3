import { balanceColumns } from "./balancing.ts";
import { checkMatrix, checkResult } from "./checks.ts";
import { type Matrix, transpose } from "./matrix.ts";
import { rankOf, type RankSettings } from "./measures.ts";
import { multiply } from "./product.ts";
import { columnsOf, inFormOf, type RightSide, type Solution } from "./right_side.ts";
import { copyOf, lengthOf, scaledCopy, scaleRows } from "./scaling.ts";
import { thinSvd } from "./svd.ts";

export interface LeastSquares<Given extends RightSide> {
  readonly solution: Solution<Given>;
  /** The length of A x - b, for each right-hand side. */
  readonly residualNorms: Float64Array;
  readonly rank: number;
  /** Of the problem that was solved: scaled, and without the singular values taken as zero. */
  readonly condition: number;
}

/** The x that makes A x - b shortest, by the SVD. If there are many, it is the shortest of them. */
export function leastSquares<Given extends RightSide>(
  matrix: Matrix,
  rightSide: Given,
  settings: RankSettings = {},
): LeastSquares<Given> {
  checkMatrix(matrix);
  const columns = columnsOf(rightSide, matrix.rows);
  // Scaling each column keeps its units out of the rank, but would change which x is the shortest.
  const balanced = copyOf(matrix);
  let fit = fitScaled(balanced, balanceColumns(balanced), columns, settings);
  if (fit.rank < matrix.cols) {
    const { scaled, scale } = scaledCopy(matrix);
    fit = fitScaled(scaled, new Float64Array(matrix.cols).fill(scale), columns, settings);
  }
  const solution = inFormOf(rightSide, fit.solution);
  const residuals = multiply(matrix, fit.solution);
  columns.data.forEach((value, i) => residuals.data[i] -= value);
  const { data, cols: length } = transpose(residuals);
  const residualNorms = new Float64Array(columns.cols)
    .map((_, k) => lengthOf(data, k * length, (k + 1) * length));
  checkResult(residualNorms);
  return { solution, residualNorms, rank: fit.rank, condition: fit.condition };
}

function fitScaled(
  scaled: Matrix,
  colScales: Float64Array,
  columns: Matrix,
  settings: RankSettings,
): { solution: Matrix; rank: number; condition: number } {
  const { values, u, v } = thinSvd(scaled);
  const rank = rankOf(values, scaled, settings);
  const weights = multiply(transpose(u), columns);
  scaleRows(weights, values.map((value, k) => k < rank ? 1 / value : 0));
  checkResult(weights.data);
  const solution = multiply(v, weights);
  scaleRows(solution, colScales);
  return { solution, rank, condition: rank === 0 ? 1 : values[0] / values[rank - 1] };
}

// What LU and Cholesky share: both factor a scaled matrix, for one use or for any number.
import { type Block, load, loadWithRoom, release, unload } from "./kernels/workspace.ts";
import type { Matrix } from "./matrix.ts";
import { columnsOf, inFormOf, type InPlace, type RightSide, type Solution } from "./right_side.ts";
import { scaleRows } from "./scaling.ts";

/** A factored matrix A. It keeps a copy of its own, so later changes to any matrix do not reach it. */
export interface Factorization {
  /** Solves A x = b, in order n² steps for each column of b. */
  solve<Given extends RightSide>(rightSide: Given, settings?: InPlace): Solution<Given>;
  inverse(): Matrix;
  /** Infinite or zero if it is past the range of doubles. */
  readonly determinant: number;
}

/** The scaled matrix's factors and room for solutions, in a workspace that one use releases. */
export interface ScaledFactors {
  readonly packed: Block;
  readonly solution: Block;
  readonly rowScales: Float64Array;
  readonly colScales: Float64Array;
  /** Overwrites B with the solutions of the scaled system. */
  readonly solveScaled: (packed: Block, b: Block) => void;
}

export function solveColumns(factors: ScaledFactors, columns: Matrix): Matrix {
  const { packed, solution, rowScales, colScales, solveScaled } = factors;
  scaleRows(columns, rowScales);
  load(solution, columns);
  solveScaled(packed, solution);
  const result = unload(solution);
  release(solution);
  scaleRows(result, colScales);
  return result;
}

/** Takes the factors out of their workspace, and loads them into a new one for each use. */
export function keepFactors<Factors extends ScaledFactors>(
  { packed: block, solution: _, ...rest }: Factors,
  inverseOf: (factors: Factors) => Matrix,
): Omit<Factorization, "determinant"> & { entries: Float64Array } {
  const kept = unload(block);
  release(block);
  const restore = (solutions: number): Factors => {
    const [packed, solution] = loadWithRoom(kept, solutions);
    return { ...rest, packed, solution } as Factors;
  };
  return {
    entries: kept.data,
    solve(rightSide, settings) {
      const columns = columnsOf(rightSide, kept.rows);
      return inFormOf(rightSide, solveColumns(restore(columns.cols), columns), settings);
    },
    inverse: () => inFormOf(kept, inverseOf(restore(kept.rows))),
  };
}

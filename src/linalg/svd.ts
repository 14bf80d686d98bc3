// The singular value decomposition: Householder reduction to bidiagonal form, then shifted QR.
// The matrix is held transposed, so that the long vectors lie along rows.
import { type Iteration, MAX_STEPS_PER_VALUE, sortedValues, toColumns } from "./basis.ts";
import { diagonalizeBidiagonal } from "./bidiagonal_qr.ts";
import { checkMatrix } from "./checks.ts";
import { ShapeError } from "./errors.ts";
import {
  applyReflections,
  formBasis,
  makeReflection,
  type Reflections,
  reflectRows,
  triangularize,
} from "./householder.ts";
import { allocateBlocks, type Block, load, part, setDiagonal } from "./kernels/workspace.ts";
import { type Matrix, MAX_ENTRIES, shapeOf, transpose } from "./matrix.ts";
import { scaledCopy } from "./scaling.ts";

/** A = u diagonal(values) vᵀ, in the first `values.length` columns of u and v. */
export interface Svd {
  /** From the largest to the smallest. */
  readonly values: Float64Array;
  readonly u: Matrix;
  readonly v: Matrix;
}

export interface SvdSettings extends Iteration {
  /**
   * `two-stage` first reduces the matrix to a square triangle, which is faster when one side is
   * much the longer. The default is that from a ratio of 3 to 2, and otherwise `direct`.
   */
  readonly method?: "direct" | "two-stage";
}

/** The singular values, from the largest to the smallest. */
export function singularValues(matrix: Matrix, settings: SvdSettings = {}): Float64Array {
  return decompose(matrix, "none", settings).values;
}

/** The decomposition of an m x n matrix, with an m x m `u` and an n x n `v`. */
export function svd(matrix: Matrix, settings: SvdSettings = {}): Svd {
  return withVectors(matrix, decompose(matrix, "all", settings));
}

/** The decomposition with only as many columns in `u` and `v` as there are singular values. */
export function thinSvd(matrix: Matrix, settings: SvdSettings = {}): Svd {
  return withVectors(matrix, decompose(matrix, "thin", settings));
}

interface Decomposition {
  readonly values: Float64Array;
  readonly order: number[];
  /** The vectors of the matrix's longer and shorter side. */
  readonly long: Block;
  readonly short: Block;
}

function withVectors(matrix: Matrix, { values, order, long, short }: Decomposition): Svd {
  const [u, v] = matrix.rows >= matrix.cols ? [long, short] : [short, long];
  return { values, u: toColumns(u, order), v: toColumns(v, order) };
}

function decompose(
  matrix: Matrix,
  vectors: "none" | "thin" | "all",
  { method, maxIterations }: SvdSettings,
): Decomposition {
  checkMatrix(matrix);
  const m = Math.max(matrix.rows, matrix.cols), n = Math.min(matrix.rows, matrix.cols);
  if (vectors === "all" && m * m > MAX_ENTRIES) {
    throw new ShapeError(
      `The full decomposition of a ${shapeOf(matrix)} matrix is too large. Use the thin one.`,
    );
  }
  const isTwoStage = method ? method === "two-stage" : 2 * m > 3 * n;
  const longCount = { none: 0, thin: n, all: m }[vectors], shortCount = Math.min(longCount, n);
  const [a, triangle, long, short, across, scratch] = allocateBlocks(
    [n, m],
    [isTwoStage ? n : 0, n],
    [longCount, m],
    [shortCount, n],
    [n, n],
    [1, m],
  );
  const { scaled, scale } = scaledCopy(matrix);
  load(a, matrix.rows >= matrix.cols ? transpose(scaled) : scaled);

  const firstStage = isTwoStage ? triangularize(a, triangle) : undefined;
  const { diagonal, above, left, right } = bidiagonalize(
    isTwoStage ? triangle : a,
    across,
    scratch.at,
  );
  const limit = maxIterations ?? MAX_STEPS_PER_VALUE * n;
  if (vectors === "none") diagonalizeBidiagonal({ diagonal, above }, limit);
  else {
    // After a first stage, the rotations act on the triangle's short vectors, not on long ones.
    const rotated = isTwoStage ? part(long, 0, 0, n, n) : long;
    setDiagonal(long, 1);
    setDiagonal(short, 1);
    formBasis(left, rotated);
    formBasis(right, part(short, 1, 1));
    diagonalizeBidiagonal({ diagonal, above, left: rotated, right: short }, limit);
    if (firstStage) applyReflections(firstStage, long);
  }
  return { ...sortedValues(diagonal, scale), long, short };
}

/** Leaves the left reflections in `a`, and the right ones in `across`. */
function bidiagonalize(
  a: Block,
  across: Block,
  sums: number,
): { diagonal: Float64Array; above: Float64Array; left: Reflections; right: Reflections } {
  const { data, kernels, rows: n } = a;
  const [diagonal, above] = [new Float64Array(n), new Float64Array(n - 1)];
  const left = { vectors: a, taus: new Float64Array(n) };
  const right = { vectors: part(across, 0, 1), taus: new Float64Array(n - 1) };
  for (let k = 0; k < n; k++) {
    diagonal[k] = makeReflection(left, k);
    if (k === n - 1) break;
    reflectRows(left, k, part(a, k + 1, 0));

    const { at, stride, rows, cols } = part(a, k + 1, k + 1);
    const v = across.at + k * across.stride + k + 1;
    for (let i = 0; i < rows; i++) data[v + i] = data[at + i * stride - 1];
    above[k] = makeReflection(right, k);
    const tau = right.taus[k];
    if (tau === 0) continue;
    data.fill(0, sums, sums + cols);
    kernels.addCombination(at, stride, rows, cols, sums, v, 1);
    kernels.addOuter(at, stride, rows, cols, sums, v, -tau);
  }
  return { diagonal, above, left, right };
}

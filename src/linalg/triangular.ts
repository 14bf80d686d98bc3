import { checkBand } from "./checks.ts";
import { SingularMatrixError } from "./errors.ts";
import { addProduct, type Block, load, loadWithRoom, part, unload } from "./kernels/workspace.ts";
import { identity, type Matrix } from "./matrix.ts";
import { columnsOf, inFormOf, type InPlace, type RightSide, type Solution } from "./right_side.ts";
import { divideValues } from "./scaling.ts";

/** Solves T x = b for an upper triangular T, by back substitution. */
export function solveUpperTriangular<Given extends RightSide>(
  matrix: Matrix,
  rightSide: Given,
  settings?: InPlace,
): Solution<Given> {
  checkBand(matrix, "upper triangular", 0, Infinity);
  return inFormOf(rightSide, backSubstitute(matrix, columnsOf(rightSide, matrix.rows)), settings);
}

export function invertUpperTriangular(matrix: Matrix, settings?: InPlace): Matrix {
  checkBand(matrix, "upper triangular", 0, Infinity);
  return inFormOf(matrix, backSubstitute(matrix, identity(matrix.rows)), settings);
}

function backSubstitute(matrix: Matrix, columns: Matrix): Matrix {
  const n = matrix.rows;
  for (let i = 0; i < n; i++) if (matrix.data[i * n + i] === 0) throw new SingularMatrixError();
  const [triangle, solution] = loadWithRoom(matrix, columns.cols);
  load(solution, columns);
  substitute(triangle, solution, { half: "upper" });
  return unload(solution);
}

interface Triangle {
  /** The half of the block to read. The lower one has ones on its diagonal, which are not stored. */
  readonly half: "upper" | "lower";
  readonly transposed?: boolean;
}

const MAX_ROWS_UNSPLIT = 8;

/** Overwrites B with T⁻¹ B. Halving T turns nearly all of the work into products. */
export function substitute(t: Block, b: Block, triangle: Triangle): void {
  const n = t.rows;
  if (b.cols === 1 && b.stride === 1) return substituteVector(t, b.at, triangle);
  if (n <= MAX_ROWS_UNSPLIT) return substituteByRows(t, b, triangle);
  const cut = splitPoint(n);
  const top = { t: part(t, 0, 0, cut, cut), b: part(b, 0, 0, cut) };
  const bottom = { t: part(t, cut, cut), b: part(b, cut, 0) };
  const corner = triangle.half === "upper" ? part(t, 0, cut, cut) : part(t, cut, 0, n - cut, cut);
  const [first, second] = runsDownward(triangle) ? [top, bottom] : [bottom, top];
  substitute(first.t, first.b, triangle);
  addProduct(second.b, -1, corner, first.b, triangle.transposed);
  substitute(second.t, second.b, triangle);
}

/** About half, and a whole number of the product kernel's tiles. */
export function splitPoint(size: number): number {
  return 4 * Math.ceil(size / 8);
}

function runsDownward({ half, transposed = false }: Triangle): boolean {
  return (half === "lower") !== transposed;
}

function substituteByRows(t: Block, b: Block, triangle: Triangle): void {
  const { data, kernels, rows: n } = t;
  const [rowStride, colStride] = triangle.transposed ? [1, t.stride] : [t.stride, 1];
  const isDownward = runsDownward(triangle);
  for (let done = 0; done < n; done++) {
    const row = isDownward ? done : n - 1 - done;
    const target = b.at + row * b.stride, firstKnown = isDownward ? 0 : row + 1;
    for (let k = firstKnown; k < firstKnown + done; k++) {
      const entry = data[t.at + row * rowStride + k * colStride];
      kernels.addScaled(target, b.at + k * b.stride, -entry, b.cols);
    }
    if (triangle.half === "lower") continue;
    divideValues(data, data[t.at + row * t.stride + row], target, target + b.cols);
  }
}

/** One right side has no products to gain from, so each row of T is used whole. */
function substituteVector(t: Block, vector: number, triangle: Triangle): void {
  const { data, kernels, rows: n } = t;
  const [isDownward, isUpper] = [runsDownward(triangle), triangle.half === "upper"];
  for (let done = 0; done < n; done++) {
    const row = isDownward ? done : n - 1 - done, start = t.at + row * t.stride;
    const first = isUpper ? row + 1 : 0, length = isUpper ? n - first : row;
    let value = data[vector + row];
    if (!triangle.transposed) value -= kernels.dot(start + first, vector + first, length);
    if (isUpper) value /= data[start + row];
    data[vector + row] = value;
    if (triangle.transposed) kernels.addScaled(vector + first, start + first, -value, length);
  }
}

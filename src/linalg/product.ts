import { checkMatrix } from "./checks.ts";
import { addProduct, allocateBlocks, load, unload } from "./kernels/workspace.ts";
import type { Matrix } from "./matrix.ts";
import { columnsOf, inFormOf, type RightSide, type Solution } from "./right_side.ts";

/** The product of a matrix and a matrix or vector. */
export function multiply<Right extends RightSide>(left: Matrix, right: Right): Solution<Right> {
  checkMatrix(left);
  const columns = columnsOf(right, left.cols);
  const [a, b, c] = allocateBlocks(
    [left.rows, left.cols],
    [columns.rows, columns.cols],
    [left.rows, columns.cols],
  );
  load(a, left);
  load(b, columns);
  addProduct(c, 1, a, b);
  return inFormOf(right, unload(c));
}

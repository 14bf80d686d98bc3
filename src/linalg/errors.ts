import { SwardError } from "../base/errors.ts";
import { formatGeneral } from "../base/numbers.ts";

/** A matrix that a routine cannot take, or a result that cannot be trusted. */
export class LinalgError extends SwardError {
  override name = "LinalgError";
}

/** Sizes that do not fit together or in memory, or entries where there must be zeros. */
export class ShapeError extends LinalgError {
  override name = "ShapeError";
}

/** NaN or infinity in the input. */
export class NotFiniteError extends LinalgError {
  override name = "NotFiniteError";
}

export class NotSymmetricError extends LinalgError {
  override name = "NotSymmetricError";
}

export class NotPositiveDefiniteError extends LinalgError {
  override name = "NotPositiveDefiniteError";
}

/** The matrix is singular, or so nearly that no digit of a solution could be trusted. */
export class SingularMatrixError extends LinalgError {
  override name = "SingularMatrixError";

  constructor(readonly condition: number = Infinity) {
    const degree = Number.isFinite(condition)
      ? ` to working precision (condition number about ${formatGeneral(condition, 2)})`
      : "";
    super(`The matrix is singular${degree}. Remove dependent rows, or use least squares.`);
  }
}

export class ConvergenceError extends LinalgError {
  override name = "ConvergenceError";

  constructor(method: string, readonly iterations: number) {
    super(`${method} did not converge in ${iterations} iterations.`);
  }
}

/** The input is finite, but the result is past the range of doubles. */
export class OverflowError extends LinalgError {
  override name = "OverflowError";

  constructor() {
    super("The result is too large for double precision. Use other units for the input.");
  }
}

import { SwardError } from "../base/errors.ts";
import { formatGeneral } from "../base/numbers.ts";

/** A matrix that a routine cannot take, or a result that cannot be trusted. */
export class LinalgError extends SwardError {
  override name: string = this.constructor.name;
}

/** Sizes that do not fit together or in memory, or entries where there must be zeros. */
export class ShapeError extends LinalgError {}

/** NaN or infinity in the input. */
export class NotFiniteError extends LinalgError {}

export class NotSymmetricError extends LinalgError {}

export class NotPositiveDefiniteError extends LinalgError {}

/** The matrix is singular, or so nearly that no digit of a solution could be trusted. */
export class SingularMatrixError extends LinalgError {
  constructor(readonly condition: number = Infinity) {
    const degree = Number.isFinite(condition)
      ? ` to working precision (condition number about ${formatGeneral(condition, 2)})`
      : "";
    super(`The matrix is singular${degree}. Remove dependent rows, or use least squares.`);
  }
}

export class ConvergenceError extends LinalgError {
  constructor(method: string, readonly iterations: number) {
    super(`${method} did not converge in ${iterations} iterations.`);
  }
}

/** The input is finite, but the result is past the range of doubles. */
export class OverflowError extends LinalgError {
  constructor() {
    super("The result is too large for double precision. Use other units for the input.");
  }
}

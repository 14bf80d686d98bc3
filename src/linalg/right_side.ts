// A right-hand side is one vector, or a matrix with one in each column. A solution has its form.
import { counted } from "../base/numbers.ts";
import { checkMatrix, checkResult } from "./checks.ts";
import { ShapeError } from "./errors.ts";
import type { Matrix, Vector } from "./matrix.ts";
import { copyOf } from "./scaling.ts";

export type RightSide = Vector | Matrix;
export type Solution<Given extends RightSide> = Given extends Matrix ? Matrix : Float64Array;

export interface InPlace {
  /** Put a solution in the right-hand side's array, or an inverse in the matrix's, on success. */
  readonly inPlace?: boolean;
}

/** A checked copy of the right-hand side, as a matrix. */
export function columnsOf(given: RightSide, rows: number): Matrix {
  const subject = "The right-hand side";
  const matrix = isVector(given) ? columnOf(given) : given;
  checkMatrix(matrix, subject);
  if (matrix.rows === rows) return matrix === given ? copyOf(matrix) : matrix;
  throw new ShapeError(`${subject} has ${counted(matrix.rows, "row")}, but needs ${rows}.`);
}

export function columnOf(vector: Vector): Matrix {
  return { rows: vector.length, cols: 1, data: new Float64Array(vector) };
}

/** The checked result, in the form of what was given, and in its place if that is asked. */
export function inFormOf<Given extends RightSide>(
  given: Given,
  result: Matrix,
  { inPlace }: InPlace = {},
): Solution<Given> {
  checkResult(result.data);
  if (!inPlace) return (isVector(given) ? result.data : result) as Solution<Given>;
  const target = isVector(given) ? given : given.data;
  if (!(target instanceof Float64Array)) {
    throw new ShapeError("Only a Float64Array or a matrix can take a solution in place.");
  }
  target.set(result.data);
  return given as RightSide as Solution<Given>;
}

function isVector(given: RightSide): given is Vector {
  return Array.isArray(given) || ArrayBuffer.isView(given);
}

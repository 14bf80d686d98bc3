import { SingularMatrixError } from "./errors.ts";

/** A factored matrix. Each method overwrites a vector with the solution for it. */
export interface Factored {
  readonly size: number;
  /** The largest sum of magnitudes in a column. */
  readonly oneNorm: number;
  solve(vector: Float64Array): void;
  solveTransposed(vector: Float64Array): void;
}

/**
 * Refuses a matrix that is singular to working precision. Rounding seldom leaves such a matrix a
 * pivot of exactly zero, so the pivots alone do not tell.
 */
export function checkCondition(factored: Factored): void {
  const condition = estimateCondition(factored);
  if (!(condition < 1 / Number.EPSILON)) throw new SingularMatrixError(condition);
}

/** The 1-norm condition number from below, in a few solves, by the method of Hager and Higham. */
export function estimateCondition({ size, oneNorm, solve, solveTransposed }: Factored): number {
  const MAX_STEPS = 5;
  const probe = new Float64Array(size).fill(1 / size);
  let inverseNorm = 0;
  for (let step = 0; step < MAX_STEPS; step++) {
    solve(probe);
    const gain = sumOfMagnitudes(probe);
    if (!Number.isFinite(gain)) return Infinity;
    if (gain <= inverseNorm) break;
    inverseNorm = gain;
    for (let i = 0; i < size; i++) probe[i] = probe[i] < 0 ? -1 : 1;
    solveTransposed(probe);
    let steepest = 0;
    for (let i = 1; i < size; i++) if (Math.abs(probe[i]) > Math.abs(probe[steepest])) steepest = i;
    probe.fill(0)[steepest] = 1;
  }
  // An alternating ramp catches the regular matrices on which the ascent stalls.
  for (let i = 0; i < size; i++) probe[i] = (i % 2 ? -1 : 1) * (1 + i / size);
  const rampNorm = sumOfMagnitudes(probe);
  solve(probe);
  return oneNorm * Math.max(inverseNorm, sumOfMagnitudes(probe) / rampNorm);
}

export function sumOfMagnitudes(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += Math.abs(values[i]);
  return sum;
}

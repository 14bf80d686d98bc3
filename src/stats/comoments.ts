// Means, covariances and regression of several variables. Each part is centred on its own means, and
// parts are joined by the formula of Chan, Golub and LeVeque, so no large sums are ever subtracted.
import { fromFunction, type Matrix } from "../linalg/matrix.ts";

/** Of the samples that have a value in every variable. */
export interface Comoments {
  readonly count: number;
  readonly means: Float64Array;
  /** Sums of the products of deviations from the means. */
  readonly scatter: Matrix;
}

/** Each mean is `origins + shifts`. One double would round away the detail of values near 1e9. */
export interface Center {
  readonly count: number;
  /** The values of one of the cells. */
  readonly origins: Float64Array;
  readonly shifts: Float64Array;
}

export function emptyCenter(size: number): Center {
  return { count: 0, origins: new Float64Array(size), shifts: new Float64Array(size) };
}

export function meansOf({ count, origins, shifts }: Center): Float64Array {
  return origins.map((origin, i) => count === 0 ? Number.NaN : origin + shifts[i]);
}

/** The center of two sets together. Their joint scatter is the sum of theirs and of gap gapᵀ. */
export function joinCenters(a: Center, b: Center): { center: Center; gap: Float64Array } {
  if (a.count === 0) return { center: b, gap: new Float64Array(a.origins.length) };
  const count = a.count + b.count;
  const steps = a.origins.map((origin, i) => b.origins[i] - origin + (b.shifts[i] - a.shifts[i]));
  const shifts = a.shifts.map((shift, i) => shift + steps[i] * (b.count / count));
  const weight = Math.sqrt(a.count * (b.count / count));
  return { center: { count, origins: a.origins, shifts }, gap: steps.map((step) => step * weight) };
}

/** A center, and the lower half of the scatter about it, row by row in a square. */
export interface Scatter {
  readonly center: Center;
  readonly lower: Float64Array;
}

export function mergeScatters(a: Scatter, b: Scatter): Scatter {
  const { center, gap } = joinCenters(a.center, b.center), size = gap.length;
  const lower = a.lower.map((sum, at) =>
    sum + (b.lower[at] + gap[Math.floor(at / size)] * gap[at % size])
  );
  return { center, lower };
}

export function comomentsOf({ center, lower }: Scatter): Comoments {
  const size = center.origins.length;
  const spreads = center.origins.map((_, i) => Math.sqrt(lower[i * size + i]));
  const scatter = fromFunction(size, size, (i, j) => {
    const sum = lower[Math.max(i, j) * size + Math.min(i, j)];
    // Rounding noise between unrelated maps would print as -0.000000.
    return Math.abs(sum) > Number.EPSILON * spreads[i] * spreads[j] ? sum : 0;
  });
  return { count: center.count, means: meansOf(center), scatter };
}

/** The sample covariances, which divide by one less than the count. */
export function covarianceOf({ count, scatter }: Comoments): Matrix {
  return { ...scatter, data: scatter.data.map((sum) => sum / (count - 1)) };
}

/** NaN for a map that is constant. */
export function correlationOf({ scatter: { rows: size, data } }: Comoments): Matrix {
  return fromFunction(size, size, (i, j) => {
    const [first, second] = [data[i * size + i], data[j * size + j]];
    const scale = first === second ? first : Math.sqrt(first) * Math.sqrt(second);
    return Math.max(-1, Math.min(1, data[i * size + j] / scale));
  });
}

/** The line y = a + b x of least squares through two variables, its correlation, and its F statistic. */
export function regressionLine(
  comoments: Comoments,
): { a: number; b: number; R: number; F: number } {
  const { count, means: [meanX, meanY], scatter: { data: [xx, xy] } } = comoments;
  const b = xy / xx, R = correlationOf(comoments).data[1];
  return {
    a: meanY - b * meanX,
    b,
    R,
    F: count > 2 ? R * R * (count - 2) / ((1 - R) * (1 + R)) : Number.NaN,
  };
}

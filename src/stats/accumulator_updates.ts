// The loops that keep `Accumulators` up to date. Moments are central, and change by the formulas of
// Pébay (2008), so no large sums are ever subtracted. NaN is null, and is passed over.
import { apart } from "../base/hot_loops.ts";

/** What is kept of each sample, with its value while the sample is empty. */
export const EMPTY_STATE = {
  weight: 0,
  sum: 0,
  min: Infinity,
  max: -Infinity,
  minPlace: NaN,
  maxPlace: NaN,
  /** The mean is `origin + shift`. One double would round away the detail of values near 1e9. */
  origin: 0,
  shift: 0,
  /** Sums of the second to fourth powers of the deviations from the mean. */
  m2: 0,
  m3: 0,
  m4: 0,
  /** The mean place, and the sums of its deviations times themselves and times the values'. */
  meanX: 0,
  xx: 0,
  xy: 0,
} as const;

export type Part = keyof typeof EMPTY_STATE;
/** An array for each part, with a slot for each sample. Those that no method needs are empty. */
export type State = Record<Part, Float64Array>;

export interface Batch {
  readonly values: Float64Array;
  /** The sample that each value goes to. */
  readonly slots: Int32Array;
  /** Of all the values, times any `weights` of their own. */
  readonly weight: number;
  readonly weights?: Float64Array;
  /** Of all the values, in a series. */
  readonly place: number;
}

export const addWeights = apart(
  (totals: Float64Array, { values, slots, weight, weights }: Batch): void => {
    for (let i = 0; i < values.length; i++) {
      if (values[i] === values[i]) totals[slots[i]] += weights ? weight * weights[i] : weight;
    }
  },
);

export const addSums = apart(
  (sums: Float64Array, { values, slots, weight, weights }: Batch): void => {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value === value) sums[slots[i]] += value * (weights ? weight * weights[i] : weight);
    }
  },
);

/** `sign` is 1 for maxima, and -1 for minima. */
export const addExtremes = apart((
  extremes: Float64Array,
  places: Float64Array,
  sign: number,
  { values, slots, place }: Batch,
): void => {
  const hasPlaces = places.length > 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i], at = slots[i];
    if (!(sign * value >= sign * extremes[at])) continue;
    if (hasPlaces && (value !== extremes[at] || places[at] !== places[at])) places[at] = place;
    extremes[at] = value;
  }
});

/** It adds the weights too. */
export function addMoments(state: State, { values, slots, weight, weights, place }: Batch): void {
  const { weight: totals, origin, shift, m2, m3, m4, meanX, xx, xy } = state;
  const hasShape = m3.length > 0, hasTrend = xx.length > 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i], at = slots[i], own = weights ? weight * weights[i] : weight;
    if (value !== value) continue;
    const before = totals[at], total = totals[at] = before + own;
    if (before === 0) {
      origin[at] = value;
      if (hasTrend) meanX[at] = place;
      continue;
    }
    const gap = value - origin[at] - shift[at], share = own / total, step = gap * share;
    const square = before * gap * step;
    if (hasShape) {
      const rest = before / total;
      m4[at] += square * gap * gap * (1 - 3 * rest * share) +
        step * (6 * step * m2[at] - 4 * m3[at]);
      m3[at] += square * gap * (rest - share) - 3 * step * m2[at];
    }
    if (hasTrend) {
      const gapX = place - meanX[at];
      xx[at] += before * gapX * gapX * share;
      xy[at] += before * gapX * step;
      meanX[at] += gapX * share;
    }
    shift[at] += step;
    m2[at] += square;
  }
}

/**
 * `addMoments` up to the second, for one to four layers with weights above 0. It is several times as
 * fast, since a sample's values are summed up among themselves first.
 */
export function addSpreads(
  { weight: totals, origin: origins, shift: shifts, m2: squares }: State,
  layers: readonly Float64Array[],
  weights: readonly number[],
): void {
  const a = layers[0], b = layers[1] ?? a, c = layers[2] ?? a, d = layers[3] ?? a;
  // Read from a typed array, they stay doubles in the loop.
  const all = Float64Array.of(...weights, 0, 0, 0);
  const weightA = all[0], weightB = all[1], weightC = all[2], weightD = all[3];
  const whole = weightA + weightB + weightC + weightD, perWhole = 1 / whole;
  for (let i = 0; i < a.length; i++) {
    let xa = a[i], xb = b[i], xc = c[i], xd = d[i];
    const first = (weightB * (xb - xa) + weightC * (xc - xa) + weightD * (xd - xa)) * perWhole;
    // The usual case, with no null and nothing before, needs no branch for each value.
    if (first === first && totals[i] === 0) {
      xb -= xa, xc -= xa, xd -= xa;
      xb -= first, xc -= first, xd -= first;
      squares[i] = weightA * first * first + weightB * xb * xb + weightC * xc * xc +
        weightD * xd * xd;
      totals[i] = whole, origins[i] = xa, shifts[i] = first;
      continue;
    }
    let wa = weightA, wb = weightB, wc = weightC, wd = weightD;
    const present = xa === xa ? xa : xb === xb ? xb : xc === xc ? xc : xd;
    if (present !== present) continue;
    const before = totals[i], origin = before === 0 ? origins[i] = present : origins[i];
    if (xa === xa) xa -= origin;
    else xa = wa = 0;
    if (xb === xb) xb -= origin;
    else xb = wb = 0;
    if (xc === xc) xc -= origin;
    else xc = wc = 0;
    if (xd === xd) xd -= origin;
    else xd = wd = 0;
    const own = wa + wb + wc + wd, mean = (wa * xa + wb * xb + wc * xc + wd * xd) / own;
    xa -= mean, xb -= mean, xc -= mean, xd -= mean;
    const square = wa * xa * xa + wb * xb * xb + wc * xc * xc + wd * xd * xd;
    totals[i] = before + own;
    if (before === 0) shifts[i] = mean, squares[i] = square;
    else {
      const gap = mean - shifts[i], step = gap * (own / (before + own));
      shifts[i] += step;
      squares[i] += square + before * gap * step;
    }
  }
}

// The rest join sample `i + offset` of `from` to sample `i` of `into`, which may be the same array.

export const mergeSums = apart((
  into: Float64Array,
  from: Float64Array,
  offset: number,
  length: number,
  weight: number,
): void => {
  for (let i = 0; i < length; i++) into[i] += weight * from[i + offset];
});

export const mergeExtremes = apart((
  into: Float64Array,
  from: Float64Array,
  offset: number,
  length: number,
  sign: number,
): void => {
  for (let i = 0; i < length; i++) {
    if (sign * from[i + offset] > sign * into[i]) into[i] = from[i + offset];
  }
});

/** Up to the second moment. It merges the weights too. */
export function mergeMoments(
  { weight: totals, origin, shift, m2 }: State,
  from: State,
  offset: number,
  length: number,
  weight: number,
): void {
  const { weight: weights, origin: origins, shift: shifts, m2: squares } = from;
  for (let i = 0, at = offset; i < length; i++, at++) {
    const own = weight * weights[at], before = totals[i];
    if (own === 0) continue;
    if (before === 0) origin[i] = origins[at];
    const gap = origins[at] - origin[i] + (shifts[at] - shift[i]);
    const step = gap * (own / (before + own));
    m2[i] += weight * squares[at] + before * gap * step;
    shift[i] += step;
    totals[i] = before + own;
  }
}

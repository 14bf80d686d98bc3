// Methods that move or add vertices. The ends stay, except on a loop that nothing joins.
import { SwardError } from "../../../base/errors.ts";
import { Polyline } from "./polyline.ts";

export interface Smoothing {
  readonly threshold: number;
  readonly lookAhead: number;
  readonly slide: number;
  /** In degrees. */
  readonly leastAngle: number;
  readonly alpha: number;
  readonly beta: number;
}

/** Halving a curve more often than this finds no new point. */
const MAX_HALVINGS = 52;
const MAX_SPLINE_POINTS = 20_000_000;

/**
 * Parabolas from the middle of one segment to the middle of the next. As in GRASS, only the first half
 * of each is halved again, until it is no longer than the threshold.
 */
export function chaiken(line: Polyline, { threshold }: Smoothing, isLoop: boolean): Polyline {
  const last = line.length - 1, smooth = new Polyline();
  const middle = (values: readonly number[], at: number): number =>
    (values[at] + values[at < last ? at + 1 : isLoop ? 1 : last]) / 2;
  const start = (values: readonly number[], corner: number): number =>
    corner === 1 && !isLoop ? values[0] : middle(values, corner - 1);
  smooth.derive(line, (values) => start(values, 1));
  for (let corner = 1; corner <= last; corner++) {
    const curve = new Polyline().take(smooth, smooth.length - 1);
    curve.derive(line, (values) => middle(values, corner));
    for (let t = 0.5; curve.length < MAX_HALVINGS; t /= 2) {
      if (curve.distance(0, curve.length - 1) <= threshold) break;
      curve.derive(line, (values) => {
        const from = start(values, corner);
        return from + 2 * t * (1 - t) * (values[corner] - from) +
          t * t * (middle(values, corner) - from);
      });
    }
    for (let at = curve.length - 1; at > 0; at--) smooth.take(curve, at);
  }
  return smooth;
}

/** Points on a cubic spline through the vertices, one for each `threshold` along the line. */
export function hermite(line: Polyline, settings: Smoothing, isLoop: boolean): Polyline {
  const last = line.length - 1, smooth = new Polyline().take(line, 0), tangents = new Polyline();
  for (let at = 0; at <= last; at++) {
    const before = at > 0 ? at - 1 : isLoop ? last - 1 : 0;
    const after = at < last ? at + 1 : isLoop ? 1 : last;
    // GRASS's tangents are as long as the chord to the power of 3/4.
    const scale = line.distance(before, after) ** 0.25 || 1;
    tangents.derive(line, (values) => (values[after] - values[before]) / scale);
  }
  for (let at = 0, passed = 0, along = settings.threshold; at < last; at++) {
    const length = line.distance(at, at + 1), end = passed + length;
    if (end / settings.threshold > MAX_SPLINE_POINTS) {
      throw new SwardError(
        `threshold=${settings.threshold} would put over 20 million points on one line. Raise it.`,
      );
    }
    for (; along <= end; along += settings.threshold) {
      const t = (along - passed) / length, s = 1 - t;
      if (along === end) {
        smooth.take(line, at + 1);
        continue;
      }
      const value = (values: readonly number[], slopes: readonly number[]): number =>
        values[at] + t * t * (3 - 2 * t) * (values[at + 1] - values[at]) +
        t * s * (s * slopes[at] - t * slopes[at + 1]);
      smooth.add(value(line.x, tangents.x), value(line.y, tangents.y), value(line.z, tangents.z));
    }
    passed = end;
  }
  return withoutSlightBends(smooth.take(line, last), settings.leastAngle);
}

/** As in GRASS, the last point but one always stays. */
function withoutSlightBends(line: Polyline, degrees: number): Polyline {
  const { x, y, z } = line, last = line.length - 1, kept = new Polyline().take(line, 0);
  for (let from = 0, at = 1; at < last - 1; at++) {
    const product = (values: number[]) =>
      (values[at] - values[from]) * (values[at + 1] - values[at]);
    const cosine = (product(x) + product(y) + product(z)) /
      (line.distance(from, at) * line.distance(at, at + 1));
    if (Math.acos(Math.max(-1, Math.min(1, cosine))) >= degrees * Math.PI / 180) {
      kept.take(line, from = at);
    }
  }
  return kept.take(line, last - 1).take(line, last);
}

/** McMaster's: each vertex slides towards the mean of the `lookAhead` vertices around it. */
export function slidingAverage(line: Polyline, settings: Smoothing, isLoop: boolean): Polyline {
  return towardsMeans(line, settings, isLoop, () => 1);
}

/** The same, with the other vertices weighed by their nearness. */
export function distanceWeighting(line: Polyline, settings: Smoothing, isLoop: boolean): Polyline {
  return towardsMeans(line, settings, isLoop, (at, other) => {
    const distance = line.distance(at, other);
    return distance > 0 ? 1 / distance : 0;
  });
}

function towardsMeans(
  line: Polyline,
  { lookAhead, slide }: Smoothing,
  isLoop: boolean,
  weigh: (at: number, other: number) => number,
): Polyline {
  const last = line.length - 1, half = lookAhead >> 1, smooth = new Polyline();
  if (lookAhead > last || half === 0) return line;
  const margin = isLoop ? 0 : half;
  for (let at = 0; at <= last; at++) {
    if (at < margin || at > last - margin) {
      smooth.take(line, at);
      continue;
    }
    const near = Array.from({ length: lookAhead }, (_, i) => at - half + i)
      .map((other) => isLoop ? (other + last) % last : other);
    const weights = near.map((other) => weigh(at, other)), total = weights.reduce((a, b) => a + b);
    smooth.derive(line, (values) => {
      const pull = near.reduce((sum, it, i) => sum + weights[i] * (values[it] - values[at]), 0);
      return values[at] + slide * pull / total;
    });
  }
  return smooth;
}

/** Vertices that are added before the start and after the end of a snake. */
const PADDING = 4;

/** The line of least energy, where `alpha` resists stretching and `beta` bending. */
export function snakes(line: Polyline, { alpha, beta }: Smoothing, isLoop: boolean): Polyline {
  const last = line.length - 1, count = line.length + 2 * PADDING;
  if (isLoop ? last <= PADDING : last < 3) return line;
  const source = (i: number): number =>
    isLoop ? (i - PADDING + last) % last : Math.max(0, Math.min(last, i - PADDING));
  // The matrix has five constant diagonals. These are its factors L D Lᵀ, after two rows of nothing.
  const [pivots, near, far] = [0, 1, 2].map(() => new Float64Array(count + 4));
  for (let i = 2; i < count + 2; i++) {
    if (i > 3) far[i] = beta / pivots[i - 2];
    if (i > 2) near[i] = (-alpha - 4 * beta - far[i] * pivots[i - 2] * near[i - 1]) / pivots[i - 1];
    pivots[i] = 1 + 2 * alpha + 6 * beta - near[i] ** 2 * pivots[i - 1] -
      far[i] ** 2 * pivots[i - 2];
  }
  const [x, y, z] = [line.x, line.y, line.z].map((values) => {
    const moved = new Float64Array(count + 4);
    for (let i = 2; i < count + 2; i++) {
      moved[i] = values[source(i - 2)] - values[0] - near[i] * moved[i - 1] - far[i] * moved[i - 2];
    }
    for (let i = count + 1; i >= 2; i--) {
      moved[i] = moved[i] / pivots[i] - near[i + 1] * moved[i + 1] - far[i + 2] * moved[i + 2];
    }
    return moved.subarray(2 + PADDING).map((value) => value + values[0]);
  });
  const smooth = isLoop ? new Polyline() : new Polyline().take(line, 0);
  for (let at = smooth.length; at < last; at++) smooth.add(x[at], y[at], z[at]);
  return isLoop ? smooth.take(smooth, 0) : smooth.take(line, last);
}

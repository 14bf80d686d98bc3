// Functions that compiled expressions call. Every value is a double, and NaN is null.
import * as stats from "../stats/order_statistics.ts";

export const {
  abs,
  acos,
  asin,
  atan,
  ceil,
  cos,
  exp,
  floor,
  fround,
  imul,
  log,
  max,
  min,
  sin,
  sqrt,
  tan,
} = Math;

const NULL_BITS = -(2 ** 31);

/** 32-bit arithmetic, which wraps as GRASS's does. */
export function integerPower(base: number, exponent: number): number {
  if (base !== base || !(exponent >= 0)) return NaN;
  let result = 1;
  for (; exponent > 0; exponent >>>= 1, base = Math.imul(base, base)) {
    if (exponent & 1) result = Math.imul(result, base);
  }
  return result === NULL_BITS ? Number.NaN : result;
}

export function realPower(base: number, exponent: number): number {
  if (base !== base || exponent !== exponent) return NaN;
  return base === 1 ? 1 : base ** exponent;
}

/** Degrees counter-clockwise from east, from 0 up to 360. */
export function bearing(x: number, y: number): number {
  const degrees = 180 / Math.PI * Math.atan2(y, x);
  return degrees < 0 ? degrees + 360 : degrees;
}

export function median(values: Float64Array, count: number, skipsNulls: boolean): number {
  const kept = stats.sortPresent(values, count);
  return kept < count && !skipsNulls ? Number.NaN : stats.median(values, 0, kept);
}

export function mode(values: Float64Array, count: number, skipsNulls: boolean): number {
  const kept = stats.sortPresent(values, count);
  return kept < count && !skipsNulls ? Number.NaN : stats.mode(values, 0, kept);
}

/** A polyline's height. `values` holds the place, then x and y of each point, x rising. */
export function graph(values: Float64Array, count: number): number {
  const x = values[0];
  for (let at = 1; at < count; at += 2) {
    if (!(at === 1 ? values[at] === values[at] : values[at - 2] < values[at])) return NaN;
  }
  if (x <= values[1]) return values[2];
  if (x >= values[count - 2]) return values[count - 1];
  for (let at = 3; at < count; at += 2) {
    if (!(x <= values[at])) continue;
    const x0 = values[at - 2], y0 = values[at - 1];
    return y0 + (x - x0) * (values[at + 1] - y0) / (values[at] - x0);
  }
  return NaN;
}

/** `draw` is a number from `fillDraws`. */
export function randomInteger(draw: number, a: number, b: number): number {
  const low = Math.min(a, b), high = Math.max(a, b);
  return low === high ? low : low + Math.floor(draw * 2 ** 32) % (high - low);
}

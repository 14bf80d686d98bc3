// Functions that compiled expressions call. Every value is a double, and NaN is null.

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
  trunc,
} = Math;

const NULL_BITS = -(2 ** 31);

/** 32-bit arithmetic, which wraps as GRASS's does. */
export function integerPower(base: number, exponent: number): number {
  if (base !== base || !(exponent >= 0)) return NaN;
  let result = 1;
  for (; exponent > 0; exponent >>>= 1, base = Math.imul(base, base)) {
    if (exponent & 1) result = Math.imul(result, base);
  }
  return result === NULL_BITS ? NaN : result;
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

/** Sorts the first `count` values, leaves out nulls, and gives how many are left. */
function sortPresent(values: Float64Array, count: number): number {
  // Insertion is quickest for a few values, and far too slow for thousands.
  if (count > 64) values.subarray(0, count).sort();
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const value = values[i];
    if (value !== value) continue;
    let at = kept++;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
  return kept;
}

export function median(values: Float64Array, count: number, skipsNulls: boolean): number {
  const kept = sortPresent(values, count);
  if (kept === 0 || (kept < count && !skipsNulls)) return NaN;
  return kept % 2 ? values[kept >> 1] : (values[kept / 2 - 1] + values[kept / 2]) / 2;
}

/** The commonest value; the highest of those that are equally common. */
export function mode(values: Float64Array, count: number, skipsNulls: boolean): number {
  const kept = sortPresent(values, count);
  if (kept < count && !skipsNulls) return NaN;
  let best = NaN, bestRun = 0;
  for (let i = 0, run = 0; i < kept; i++) {
    run = i > 0 && values[i] === values[i - 1] ? run + 1 : 1;
    if (run < bestRun) continue;
    best = values[i];
    bestRun = run;
  }
  return best;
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

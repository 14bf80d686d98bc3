// The sequence of POSIX `drand48`, which GRASS uses. Any thread can start at any place in it.

const MULTIPLIER = 0x5deece66dn;
const INCREMENT = 11;
const HALF = 2 ** 24;
const [MULTIPLIER_HIGH, MULTIPLIER_LOW] = [
  Number(MULTIPLIER >> 24n),
  Number(MULTIPLIER % 2n ** 24n),
];

/**
 * Fills one array for each `rand()` of an expression, for rows from `firstRow` on. GRASS draws a
 * whole row for one `rand()`, then that row for the next one.
 */
export function fillDraws(
  draws: readonly Float64Array[],
  seed: number,
  firstRow: number,
  cols: number,
): void {
  if (draws.length === 0) return;
  const state = stateAfter(seed, BigInt(firstRow) * BigInt(cols) * BigInt(draws.length));
  let high = Number(state >> 24n), low = Number(state % 2n ** 24n);
  for (let start = 0; start < draws[0].length; start += cols) {
    for (const values of draws) {
      for (let i = start; i < start + cols; i++) {
        const product = low * MULTIPLIER_LOW + INCREMENT;
        const carry = Math.floor(product / HALF);
        high = Math.imul(high, MULTIPLIER_LOW) + Math.imul(low, MULTIPLIER_HIGH) + carry & HALF - 1;
        low = product - carry * HALF;
        values[i] = (high * HALF + low) / (HALF * HALF);
      }
    }
  }
}

/** Composes the step with itself by squaring. */
function stateAfter(seed: number, steps: bigint): bigint {
  let state = BigInt.asUintN(32, BigInt(seed)) << 16n | 0x330en;
  for (let [a, c] = [MULTIPLIER, BigInt(INCREMENT)]; steps > 0n; steps >>= 1n) {
    if (steps & 1n) state = BigInt.asUintN(48, a * state + c);
    [a, c] = [BigInt.asUintN(48, a * a), BigInt.asUintN(48, a * c + c)];
  }
  return state;
}

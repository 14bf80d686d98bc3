// A smooth function of the squared distance, as pieces of polynomials. A spline calls it for each
// cell and each sample, and a logarithm alone would take several times as long.

/** The pieces grow with the argument: there are 64 from each power of two to the next. */
const PIECE_BITS = 6;
const PIECES = 1 << PIECE_BITS;
const OCTAVES = 24;
const END = 2 ** OCTAVES - 1;
/** With so many, the error is that of rounding. */
const TERMS = 6;
/** A piece's coefficients from the constant up, and then its middle. */
const STRIDE = 8;

const CHEBYSHEV_NODES = Array.from(
  { length: TERMS },
  (_, i) => Math.cos(Math.PI * (i + 0.5) / TERMS),
);

export class RadialTable {
  readonly #pieces = new Float64Array(STRIDE * PIECES * OCTAVES);

  constructor(private readonly exact: (square: number) => number) {
    for (let piece = 0; piece < PIECES * OCTAVES; piece++) {
      const width = 2 ** (piece >> PIECE_BITS) / PIECES;
      const middle = (PIECES + piece % PIECES + 0.5) * width - 1;
      const offsets = CHEBYSHEV_NODES.map((node) => node * width / 2);
      const values = offsets.map((offset) => exact(middle + offset));
      this.#pieces.set(polynomialThrough(offsets, values), STRIDE * piece);
      this.#pieces[STRIDE * piece + TERMS] = middle;
    }
  }

  at(square: number): number {
    if (!(square < END)) return this.exact(square);
    const steps = (square + 1) * PIECES | 0, octave = 31 - PIECE_BITS - Math.clz32(steps);
    const at = STRIDE * ((octave << PIECE_BITS) + (steps >> octave) - PIECES), c = this.#pieces;
    const t = square - c[at + TERMS];
    return c[at] +
      t * (c[at + 1] + t * (c[at + 2] + t * (c[at + 3] + t * (c[at + 4] + t * c[at + 5]))));
  }
}

/** Turns the values into coefficients, by way of Newton's divided differences. */
function polynomialThrough(places: readonly number[], values: number[]): number[] {
  for (let order = 1; order < TERMS; order++) {
    for (let i = TERMS - 1; i >= order; i--) {
      values[i] = (values[i] - values[i - 1]) / (places[i] - places[i - order]);
    }
  }
  for (let order = TERMS - 2; order >= 0; order--) {
    for (let i = order; i < TERMS - 1; i++) values[i] -= places[order] * values[i + 1];
  }
  return values;
}

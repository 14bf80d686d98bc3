// Smooth functions of the squared distance from a place to many samples. They are tabled as pieces
// of polynomials: a spline needs one for each cell and sample, and a logarithm alone is far slower.
import { SwardError } from "../../../base/errors.ts";
import {
  PIECE_BITS,
  PIECE_LENGTH,
  type RadialKernels,
  radialKernels,
  TERMS,
} from "./radial_kernels.ts";
import { MAX_SPLINE_SAMPLES } from "./spline_system.ts";

const PIECES_PER_OCTAVE = 1 << PIECE_BITS;
const [FIRST_EXPONENT, EXPONENT_BIAS, OCTAVES] = [-2, 1023, 128];
/** Added to each square, so that the pieces need not shrink without end towards 0. */
const FLOOR = 2 ** FIRST_EXPONENT;
const TABLE_LENGTH = OCTAVES * PIECES_PER_OCTAVE * PIECE_LENGTH;
const ROW_LENGTH = MAX_SPLINE_SAMPLES + 8;
/** Where the rows start. The axes follow, and then for each function its values and its table. */
const [SQUARES, WEIGHTS, AXES] = [0, ROW_LENGTH, 2 * ROW_LENGTH];
const DOUBLES_PER_PAGE = 8192;

const CHEBYSHEV_NODES = Array.from(
  { length: TERMS },
  (_, i) => Math.cos(Math.PI * (i + 0.5) / TERMS),
);

/** It holds the samples of one spline at a time. */
export class RadialBasis {
  readonly #data: Float64Array;
  readonly #kernels: RadialKernels;
  /** For each function, how many pieces are tabled, and the square that they reach. */
  readonly #tabled: { pieces: number; end: number }[];
  #count = 0;
  #measured = 0;
  /** No sample is farther from the origin. */
  #radius = 0;
  /** No measured square is larger. */
  #bound = 0;

  constructor(
    private readonly dimensions: number,
    private readonly functions: readonly ((square: number) => number)[],
  ) {
    const pages = Math.ceil(this.#valuesOf(functions.length) / DOUBLES_PER_PAGE);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    [this.#data, this.#kernels] = [new Float64Array(memory.buffer), radialKernels(memory)];
    this.#tabled = functions.map(() => ({ pieces: 0, end: 0 }));
  }

  setSamples(axes: readonly Float64Array[]): void {
    this.#count = axes[0].length;
    axes.forEach((axis, i) => this.#data.set(axis, AXES + i * ROW_LENGTH));
    this.#radius = Math.hypot(
      ...axes.map((axis) => axis.reduce((most, value) => Math.max(most, Math.abs(value)), 0)),
    );
  }

  setWeights(weights: Float64Array): void {
    this.#data.set(weights, WEIGHTS);
  }

  /** Finds the distances from a place to the samples from `first` on, for the methods below. */
  measure(place: readonly number[], first = 0): void {
    const length = this.#measured = this.#count - first;
    let reach = this.#radius;
    this.#data.fill(FLOOR, SQUARES, SQUARES + length);
    for (let axis = 0; axis < place.length; axis++) {
      this.#kernels.addSquares(SQUARES, AXES + axis * ROW_LENGTH + first, length, place[axis]);
      reach += Math.abs(place[axis]);
    }
    this.#bound = 2 * reach * reach;
  }

  /** One function for each distance. It is valid until that function is asked for again. */
  values(which: number): Float64Array {
    const at = this.#lookUp(which);
    return this.#data.subarray(at, at + this.#measured);
  }

  weightedSum(which: number): number {
    return this.#kernels.dot(this.#lookUp(which), WEIGHTS, this.#measured);
  }

  #valuesOf(which: number): number {
    return AXES + this.dimensions * ROW_LENGTH + which * (ROW_LENGTH + TABLE_LENGTH);
  }

  #lookUp(which: number): number {
    const at = this.#valuesOf(which), table = at + ROW_LENGTH;
    while (!(this.#bound < this.#tabled[which].end)) this.#addPiece(which, table);
    const skipped = (EXPONENT_BIAS + FIRST_EXPONENT) * PIECES_PER_OCTAVE * PIECE_LENGTH;
    this.#kernels.lookUp(at, SQUARES, this.#measured, table - skipped);
    return at;
  }

  #addPiece(which: number, table: number): void {
    const tabled = this.#tabled[which], piece = tabled.pieces;
    if (piece === OCTAVES * PIECES_PER_OCTAVE) {
      throw new SwardError("The tension is too high for the distances between the points.");
    }
    const width = FLOOR * 2 ** (piece >> PIECE_BITS) / PIECES_PER_OCTAVE;
    const middle = (PIECES_PER_OCTAVE + piece % PIECES_PER_OCTAVE + 0.5) * width;
    const offsets = CHEBYSHEV_NODES.map((node) => node * width / 2);
    const values = offsets.map((offset) => this.functions[which](middle - FLOOR + offset));
    this.#data.set([...polynomialThrough(offsets, values), middle], table + piece * PIECE_LENGTH);
    tabled.pieces++;
    tabled.end = middle + width / 2 - FLOOR;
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

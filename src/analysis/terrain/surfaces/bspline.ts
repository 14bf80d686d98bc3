// A bilinear or bicubic B-spline over a block of cells, fitted by least squares with a penalty on
// its gradient (Tikhonov regularization).
import { ConvergenceError } from "../../../linalg/errors.ts";
import { eachCellOf, type Rectangle } from "./rectangles.ts";

export interface Lattice {
  readonly isCubic: boolean;
  /** A corner of cells that has a knot. */
  readonly anchorRow: number;
  readonly anchorCol: number;
  /** The penalties on the squared step between neighbouring knots. */
  readonly lambdaAcross: number;
  readonly lambdaDown: number;
}

export const CELLS_PER_KNOT = 3;
/** Knots that reach a cell, each way. A bilinear spline gives the outer two no weight. */
const SPAN = 4;
const TOLERANCE = 1e-10;
const MAX_ITERATIONS = 20_000;

/** The knots along one side of a block. */
class Axis {
  readonly knots: number;
  /** For each cell, its first knot, and the weights of the four from there. */
  readonly starts: Int32Array;
  readonly weights: Float64Array;
  readonly #firstKnot: number;

  constructor(first: number, count: number, readonly anchor: number, readonly isCubic: boolean) {
    this.#firstKnot = Math.floor((first + 0.5 - anchor) / CELLS_PER_KNOT);
    [this.starts, this.weights] = [new Int32Array(count), new Float64Array(SPAN * count)];
    for (let i = 0; i < count; i++) {
      const { start, weights } = this.at(first + i);
      this.starts[i] = start;
      this.weights.set(weights, SPAN * i);
    }
    this.knots = this.at(first + count).start + SPAN;
  }

  at(cell: number): { start: number; weights: number[] } {
    const place = (cell + 0.5 - this.anchor) / CELLS_PER_KNOT, knot = Math.floor(place);
    const t = place - knot, s = 1 - t;
    return {
      start: knot - this.#firstKnot,
      weights: this.isCubic
        ? [s * s * s / 6, 2 / 3 - t * t * (1 - t / 2), 2 / 3 - s * s * (1 - s / 2), t * t * t / 6]
        : [0, s, t, 0],
    };
  }
}

export class Bspline {
  readonly #down: Axis;
  readonly #across: Axis;
  readonly #knots: Float64Array;
  readonly #mean: number;
  /** The rise for each row and column of a plane that is taken off before the fit. */
  readonly #tilt: readonly [down: number, across: number];

  /** It uses up `cells`, which has NaN for no value. With none at all, the spline is `fallback`. */
  constructor(
    private readonly lattice: Lattice,
    private readonly block: Rectangle,
    cells: Float64Array,
    fallback: number,
  ) {
    const { firstRow, rowCount, firstCol, colCount } = block;
    this.#down = new Axis(firstRow, rowCount, lattice.anchorRow, lattice.isCubic);
    this.#across = new Axis(firstCol, colCount, lattice.anchorCol, lattice.isCubic);
    this.#tilt = [
      tiltOf(cells, rowCount, colCount, colCount, 1),
      tiltOf(cells, colCount, 1, rowCount, colCount),
    ];
    eachCellOf(block, (row, col, i) => cells[i] -= this.#planeAt(row, col));
    const known = cells.filter((cell) => cell === cell);
    this.#mean = known.length ? known.reduce((sum, cell) => sum + cell) / known.length : fallback;
    this.#knots = this.#solve(cells);
  }

  /** Rows and columns may have fractions, and reach to the first past the block. */
  valueAt(row: number, col: number): number {
    const down = this.#down.at(row), across = this.#across.at(col);
    let sum = this.#mean + this.#planeAt(row, col);
    for (let i = 0; i < SPAN; i++) {
      const at = (down.start + i) * this.#across.knots + across.start;
      for (let j = 0; j < SPAN; j++) {
        sum += down.weights[i] * across.weights[j] * this.#knots[at + j];
      }
    }
    return sum;
  }

  #planeAt(row: number, col: number): number {
    return this.#tilt[0] * (row - this.block.firstRow) +
      this.#tilt[1] * (col - this.block.firstCol);
  }

  /** By conjugate gradients on the normal equations, scaled by the weight that each knot bears. */
  #solve(cells: Float64Array): Float64Array {
    const size = this.#down.knots * this.#across.knots, { lambdaAcross, lambdaDown } = this.lattice;
    const [knots, residual, direction, image, load] = Array.from(
      { length: 5 },
      () => new Float64Array(size),
    );
    this.#project(cells, direction.fill(1), load, 0);
    this.#project(cells, direction.fill(-this.#mean), residual, 1);
    const scales = load.map((weight) => 1 / (weight / 2 + 2 * (lambdaAcross + lambdaDown)));
    for (let iteration = 0, previous = Infinity, first = 0;; iteration++) {
      let norm = 0, curvature = 0;
      for (let i = 0; i < size; i++) norm += residual[i] * residual[i] * scales[i];
      if (iteration === 0) first = norm;
      if (norm <= TOLERANCE ** 2 * first && Number.isFinite(norm)) return knots;
      if (iteration === MAX_ITERATIONS || !Number.isFinite(norm)) {
        throw new ConvergenceError("The B-spline", iteration);
      }
      const turn = norm / previous;
      for (let i = 0; i < size; i++) direction[i] = residual[i] * scales[i] + turn * direction[i];
      this.#project(cells, direction, image, 0);
      this.#addPenalty(direction, image);
      for (let i = 0; i < size; i++) curvature += direction[i] * image[i];
      const step = norm / curvature;
      for (let i = 0; i < size; i++) {
        knots[i] += step * direction[i];
        residual[i] -= step * image[i];
      }
      previous = norm;
    }
  }

  /** Works out a spline at the known cells, adds a share of their values, and spreads that back. */
  #project(cells: Float64Array, knots: Float64Array, into: Float64Array, share: number): void {
    const { knots: width, starts, weights } = this.#across, down = this.#down, cols = starts.length;
    const [line, spread] = [new Float64Array(width), new Float64Array(width)];
    into.fill(0);
    for (let row = 0; row < down.starts.length; row++) {
      const top = down.starts[row] * width, w = SPAN * row;
      const w0 = down.weights[w], w1 = down.weights[w + 1];
      const w2 = down.weights[w + 2], w3 = down.weights[w + 3];
      for (let i = 0, at = top; i < width; i++, at++) {
        line[i] = w0 * knots[at] + w1 * knots[at + width] + w2 * knots[at + 2 * width] +
          w3 * knots[at + 3 * width];
        spread[i] = 0;
      }
      for (let col = 0; col < cols; col++) {
        const cell = cells[row * cols + col];
        if (cell !== cell) continue;
        const i = starts[col], a = weights[SPAN * col], b = weights[SPAN * col + 1];
        const c = weights[SPAN * col + 2], d = weights[SPAN * col + 3];
        const sum = share * cell + a * line[i] + b * line[i + 1] + c * line[i + 2] +
          d * line[i + 3];
        spread[i] += a * sum, spread[i + 1] += b * sum;
        spread[i + 2] += c * sum, spread[i + 3] += d * sum;
      }
      for (let i = 0, at = top; i < width; i++, at++) {
        into[at] += w0 * spread[i], into[at + width] += w1 * spread[i];
        into[at + 2 * width] += w2 * spread[i], into[at + 3 * width] += w3 * spread[i];
      }
    }
  }

  #addPenalty(knots: Float64Array, into: Float64Array): void {
    const { lambdaAcross, lambdaDown } = this.lattice, width = this.#across.knots;
    for (let start = 0; start < knots.length; start += width) {
      for (let i = start + 1; i < start + width; i++) {
        const pull = lambdaAcross * (knots[i] - knots[i - 1]);
        into[i] += pull, into[i - 1] -= pull;
      }
    }
    for (let i = width; i < knots.length; i++) {
      const pull = lambdaDown * (knots[i] - knots[i - width]);
      into[i] += pull, into[i - width] -= pull;
    }
  }
}

/**
 * The mean rise from the first of a block's rows or columns to the last. The penalty levels a spline
 * at its edges, which would bend a plane. A hole at an edge should level out, so it gives no tilt.
 */
function tiltOf(cells: Float64Array, lines: number, step: number, length: number, along: number) {
  let rise = 0;
  for (let i = 0; i < length; i++) rise += cells[(lines - 1) * step + i * along] - cells[i * along];
  return rise / length / (lines - 1) || 0;
}

// The regularized spline with tension in two dimensions (Mitasova and Mitas, 1993).
import { RADIANS_PER_DEGREE } from "../../../grid/ellipsoid.ts";
import { RadialTable } from "./radial_table.ts";
import type { Samples } from "./samples.ts";
import type { SplineSystem } from "./spline_system.ts";

/** A linear map of the plane, by rows, after which the squared distance is the basis's argument. */
export type Stretch = readonly [number, number, number, number];

/** `tension` is per map unit. Squared distances towards `theta` degrees count `scale` times. */
export function stretchOf(tension: number, theta = 0, scale = 1): Stretch {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f(theta * RADIANS_PER_DEGREE) * tension / 2);
  return [cos * Math.sqrt(scale), sin * Math.sqrt(scale), -sin, cos];
}

/** First and second derivatives, towards east and north. */
export interface Partials {
  x: number;
  y: number;
  xx: number;
  yy: number;
  xy: number;
}

const EULER = 0.5772156649015329;
const SERIES_END = 3;
const SERIES_TERMS = 30;
const FRACTION_DEPTH = 50;
/** From here on, the exponential integral is lost in rounding. */
const TAIL_START = 40;

/** E₁(s) + ln s + γ, or its first or second derivative. */
function basis(s: number, order: 0 | 1 | 2): number {
  if (s < SERIES_END) {
    let sum = 0;
    for (let k = 0, term = order === 1 ? 1 : -1; k < SERIES_TERMS; term *= -s / ++k) {
      if (k + order > 0) sum += term / (k + order);
    }
    return sum;
  }
  if (order === 1) return -Math.expm1(-s) / s;
  if (order === 2) return (Math.exp(-s) * (1 + s) - 1) / (s * s);
  if (s > TAIL_START) return Math.log(s) + EULER;
  let fraction = 0;
  for (let k = FRACTION_DEPTH; k > 0; k--) fraction = k * k / (s + 2 * k + 1 - fraction);
  return Math.exp(-s) / (s + 1 - fraction) + Math.log(s) + EULER;
}

const TABLES: RadialTable[] = [];

function tableOf(order: 0 | 1 | 2): RadialTable {
  return TABLES[order] ??= new RadialTable((square) => basis(square, order));
}

export class PlanarSpline {
  readonly weights: Float64Array;
  readonly #trend: number;
  /** The samples' stretched places. They count from the first, which keeps their digits. */
  readonly #u: Float64Array;
  readonly #v: Float64Array;
  readonly #east: number;
  readonly #north: number;

  /** Fits the `chosen` samples, in that order. */
  constructor(
    system: SplineSystem,
    { x, y, z, smoothing }: Samples,
    chosen: readonly number[],
    private readonly stretch: Stretch,
  ) {
    [this.#east, this.#north] = [x[chosen[0]], y[chosen[0]]];
    const gather = (valueOf: (sample: number) => number) => new Float64Array(chosen.map(valueOf));
    const u = this.#u = gather((i) => this.#stretched(0, x[i], y[i]));
    const v = this.#v = gather((i) => this.#stretched(2, x[i], y[i]));
    const fit = system.solve({
      values: gather((i) => z[i]),
      smoothing: gather((i) => smoothing[i]),
      basisRow: (sample, first, into) => fillBasisRow(u, v, sample, first, into),
    });
    [this.weights, this.#trend] = [fit.weights, fit.trend];
  }

  valueAt(x: number, y: number): number {
    const [u, v, weights, table] = [this.#u, this.#v, this.weights, tableOf(0)];
    const atU = this.#stretched(0, x, y), atV = this.#stretched(2, x, y);
    let sum = 0;
    for (let i = 0; i < weights.length; i++) {
      const du = atU - u[i], dv = atV - v[i];
      sum += weights[i] * table.at(du * du + dv * dv);
    }
    return this.#trend + sum;
  }

  partialsAt(x: number, y: number): Partials {
    const [u, v, weights, slopes, bends] = [this.#u, this.#v, this.weights, tableOf(1), tableOf(2)];
    const atU = this.#stretched(0, x, y), atV = this.#stretched(2, x, y);
    let fu = 0, fv = 0, fuu = 0, fvv = 0, fuv = 0;
    for (let i = 0; i < weights.length; i++) {
      const du = atU - u[i], dv = atV - v[i], square = du * du + dv * dv;
      const slope = 2 * weights[i] * slopes.at(square), bend = 4 * weights[i] * bends.at(square);
      fu += slope * du;
      fv += slope * dv;
      fuu += slope + bend * du * du;
      fvv += slope + bend * dv * dv;
      fuv += bend * du * dv;
    }
    const [ux, uy, vx, vy] = this.stretch;
    return {
      x: fu * ux + fv * vx,
      y: fu * uy + fv * vy,
      xx: fuu * ux * ux + 2 * fuv * ux * vx + fvv * vx * vx,
      yy: fuu * uy * uy + 2 * fuv * uy * vy + fvv * vy * vy,
      xy: fuu * ux * uy + fuv * (ux * vy + uy * vx) + fvv * vx * vy,
    };
  }

  #stretched(row: 0 | 2, x: number, y: number): number {
    return this.stretch[row] * (x - this.#east) + this.stretch[row + 1] * (y - this.#north);
  }
}

function fillBasisRow(
  u: Float64Array,
  v: Float64Array,
  sample: number,
  first: number,
  into: Float64Array,
): void {
  const table = tableOf(0), atU = u[sample], atV = v[sample];
  for (let i = 0; i < into.length; i++) {
    const du = atU - u[first + i], dv = atV - v[first + i];
    into[i] = table.at(du * du + dv * dv);
  }
}

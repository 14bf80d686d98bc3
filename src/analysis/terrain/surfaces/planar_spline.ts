// The regularized spline with tension in two dimensions (Mitasova and Mitas, 1993).
import { RADIANS_PER_DEGREE } from "../../../grid/ellipsoid.ts";
import { RadialBasis } from "./radial_basis.ts";
import type { Samples } from "./samples.ts";
import {
  MAX_SPLINE_SAMPLES,
  type SplineFit,
  SplineSystem,
  tooManySamples,
} from "./spline_system.ts";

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

const [VALUE, SLOPE, BEND] = [0, 1, 2] as const;

/** It is fitted again and again, since its memory and tables take long to make. */
export class PlanarSpline {
  readonly #system = new SplineSystem();
  readonly #basis = new RadialBasis(
    2,
    [VALUE, SLOPE, BEND].map((order) => (square) => basis(square, order)),
  );
  #stretch!: Stretch;
  #fit!: SplineFit;
  /** The samples' stretched places. They count from the first, which keeps their digits. */
  #places: Float64Array[] = [];
  #east = 0;
  #north = 0;

  /** Fits the `chosen` samples, which it then numbers in that order. */
  fit({ x, y, z, smoothing }: Samples, chosen: readonly number[], stretch: Stretch): void {
    if (chosen.length > MAX_SPLINE_SAMPLES) throw tooManySamples();
    [this.#stretch, this.#east, this.#north] = [stretch, x[chosen[0]], y[chosen[0]]];
    const gather = (valueOf: (sample: number) => number) => new Float64Array(chosen.map(valueOf));
    const [u, v] = this.#places = [0, 1].map((axis) =>
      gather((i) => this.#stretched(x[i], y[i])[axis])
    );
    this.#basis.setSamples(this.#places);
    this.#fit = this.#system.solve({
      values: gather((i) => z[i]),
      smoothing: gather((i) => smoothing[i]),
      basisRow: (sample, first) => {
        this.#basis.measure([u[sample], v[sample]], first);
        return this.#basis.values(VALUE);
      },
    });
    this.#basis.setWeights(this.#fit.weights);
  }

  /** How far it passes above a sample, or would if it were made without it. */
  deviationAt(sample: number, isLeftOut: boolean): number {
    return isLeftOut ? this.#system.errorWithout(sample) : this.#fit.deviations[sample];
  }

  valueAt(x: number, y: number): number {
    this.#basis.measure(this.#stretched(x, y));
    return this.#fit.trend + this.#basis.weightedSum(VALUE);
  }

  partialsAt(x: number, y: number): Partials {
    const { weights } = this.#fit, [u, v] = this.#places, place = this.#stretched(x, y);
    this.#basis.measure(place);
    const slopes = this.#basis.values(SLOPE), bends = this.#basis.values(BEND), [atU, atV] = place;
    let fu = 0, fv = 0, fuu = 0, fvv = 0, fuv = 0;
    for (let i = 0; i < weights.length; i++) {
      const du = atU - u[i], dv = atV - v[i];
      const slope = 2 * weights[i] * slopes[i], bend = 4 * weights[i] * bends[i];
      fu += slope * du;
      fv += slope * dv;
      fuu += slope + bend * du * du;
      fvv += slope + bend * dv * dv;
      fuv += bend * du * dv;
    }
    const [ux, uy, vx, vy] = this.#stretch;
    return {
      x: fu * ux + fv * vx,
      y: fu * uy + fv * vy,
      xx: fuu * ux * ux + 2 * fuv * ux * vx + fvv * vx * vx,
      yy: fuu * uy * uy + 2 * fuv * uy * vy + fvv * vy * vy,
      xy: fuu * ux * uy + fuv * (ux * vy + uy * vx) + fvv * vx * vy,
    };
  }

  #stretched(x: number, y: number): number[] {
    const stretch = this.#stretch, dx = x - this.#east, dy = y - this.#north;
    return [stretch[0] * dx + stretch[1] * dy, stretch[2] * dx + stretch[3] * dy];
  }
}

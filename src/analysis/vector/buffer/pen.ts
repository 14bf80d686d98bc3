// The shape that is drawn along a feature to make its buffer.

export type Cap = "round" | "square" | "flat";

export interface PenSettings {
  /** The minor axis as a share of the major one. */
  readonly ratio: number;
  /** Of the major axis, counter-clockwise from east. */
  readonly degrees: number;
  /** How far a chord may be from its arc, as a share of the shorter axis. */
  readonly tolerance?: number;
  readonly cap: Cap;
  readonly squaresPoints: boolean;
}

/** Just short of what an octagon needs, as in GRASS. */
export const MAX_TOLERANCE = 0.999 * (1 - Math.cos(Math.PI / 8));
const POINT_TOLERANCE = 0.01;

/** An ellipse is a circle stretched by the symmetric matrix `xx`, `xy`, `yy`. */
export class Pen {
  readonly cap: Cap;
  readonly xx: number = 1;
  readonly xy: number = 0;
  readonly yy: number = 1;
  /** The radius of a circle that fits inside the pen, whatever its chords. */
  readonly innerRadius: number;
  /** The same, before the pen is stretched. */
  readonly chordRadius: number;
  /** The corners of a point's buffer of radius 1, before it is stretched, as pairs. */
  readonly outline: readonly number[];
  readonly #step: number;
  readonly #round: (chords: number) => number;

  constructor({ ratio, degrees, tolerance, cap, squaresPoints }: PenSettings) {
    this.cap = cap;
    const cos = Math.cos(degrees * Math.PI / 180), sin = Math.sin(degrees * Math.PI / 180);
    if (ratio !== 1) {
      this.xx = cos * cos + ratio * sin * sin;
      this.xy = (1 - ratio) * cos * sin;
      this.yy = sin * sin + ratio * cos * cos;
    }
    const share = Math.min(tolerance ?? POINT_TOLERANCE, MAX_TOLERANCE);
    const step = 2 * Math.acos(1 - share * Math.min(ratio, 1 / ratio));
    const sides = Math.floor(2 * Math.PI / step) + 1;
    this.outline = squaresPoints
      ? [[1, 1], [-1, 1], [-1, -1], [1, -1]]
        .flatMap(([x, y]) => [x * cos - y * sin, x * sin + y * cos])
      : Array.from({ length: sides }, (_, i) => 2 * Math.PI * i / sides)
        .flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
    // Unless asked otherwise, the arcs of lines and areas have the vertices that GRASS gives them.
    const isUsual = tolerance === undefined && ratio === 1;
    this.#step = isUsual ? Math.PI / (cap === "round" ? 24 : 16) : step;
    this.#round = isUsual ? Math.round : Math.ceil;
    this.chordRadius = Math.cos(0.8 * this.#step);
    this.innerRadius = this.chordRadius * Math.min(1, ratio);
  }

  chordsIn(angle: number): number {
    return Math.max(1, this.#round(angle / this.#step));
  }
}

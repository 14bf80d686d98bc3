// The buffer of each point, line or area as one figure.
import { boundsOf, type Features } from "../../../geometry/features.ts";
import type { Pause } from "../../../geometry/planar/mod.ts";
import { type Shapes, ShapesBuilder } from "../../../geometry/shapes.ts";
import { copyRing, thinOut } from "./figures.ts";
import { OffsetCurves } from "./offset_curves.ts";
import type { Cap, Pen } from "./pen.ts";

export class FeatureFigures {
  readonly #output = new ShapesBuilder();
  readonly #curves: OffsetCurves;
  #radii = 0;

  constructor(private readonly pen: Pen, private readonly pause: Pause) {
    this.#curves = new OffsetCurves(pen, this.#output);
    this.#output.category = 0;
  }

  get count(): number {
    return this.#output.category;
  }

  get meanRadius(): number {
    return this.#radii / this.count;
  }

  finish(): Shapes {
    return this.#output.finish();
  }

  /** A line of no length counts as a point. */
  async addPath(features: Features, index: number, radius: number): Promise<void> {
    const curves = this.#curves, { cap } = this.pen;
    curves.load(features, features.starts[index], features.starts[index + 1], radius);
    this.#output.layer = 1;
    if (curves.last === 0) curves.addPoint();
    else if (curves.cuts(curves.isClosed || cap !== "round").length > 0) {
      await this.#addInStretches(radius, curves.isClosed ? "round" : cap);
    } else if (curves.isClosed) {
      curves.addSide(1);
      curves.addSide(-1);
    } else curves.addStroke(0, curves.last, cap, cap);
    this.#endFigure(radius);
  }

  /** The rings from `first` up to `end` do not cross, and have the area on their right. */
  async addArea(rings: Shapes, first: number, end: number, distance: number): Promise<void> {
    const curves = this.#curves, output = this.#output, radius = Math.abs(distance);
    const way = distance > 0 ? -1 : 1;
    for (let ring = first; ring < end; ring++) {
      if (this.#closesUp(rings, ring, distance)) continue;
      curves.load(rings, rings.starts[ring], rings.starts[ring + 1], radius);
      if (curves.last === 0) continue;
      if (curves.cuts(true).length === 0) {
        output.layer = -way;
        curves.addSide(way);
        continue;
      }
      output.layer = -1;
      copyRing(output, rings, ring);
      await this.#addInStretches(distance, "round");
    }
    this.#endFigure(radius);
  }

  /** Whether it is a narrow hole that the buffer fills, or a narrow shell of which it leaves nothing. */
  #closesUp(rings: Shapes, ring: number, distance: number): boolean {
    const { starts, x, y } = rings, first = starts[ring], end = starts[ring + 1];
    const { west, south, east, north } = boundsOf(rings, first, end);
    if (Math.min(east - west, north - south) > 2 * Math.abs(distance) * this.pen.innerRadius) {
      return false;
    }
    let turning = 0;
    for (let at = first + 1; at < end; at++) {
      turning += (x[at - 1] - x[at]) * (y[at - 1] - south + (y[at] - south));
    }
    return turning * distance > 0;
  }

  /** Adds the buffer of the loaded path, or with a negative distance, takes it away. */
  async #addInStretches(distance: number, cap: Cap): Promise<void> {
    const curves = this.#curves, stretches = curves.output = new ShapesBuilder();
    // A round end could reach past the line's own, if that is not round. Flat ones overlap instead.
    const inner = cap === "round" ? "round" : "flat", overlap = cap === "round" ? 0 : 1;
    let first = 0;
    for (const cut of curves.cuts(inner === "flat")) {
      curves.addStroke(first, cut + overlap, first === 0 ? cap : inner, inner);
      stretches.category++;
      first = cut;
    }
    curves.addStroke(first, curves.last, first === 0 ? cap : inner, cap);
    const output = curves.output = this.#output;
    const thinned = await thinOut(stretches.finish(), Math.abs(distance), this.pause);
    thinned.layers.forEach((weight, ring) => {
      output.layer = Math.sign(distance) * weight;
      copyRing(output, thinned, ring);
    });
  }

  #endFigure(radius: number): void {
    this.#output.category++;
    this.#radii += radius;
  }
}

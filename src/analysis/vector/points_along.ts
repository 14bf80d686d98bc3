// Points at the ends of paths, at their vertices, or evenly along them.
import { NumberList } from "../../base/lists.ts";
import { SwardError } from "../../base/errors.ts";
import { MAX_CELL } from "../../grid/cells.ts";
import type { Features } from "../../geometry/features.ts";

export interface Spacing {
  /** Without this, points are spread evenly over the whole path. */
  readonly use?: "node" | "start" | "end" | "vertex";
  /** Points are less than this apart. */
  readonly limit: number;
  /** Whether the limit is a percentage of the path's length. */
  readonly isPercent: boolean;
  /** With `use: "vertex"`, whether long segments get points too. */
  readonly fillsSegments: boolean;
  readonly isReversed: boolean;
}

export type PointVisitor = (x: number, y: number, z: number, along: number) => void;

/** One object serves path after path. */
export class PointsAlong {
  readonly #vertices = new NumberList<Uint32Array>(Uint32Array);
  /** The distance to each vertex from the start. */
  readonly #distances = new NumberList<Float64Array>(Float64Array);
  /** For each point: the vertex that it follows, and its distance from the start. */
  readonly #stations = new NumberList<Float64Array>(Float64Array);

  constructor(private readonly spacing: Spacing) {}

  /** The path has `count` vertices of the features, and `vertexAt` tells which. */
  visit(
    { x, y, z }: Features,
    count: number,
    vertexAt: (place: number) => number,
    visit: PointVisitor,
  ): void {
    this.#vertices.length = this.#distances.length = this.#stations.length = 0;
    for (let i = 0, along = 0, from = vertexAt(0); i < count; i++) {
      const to = vertexAt(i), climb = z ? z[to] - z[from] : 0;
      along += Math.sqrt((x[to] - x[from]) ** 2 + (y[to] - y[from]) ** 2 + climb ** 2);
      this.#vertices.push(from = to);
      this.#distances.push(along);
    }
    this.#place(count - 1);
    const vertices = this.#vertices.values, distances = this.#distances.values;
    const { values: stations, length } = this.#stations;
    for (let i = 0; i < length; i += 2) {
      const at = this.spacing.isReversed ? length - 2 - i : i;
      const place = stations[at], along = stations[at + 1], past = along - distances[place];
      const from = vertices[place], to = past > 0 ? vertices[place + 1] : from;
      const share = past > 0 ? past / (distances[place + 1] - distances[place]) : 0;
      visit(
        x[from] + share * (x[to] - x[from]),
        y[from] + share * (y[to] - y[from]),
        z ? z[from] + share * (z[to] - z[from]) : 0,
        along,
      );
    }
  }

  #place(last: number): void {
    const { use, fillsSegments } = this.spacing, distances = this.#distances.values;
    if (use !== "end" || last === 0) this.#add(0, 0);
    if (use === "start" || last === 0) return;
    if (use === undefined) this.#spread(0, last);
    for (let place = 0; use === "vertex" && place < last; place++) {
      if (place > 0) this.#add(place, distances[place]);
      if (fillsSegments) this.#spread(place, place + 1);
    }
    this.#add(last, distances[last]);
  }

  /** As in GRASS, a length that is a multiple of the limit gets one step more. */
  #spread(from: number, to: number): void {
    const { limit, isPercent } = this.spacing, distances = this.#distances.values;
    const length = distances[to] - distances[from];
    const gap = isPercent ? distances[this.#distances.length - 1] * limit / 100 : limit;
    const steps = length > 0 ? Math.floor(length / gap) + 1 : 1;
    if (steps > MAX_CELL) {
      throw new SwardError(`dmax=${limit} would make more points than can be numbered. Raise it.`);
    }
    for (let step = 1, place = from; step < steps; step++) {
      const along = distances[from] + step * (length / steps);
      while (place + 1 < to && distances[place + 1] <= along) place++;
      this.#add(place, along);
    }
  }

  #add(place: number, along: number): void {
    this.#stations.push(place);
    this.#stations.push(along);
  }
}

import { listAt, type Lists } from "../base/lists.ts";
import type { Features } from "./features.ts";

export type RingLocation = "outside" | "inside" | "edge";

/** The vertices of one ring, the first repeated at the end. One object serves ring after ring. */
export class Ring {
  length = 0;
  x: Float64Array = new Float64Array(64);
  y: Float64Array = new Float64Array(64);
  /** For each vertex, its index in the features' arrays. */
  vertices: Uint32Array = new Uint32Array(64);

  constructor(private readonly features: Pick<Features, "starts" | "x" | "y">) {}

  /** Takes ring `index` of a map's areas or isles. */
  load(rings: Lists, index: number): this {
    return this.follow(rings.items, rings.starts[index], rings.starts[index + 1]);
  }

  /** Takes the ring along signed boundary ids; a negative one is followed backwards. */
  follow(ids: ArrayLike<number>, from = 0, to: number = ids.length): this {
    const { starts, x, y } = this.features;
    let length = 0;
    for (let at = from; at < to; at++) {
      const feature = Math.abs(ids[at]) - 1;
      const count = starts[feature + 1] - starts[feature];
      if (length + count > this.x.length) this.#grow(length + count);
      const step = ids[at] > 0 ? 1 : -1;
      let vertex = ids[at] > 0 ? starts[feature] : starts[feature + 1] - 1;
      // A boundary's first vertex takes the place of the last one of the boundary before it.
      if (at > from) length--;
      for (const end = length + count; length < end; length++, vertex += step) {
        this.x[length] = x[vertex];
        this.y[length] = y[vertex];
        this.vertices[length] = vertex;
      }
    }
    this.length = length;
    return this;
  }

  /** The planar area, positive if the ring runs clockwise. */
  signedArea(): number {
    const { x, y, length } = this;
    let twice = 0;
    // Measured from the first vertex, so that a sliver far from the origin keeps its sign.
    for (let i = 1; i < length; i++) twice += (y[i] - y[0] + (y[i - 1] - y[0])) * (x[i] - x[i - 1]);
    return twice / 2;
  }

  locate(east: number, north: number): RingLocation {
    return locateAlong(this.x, this.y, 0, this.length - 1, east, north);
  }

  #grow(needed: number): void {
    const { x, y, vertices } = this;
    (this.x = new Float64Array(2 * needed)).set(x);
    (this.y = new Float64Array(2 * needed)).set(y);
    (this.vertices = new Uint32Array(2 * needed)).set(vertices);
  }
}

/** The signed ids of the boundaries of an area's outer ring, and of each of its holes. */
export function ringsOfArea(
  { outlines, isles, islesOf }: Record<"outlines" | "isles" | "islesOf", Lists>,
  area: number,
): Int32Array[] {
  const rings = [listAt(outlines, area)];
  for (const isle of listAt(islesOf, area)) rings.push(listAt(isles, isle - 1));
  return rings;
}

/** Counts the crossings east of a place, by the part of a ring from vertex `first` to `last`. */
export function locateAlong(
  x: Float64Array,
  y: Float64Array,
  first: number,
  last: number,
  east: number,
  north: number,
): RingLocation {
  let isInside = false;
  for (let i = first + 1; i <= last; i++) {
    const y0 = y[i - 1] - north, y1 = y[i] - north;
    if ((y0 > 0 && y1 > 0) || (y0 < 0 && y1 < 0)) continue;
    const x0 = x[i - 1] - east, x1 = x[i] - east;
    const side = x0 * y1 - x1 * y0;
    if (side === 0 && Math.min(x0, x1) <= 0 && Math.max(x0, x1) >= 0) return "edge";
    if ((y0 > 0) !== (y1 > 0) && (side > 0) === (y1 > y0)) isInside = !isInside;
  }
  return isInside ? "inside" : "outside";
}

import { orient2d } from "npm:robust-predicates@3.0.3";
import { boundsOf, type Features } from "../../../geometry/features.ts";

/** Paths in the plane, with no repeated vertices. A segment is known by its first vertex. */
export class FlatPaths {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly starts: Uint32Array;
  count = 0;

  constructor(maxVertices: number, maxPaths: number) {
    [this.x, this.y] = [new Float64Array(maxVertices), new Float64Array(maxVertices)];
    this.starts = new Uint32Array(maxPaths + 1);
  }

  /** Gives the number of the new path. */
  add({ starts, x, y }: Features, feature: number): number {
    let end = this.starts[this.count];
    for (let at = starts[feature]; at < starts[feature + 1]; at++) {
      if (at > starts[feature] && x[at] === x[at - 1] && y[at] === y[at - 1]) continue;
      this.x[end] = x[at];
      this.y[end++] = y[at];
    }
    this.starts[this.count + 1] = end;
    return this.count++;
  }

  /** One coordinate of a point on a path: its second vertex, or else its middle. */
  mark(values: Float64Array, path: number): number {
    const first = this.starts[path], last = this.starts[path + 1] - 1;
    return last - first > 1 ? values[first + 1] : (values[first] + values[last]) / 2;
  }

  box(first: number, last: number): [west: number, south: number, east: number, north: number] {
    const { west, south, east, north } = boundsOf(this, first, last + 1);
    return [west, south, east, north];
  }

  /** Whether segments `a` and `b` meet, other than at a node or as neighbours. In one path, `a` is first. */
  clash(pathOfA: number, a: number, pathOfB: number, b: number): boolean {
    const { x, y } = this;
    if (areApart(x, a, b) || areApart(y, a, b)) return false;
    for (let p = a; p <= a + 1; p++) {
      for (let q = b; q <= b + 1; q++) {
        if (x[p] !== x[q] || y[p] !== y[q]) continue;
        const isJoint = p === q || (this.#isEnd(pathOfA, p) && this.#isEnd(pathOfB, q));
        return !isJoint || this.#leaveTogether(p, 2 * a + 1 - p, 2 * b + 1 - q);
      }
    }
    return this.#side(a, b) * this.#side(a, b + 1) <= 0 &&
      this.#side(b, a) * this.#side(b, a + 1) <= 0;
  }

  #isEnd(path: number, vertex: number): boolean {
    return vertex === this.starts[path] || vertex === this.starts[path + 1] - 1;
  }

  /** Topology tells directions apart in single precision. */
  #leaveTogether(root: number, one: number, other: number): boolean {
    const { x, y } = this;
    const x0 = x[one] - x[root], y0 = y[one] - y[root];
    const x1 = x[other] - x[root], y1 = y[other] - y[root];
    return x0 * x1 + y0 * y1 > 0 &&
      Math.fround(Math.atan2(y0 + 0, x0)) === Math.fround(Math.atan2(y1 + 0, x1));
  }

  #side(segment: number, vertex: number): number {
    const { x, y } = this, end = segment + 1;
    return Math.sign(orient2d(x[segment], y[segment], x[end], y[end], x[vertex], y[vertex]));
  }
}

function areApart(values: Float64Array, a: number, b: number): boolean {
  const p = values[a], q = values[a + 1], r = values[b], s = values[b + 1];
  return (p < r && p < s && q < r && q < s) || (p > r && p > s && q > r && q > s);
}

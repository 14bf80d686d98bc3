// A point, line or polygon in the form that exact predicates need.
import { orient2d } from "npm:robust-predicates@3.0.3";
import { BOX_LENGTH, boxSearch } from "../boxes.ts";

/** The rows and columns of a DE-9IM matrix. */
export const [INTERIOR, BOUNDARY, EXTERIOR] = [0, 1, 2];

/** A figure with more vertices than this indexes its segments, and is worth keeping. */
export const MANY_SEGMENTS = 96;
const RUN = 8;

/** One object serves figure after figure. Segment `i` runs from vertex `i` to the next. */
export class Figure {
  dimension = 0;
  length = 0;
  x: Float64Array = new Float64Array(16);
  y: Float64Array = new Float64Array(16);
  /** For each vertex, whether its line or ring ends there. */
  isLast: Uint8Array = new Uint8Array(16);
  west = Infinity;
  south = Infinity;
  east = -Infinity;
  north = -Infinity;
  #runs?: { starts: number[]; search: ReturnType<typeof boxSearch> };
  readonly #crossed: number[] = [];

  clear(dimension: number): this {
    this.dimension = dimension;
    this.length = 0;
    this.west = this.south = Infinity;
    this.east = this.north = -Infinity;
    this.#runs = undefined;
    return this;
  }

  /** Adds a line or a closed ring, without repeated vertices. A line of no length is a point. */
  addPath(x: ArrayLike<number>, y: ArrayLike<number>, from = 0, to: number = x.length): this {
    if (this.length + to - from > this.x.length) this.#grow(this.length + to - from);
    for (let i = from; i < to; i++) {
      if (i > from && x[i] === x[i - 1] && y[i] === y[i - 1]) continue;
      this.x[this.length] = x[i];
      this.y[this.length] = y[i];
      this.isLast[this.length++] = 0;
      if (x[i] < this.west) this.west = x[i];
      if (x[i] > this.east) this.east = x[i];
      if (y[i] < this.south) this.south = y[i];
      if (y[i] > this.north) this.north = y[i];
    }
    this.isLast[this.length - 1] = 1;
    if (this.length === 1) this.dimension = 0;
    return this;
  }

  /** -1 for a point or a closed line, which have no boundary. */
  get boundaryDimension(): number {
    const isClosed = this.dimension === 1 &&
      this.isAt(0, this.x[this.length - 1], this.y[this.length - 1]);
    return isClosed ? -1 : this.dimension - 1;
  }

  isAt(vertex: number, east: number, north: number): boolean {
    return this.x[vertex] === east && this.y[vertex] === north;
  }

  boxHolds({ west, south, east, north }: Figure): boolean {
    return this.west <= west && this.south <= south && this.east >= east && this.north >= north;
  }

  /** Exactly: 1 if a place is to the right of a segment's line, -1 to the left, and 0 on it. */
  side(segment: number, east: number, north: number): number {
    const { x, y } = this;
    return Math.sign(orient2d(x[segment], y[segment], x[segment + 1], y[segment + 1], east, north));
  }

  passesThrough(segment: number, east: number, north: number): boolean {
    return this.#meetsBox(segment, east, north, east, north) &&
      this.side(segment, east, north) === 0;
  }

  /** Puts the segments whose boxes meet a rectangle at the start of `into`, and counts them. */
  segmentsIn(west: number, south: number, east: number, north: number, into: number[]): number {
    const { isLast, length } = this;
    let count = 0;
    if (length <= MANY_SEGMENTS) {
      for (let i = 0; i < length; i++) {
        if (!isLast[i] && this.#meetsBox(i, west, south, east, north)) into[count++] = i;
      }
      return count;
    }
    const { starts, search } = this.#runs ??= this.#indexRuns();
    for (const run of search(west, south, east, north)) {
      for (let i = starts[run]; i < starts[run] + RUN && !isLast[i]; i++) {
        if (this.#meetsBox(i, west, south, east, north)) into[count++] = i;
      }
    }
    return count;
  }

  /**
   * Whether what lies just north of due east from a place is inside a polygon, by the even-odd rule.
   * `rays` gets the far vertex of each segment that leaves the place.
   */
  survey(east: number, north: number, rays: number[]): boolean {
    const { y } = this, crossed = this.#crossed, isPolygon = this.dimension === 2;
    const count = this.segmentsIn(east, north, isPolygon ? Infinity : east, north, crossed);
    let isInside = false;
    for (let at = 0; at < count; at++) {
      const i = crossed[at], side = this.side(i, east, north);
      if (side === 0 && this.#meetsBox(i, east, north, east, north)) {
        if (!this.isAt(i, east, north)) rays.push(i);
        if (!this.isAt(i + 1, east, north)) rays.push(i + 1);
      } else if ((y[i] > north) !== (y[i + 1] > north) && (side < 0) === (y[i + 1] > y[i])) {
        isInside = !isInside;
      }
    }
    return isPolygon && isInside;
  }

  /** Whether a place is in the figure or on its edge. */
  covers(east: number, north: number): boolean {
    const rays: number[] = [];
    return this.survey(east, north, rays) || rays.length > 0 || this.isAt(0, east, north);
  }

  #meetsBox(i: number, west: number, south: number, east: number, north: number): boolean {
    const { x, y } = this;
    return (y[i] >= south || y[i + 1] >= south) && (y[i] <= north || y[i + 1] <= north) &&
      (x[i] >= west || x[i + 1] >= west) && (x[i] <= east || x[i + 1] <= east);
  }

  #indexRuns() {
    const { x, y, isLast, length } = this, starts: number[] = [], boxes: number[] = [];
    for (let first = 0, last = 0; first < length; first = isLast[last] ? last + 1 : last) {
      const at = BOX_LENGTH * (starts.push(first) - 1);
      boxes.push(x[first], y[first], 0, x[first], y[first], 0);
      for (last = first; last < first + RUN && !isLast[last];) {
        last++;
        boxes[at] = Math.min(boxes[at], x[last]);
        boxes[at + 1] = Math.min(boxes[at + 1], y[last]);
        boxes[at + 3] = Math.max(boxes[at + 3], x[last]);
        boxes[at + 4] = Math.max(boxes[at + 4], y[last]);
      }
    }
    return { starts, search: boxSearch(Float64Array.from(boxes)) };
  }

  #grow(needed: number): void {
    const { x, y, isLast } = this;
    (this.x = new Float64Array(2 * needed)).set(x);
    (this.y = new Float64Array(2 * needed)).set(y);
    (this.isLast = new Uint8Array(2 * needed)).set(isLast);
  }
}

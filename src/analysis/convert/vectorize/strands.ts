// Paths that grow at their ends while a raster is scanned, and are joined where they meet.
import { NumberList } from "../../../base/lists.ts";

const NONE = -1;

/** The vertices of a finished path. The lists are reused for the next one. */
export interface GridPath {
  readonly cols: number[];
  readonly rows: number[];
  readonly values: number[];
}

/**
 * A strand is held by its loose ends. Each is a vertex that has no place yet, and is used up by
 * `bend`, `tie` or `join`, which put it at the place that `moveTo` last gave.
 */
export class Strands {
  /** For each vertex: column, row and value. */
  readonly #places = new NumberList<Float64Array>(Float64Array);
  /** For each vertex: its two neighbours, and for an end, the strand's other end. */
  readonly #links = new NumberList<Int32Array>(Int32Array);
  /** The vertices of finished paths, for reuse. */
  readonly #spare: number[] = [];
  readonly #path: GridPath = { cols: [], rows: [], values: [] };
  #col = 0;
  #row = 0;
  #value = 0;

  constructor(private readonly finish: (path: GridPath) => void) {}

  moveTo(col: number, row: number, value = 0): void {
    this.#col = col;
    this.#row = row;
    this.#value = value;
  }

  /** Begins a path here, and gives its loose end. */
  start(): number {
    const first = this.#newVertex(NONE), end = this.#newVertex(first);
    this.#place(first);
    this.#links.values[3 * first + 1] = end;
    this.#pair(first, end);
    return end;
  }

  /** Begins a strand that turns here, and gives both its loose ends. */
  fork(): [number, number] {
    const turn = this.#newVertex(NONE), one = this.#newVertex(turn), other = this.#newVertex(turn);
    this.#place(turn);
    this.#links.values[3 * turn] = one;
    this.#links.values[3 * turn + 1] = other;
    this.#pair(one, other);
    return [one, other];
  }

  /** Turns a strand here, and gives its new loose end. */
  bend(end: number): number {
    const next = this.#newVertex(end), links = this.#links.values;
    this.#place(end);
    links[3 * end + 1] = next;
    this.#pair(next, links[3 * end + 2]);
    return next;
  }

  /** Gives the value from here to the last vertex before a loose end. */
  revalue(end: number): void {
    this.#places.values[3 * this.#links.values[3 * end] + 2] = this.#value;
  }

  /** Ends a path here. If that finishes it, it runs from here. */
  tie(end: number): void {
    this.#place(end);
    if (this.#isPlaced(this.#links.values[3 * end + 2])) this.#emit(end, NONE);
  }

  /** If this finishes a path, it runs from the side of `one`. A ring runs from here along `other`. */
  join(one: number, other: number): void {
    const links = this.#links.values;
    const [before, after] = [links[3 * one], links[3 * other]];
    const [first, last] = [links[3 * one + 2], links[3 * other + 2]];
    this.#place(one);
    links[3 * one + 1] = after;
    links[3 * after + (links[3 * after] === other ? 0 : 1)] = one;
    this.#spare.push(other);
    if (first === other) return this.#emit(one, before);
    this.#pair(first, last);
    if (this.#isPlaced(first) && this.#isPlaced(last)) this.#emit(first, NONE);
  }

  #newVertex(neighbour: number): number {
    const vertex = this.#spare.pop() ?? this.#links.length / 3;
    while (this.#links.length < 3 * vertex + 3) {
      this.#links.push(0);
      this.#places.push(0);
    }
    this.#places.values[3 * vertex] = NaN;
    this.#links.values[3 * vertex] = neighbour;
    this.#links.values[3 * vertex + 1] = NONE;
    return vertex;
  }

  #place(vertex: number): void {
    const places = this.#places.values;
    places[3 * vertex] = this.#col;
    places[3 * vertex + 1] = this.#row;
    places[3 * vertex + 2] = this.#value;
  }

  #isPlaced(vertex: number): boolean {
    return !Number.isNaN(this.#places.values[3 * vertex]);
  }

  #pair(one: number, other: number): void {
    this.#links.values[3 * one + 2] = other;
    this.#links.values[3 * other + 2] = one;
  }

  /** Walks from `first`, away from its neighbour `previous`. */
  #emit(first: number, previous: number): void {
    const [links, places] = [this.#links.values, this.#places.values];
    const { cols, rows, values } = this.#path;
    let count = 0;
    for (let vertex = first; vertex !== NONE;) {
      cols[count] = places[3 * vertex] | 0;
      rows[count] = places[3 * vertex + 1] | 0;
      values[count++] = places[3 * vertex + 2];
      if (vertex === first && count > 1) break;
      this.#spare.push(vertex);
      const next = links[3 * vertex + (links[3 * vertex] === previous ? 1 : 0)];
      previous = vertex;
      vertex = next;
    }
    cols.length = rows.length = values.length = count;
    this.finish(this.#path);
  }
}

// Paths over shared vertices. Cleaning only ever moves a vertex onto another or leads an edge
// through more vertices, so a closed path stays closed and keeps what it encloses.
import { type Lists, ListsBuilder, NumberList, release } from "../../base/lists.ts";
import { PointIndex } from "../point_index.ts";
import type { Shapes } from "../shapes.ts";

/** Called between steps of long work, so that it can be stopped. */
export type Pause = () => Promise<void>;

type Coordinates = Pick<Shapes, "x" | "y" | "z">;

/** The distinct segments of a graph, numbered as the paths first use them. */
export interface Edges {
  /** The two vertices of each edge; `from` is the lower number. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** For each of `paths.items`, the edge to the next vertex; -1 at the end of a path. */
  readonly after: Int32Array;
}

/** Changes to make in one go. */
export class Repairs {
  /** For a vertex, the one that takes its place. */
  readonly moves: Map<number, number> = new Map();
  /** Each edge is followed by a vertex that it is to pass through. */
  readonly detours: NumberList<Int32Array> = new NumberList<Int32Array>(Int32Array, 64, true);

  get isEmpty(): boolean {
    return this.moves.size + this.detours.length === 0;
  }

  /** Makes two vertices one. The earlier stays where it is. */
  merge(one: number, other: number): void {
    const [a, b] = [this.placeOf(one), this.placeOf(other)];
    if (a !== b) this.moves.set(Math.max(a, b), Math.min(a, b));
  }

  detour(edge: number, vertex: number): void {
    this.detours.push(edge);
    this.detours.push(vertex);
  }

  /** Marks the vertices that edges are led to. Every edge that the repairs make ends at one. */
  targets(vertexCount: number): Uint8Array {
    const isTarget = new Uint8Array(vertexCount), { values, length } = this.detours;
    for (const vertex of this.moves.values()) isTarget[vertex] = 1;
    for (let at = 1; at < length; at += 2) isTarget[values[at]] = 1;
    return isTarget;
  }

  placeOf(vertex: number): number {
    for (let next; (next = this.moves.get(vertex)) !== undefined;) vertex = next;
    return vertex;
  }
}

export class PlanarGraph {
  readonly #points: PointIndex;
  readonly #heights?: NumberList<Float64Array>;
  #paths: ListsBuilder;
  #edges?: Edges;

  /** The paths are expected to have at most `places` vertices in all, of which `points` differ. */
  constructor(places: number, points: number, is3d = false) {
    this.#points = new PointIndex(points);
    this.#heights = is3d ? new NumberList<Float64Array>(Float64Array) : undefined;
    this.#paths = new ListsBuilder(places);
  }

  /** Path `i` follows `parts[i]`. */
  static of(shapes: Coordinates & Pick<Shapes, "starts">, parts: readonly number[]): PlanarGraph {
    const { starts } = shapes;
    const count = parts.reduce((sum, part) => sum + starts[part + 1] - starts[part], 0);
    const graph = new PlanarGraph(count, count >> 1, shapes.z !== undefined);
    for (const part of parts) graph.addPath(shapes, starts[part], starts[part + 1]);
    return graph;
  }

  /** Where vertices coincide, the first gives the height. */
  addPath({ x, y, z }: Coordinates, first: number, end: number): void {
    const { items } = this.#paths;
    for (let at = first, last = -1; at < end; at++) {
      // Adding 0 turns -0 into 0, so that a direction has one angle.
      const vertex = this.vertexAt(x[at] + 0, y[at] + 0, z ? z[at] : 0);
      if (vertex !== last) items.push(last = vertex);
    }
    this.#paths.endList();
    this.#edges = undefined;
  }

  /** For each path, its vertices. */
  get paths(): Lists {
    return this.#paths.finish();
  }

  /** Frees what is needed to add a vertex. */
  close(): void {
    this.#points.close();
  }

  /** Frees the paths and their edges, and leaves the coordinates. */
  releasePaths(): void {
    release(this.paths.items, ...Object.values(this.#edges ?? {}));
    [this.#paths, this.#edges] = [new ListsBuilder(), undefined];
  }

  /** The coordinates of the vertices. Adding a vertex may replace these arrays. */
  get x(): Float64Array {
    return this.#points.x.view();
  }

  get y(): Float64Array {
    return this.#points.y.view();
  }

  get z(): Float64Array | undefined {
    return this.#heights?.view();
  }

  get edges(): Edges {
    return this.#edges ??= edgesOf(this.paths, this.#points.count);
  }

  /** The number of the vertex at this place, which is added if there is none. */
  vertexAt(x: number, y: number, z = 0): number {
    const vertex = this.#points.numberOf(x, y);
    if (vertex === this.#heights?.length) this.#heights.push(z);
    return vertex;
  }

  /** How many edges the first paths use. They are the first edges. */
  edgesInFirst(pathCount: number): number {
    const { after } = this.edges, end = this.paths.starts[pathCount];
    let last = -1;
    for (let at = 0; at < end; at++) last = Math.max(last, after[at]);
    return last + 1;
  }

  /** Where a point falls along an edge, from 0 at its `from` to 1 at its `to`. */
  fractionAlong(edge: number, east: number, north: number): number {
    const x = this.#points.x.values, y = this.#points.y.values;
    const a = this.edges.from[edge], b = this.edges.to[edge];
    const dx = x[b] - x[a], dy = y[b] - y[a];
    return ((east - x[a]) * dx + (north - y[a]) * dy) / (dx * dx + dy * dy);
  }

  /** How far a vertex is from an edge; infinite if it lies beyond either end. */
  distanceBeside(edge: number, vertex: number): number {
    const x = this.#points.x.values, y = this.#points.y.values;
    const a = this.edges.from[edge], b = this.edges.to[edge];
    const dx = x[b] - x[a], dy = y[b] - y[a], px = x[vertex] - x[a], py = y[vertex] - y[a];
    const along = px * dx + py * dy, squared = dx * dx + dy * dy;
    if (along <= 0 || along >= squared) return Infinity;
    return Math.abs(px * dy - py * dx) / Math.sqrt(squared);
  }

  /** It uses up the repairs. The arrays of the paths and edges are replaced. */
  repair(repairs: Repairs): void {
    if (repairs.isEmpty) return;
    const { x, y, paths: { starts, items }, edges: { from, after } } = this;
    const placeOf = new Int32Array(x.length);
    for (let vertex = 0; vertex < x.length; vertex++) placeOf[vertex] = vertex;
    for (const vertex of repairs.moves.keys()) placeOf[vertex] = repairs.placeOf(vertex);
    // An edge's detours are chained from its latest, by their places plus 1.
    const detours = repairs.detours.view(), latest = new Int32Array(from.length);
    for (let at = 0; at < detours.length; at += 2) {
      const edge = detours[at];
      detours[at] = latest[edge];
      latest[edge] = at + 1;
    }
    const detourOf = (edge: number): number[] => {
      const vertices = [];
      for (let at = latest[edge]; at > 0; at = detours[at - 1]) vertices.push(detours[at]);
      const along = (vertex: number) => this.fractionAlong(edge, x[vertex], y[vertex]);
      return vertices.sort((a, b) => along(a) - along(b) || a - b);
    };
    const paths = new ListsBuilder(items.length + detours.length);
    let last = -1;
    const add = (vertex: number): void => {
      if (placeOf[vertex] !== last) paths.items.push(last = placeOf[vertex]);
    };
    for (let path = 0; path + 1 < starts.length; path++, last = -1) {
      for (let at = starts[path]; at < starts[path + 1]; at++) {
        add(items[at]);
        if (after[at] < 0 || latest[after[at]] === 0) continue;
        const vertices = detourOf(after[at]);
        (from[after[at]] === items[at] ? vertices : vertices.reverse()).forEach(add);
      }
      paths.endList();
    }
    release(placeOf, latest, detours);
    this.releasePaths();
    this.#paths = paths;
  }
}

function edgesOf({ starts, items }: Lists, vertexCount: number): Edges {
  const after = new Int32Array(items.length).fill(-1);
  const [from, to, earlier] = [0, 1, 2].map(() => new Int32Array(items.length));
  // The edges that end at a vertex are chained through `earlier`.
  const latest = new Int32Array(vertexCount).fill(-1);
  let count = 0;
  for (let path = 0; path + 1 < starts.length; path++) {
    for (let at = starts[path], end = starts[path + 1] - 1; at < end; at++) {
      const low = Math.min(items[at], items[at + 1]), high = Math.max(items[at], items[at + 1]);
      let edge = latest[high];
      while (edge >= 0 && from[edge] !== low) edge = earlier[edge];
      if (edge < 0) {
        edge = count++;
        from[edge] = low;
        to[edge] = high;
        earlier[edge] = latest[high];
        latest[high] = edge;
      }
      after[at] = edge;
    }
  }
  release(earlier, latest);
  return { from: from.subarray(0, count), to: to.subarray(0, count), after };
}

// All pairs of edges whose boxes meet. The plane is halved until few edges are left in each cell,
// which takes a fraction of the time of searching an R-tree once for every edge.
import { release } from "../../base/lists.ts";
import type { Edges, Pause, PlanarGraph } from "./planar_graph.ts";

const FEW_EDGES = 24;
/** A cut that leaves more than this share of the edges on one side is not worth making. */
const WORST_SHARE = 0.9;
const SAMPLES = 15;
const TESTS_BETWEEN_PAUSES = 1 << 19;

type Segments = Pick<PlanarGraph, "x" | "y"> & { readonly edges: Pick<Edges, "from" | "to"> };

interface Cell {
  /** The cell's edges are `stack[start..end)`. */
  readonly start: number;
  readonly end: number;
  /** The cell reaches from here to the north-east. Edges that start past its far sides are not in it. */
  readonly west: number;
  readonly south: number;
}

/** Visits each pair of edges that may come within `margin` of each other, once, lower number first. */
export async function eachNearPair(
  graph: Segments,
  margin: number,
  visit: (one: number, other: number) => void,
  pause: Pause,
): Promise<void> {
  const search = new PairSearch(graph, margin / 2, visit);
  while (search.advance()) await pause();
}

class PairSearch {
  /** The edges of the waiting cells, each cell's in rising order. The last cell's are on top. */
  #stack: Int32Array;
  readonly #cells: Cell[];
  #tests = 0;
  /** West, south, east and north of each edge of the cell in hand. */
  #boxes = new Float64Array(4 * FEW_EDGES);
  readonly #axes: readonly [x: Float64Array, y: Float64Array];
  readonly #from: Int32Array;
  readonly #to: Int32Array;

  /** Each edge's box is wider by `margin` on every side. */
  constructor(
    { x, y, edges: { from, to } }: Segments,
    private readonly margin: number,
    private readonly visit: (one: number, other: number) => void,
  ) {
    [this.#axes, this.#from, this.#to] = [[x, y], from, to];
    const count = from.length;
    this.#stack = new Int32Array(3 * count);
    for (let edge = 0; edge < count; edge++) this.#stack[edge] = edge;
    this.#cells = [{ start: 0, end: count, west: -Infinity, south: -Infinity }];
  }

  /** Does a share of the work, and tells whether more is left. */
  advance(): boolean {
    for (this.#tests = 0; this.#tests < TESTS_BETWEEN_PAUSES;) {
      const cell = this.#cells.pop();
      if (!cell) {
        release(this.#stack);
        return false;
      }
      if (cell.end - cell.start <= FEW_EDGES || !this.#halve(cell)) this.#pairUp(cell);
    }
    return true;
  }

  #low(edge: number, values: Float64Array): number {
    const a = values[this.#from[edge]], b = values[this.#to[edge]];
    return (a < b ? a : b) - this.margin;
  }

  #high(edge: number, values: Float64Array): number {
    const a = values[this.#from[edge]], b = values[this.#to[edge]];
    return (a < b ? b : a) + this.margin;
  }

  #halve(cell: Cell): boolean {
    const xs = this.#axes[0], ys = this.#axes[1], stack = this.#stack;
    const step = (cell.end - cell.start) / SAMPLES;
    let sumX = 0, sumY = 0, west = Infinity, east = -Infinity, south = Infinity, north = -Infinity;
    for (let i = 0; i < SAMPLES; i++) {
      const edge = stack[cell.start + Math.floor((i + 0.5) * step)];
      const x = (Math.max(this.#low(edge, xs), cell.west) + this.#high(edge, xs)) / 2;
      const y = (Math.max(this.#low(edge, ys), cell.south) + this.#high(edge, ys)) / 2;
      sumX += x, west = Math.min(west, x), east = Math.max(east, x);
      sumY += y, south = Math.min(south, y), north = Math.max(north, y);
    }
    const axis = east - west > north - south ? 0 : 1;
    return this.#cut(cell, axis, (axis ? sumY : sumX) / SAMPLES) ||
      this.#cut(cell, 1 - axis, (axis ? sumX : sumY) / SAMPLES) ||
      this.#cut(cell, axis, this.#median(cell, axis)) ||
      this.#cut(cell, 1 - axis, this.#median(cell, 1 - axis));
  }

  #median({ start, end }: Cell, axis: number): number {
    const lows = Float64Array.from(
      this.#stack.subarray(start, end),
      (edge) => this.#low(edge, this.#axes[axis]),
    );
    return lows.sort()[lows.length >> 1];
  }

  /** An edge that lies across the cut goes to both sides. */
  #cut({ start, end, west, south }: Cell, axis: number, at: number): boolean {
    const count = end - start;
    if (end + 2 * count > this.#stack.length) {
      const larger = new Int32Array(2 * (end + count));
      larger.set(this.#stack);
      release(this.#stack);
      this.#stack = larger;
    }
    const { margin } = this, stack = this.#stack;
    const values = this.#axes[axis], from = this.#from, to = this.#to;
    let low = end, high = end + count;
    for (let i = start; i < end; i++) {
      const edge = stack[i], a = values[from[edge]], b = values[to[edge]];
      // Written in any case and kept by a count, since a branch here is hard to predict.
      stack[low] = stack[high] = edge;
      low += +(a - margin < at) | +(b - margin < at);
      high += +(a + margin >= at) | +(b + margin >= at);
    }
    this.#tests += count;
    const lows = low - end, highs = high - end - count;
    // Where long edges are many, both sides keep most of them and the work would only grow.
    if (Math.max(lows, highs) > WORST_SHARE * count || lows ** 2 + highs ** 2 > count ** 2) {
      return false;
    }
    stack.copyWithin(start, end, low);
    stack.copyWithin(start + lows, end + count, high);
    this.#cells.push({ start, end: start + lows, west, south }, {
      start: start + lows,
      end: start + lows + highs,
      west: axis ? west : Math.max(west, at),
      south: axis ? Math.max(south, at) : south,
    });
    return true;
  }

  #boxesOf({ start, end }: Cell): Float64Array {
    if (this.#boxes.length < 4 * (end - start)) this.#boxes = new Float64Array(8 * (end - start));
    const boxes = this.#boxes, x = this.#axes[0], y = this.#axes[1];
    for (let i = start, at = 0; i < end; i++, at += 4) {
      const edge = this.#stack[i];
      boxes[at] = this.#low(edge, x), boxes[at + 1] = this.#low(edge, y);
      boxes[at + 2] = this.#high(edge, x), boxes[at + 3] = this.#high(edge, y);
    }
    return boxes;
  }

  /** A pair belongs to the cell that holds the south-west corner of what their boxes share. */
  #pairUp(cell: Cell): void {
    const { visit } = this, stack = this.#stack, { start, end, west, south } = cell;
    const boxes = this.#boxesOf(cell);
    for (let i = start; i < end; i++) {
      if (this.#tests > 2 * TESTS_BETWEEN_PAUSES && end - i > FEW_EDGES) {
        this.#cells.push({ ...cell, start: i });
        return;
      }
      const one = stack[i], own = 4 * (i - start);
      const x0 = boxes[own], y0 = boxes[own + 1], x1 = boxes[own + 2], y1 = boxes[own + 3];
      for (let j = i + 1; j < end; j++) {
        const box = 4 * (j - start);
        if (boxes[box] > x1 || boxes[box + 2] < x0 || boxes[box + 1] > y1 || boxes[box + 3] < y0) {
          continue;
        }
        if ((x0 >= west || boxes[box] >= west) && (y0 >= south || boxes[box + 1] >= south)) {
          visit(one, stack[j]);
        }
      }
      this.#tests += end - i;
    }
  }
}

// Cuts a grid into segments that hold few samples each, and thins the samples as they come.
import { type Bounds, ewResolution, type Grid, nsResolution } from "../../../grid/region.ts";
import { type Rectangle, tilesOf, wholeOf } from "./rectangles.ts";
import { type Samples, SamplesBuilder } from "./samples.ts";
import { MAX_SPLINE_SAMPLES, tooManySamples } from "./spline_system.ts";

/** Plain data. It holds the samples from `first` up to `end`. A segment is one with no children. */
export interface Quad extends Rectangle, Bounds {
  /** North-west, north-east, south-west and south-east; two, if it is one cell wide or high. */
  children: Quad[];
  first: number;
  end: number;
}

export interface Quadtree {
  readonly root: Quad;
  readonly segments: readonly Quad[];
  /** In the order of the segments. */
  readonly samples: Samples;
  /** Around the samples, with those that were dropped. */
  readonly extent: Bounds;
}

export class QuadtreeBuilder {
  /** How many samples were too near to an earlier one. */
  dropped = 0;
  readonly #samples = new SamplesBuilder();
  readonly #members = new Map<Quad, number[]>();
  readonly #root: Quad;
  readonly #extent = { west: Infinity, east: -Infinity, south: Infinity, north: -Infinity };

  constructor(
    private readonly grid: Grid,
    private readonly maxPerSegment: number,
    private readonly minSpacing: number,
  ) {
    this.#root = this.#newSegment(wholeOf(grid));
  }

  /** As in GRASS, a sample is compared only with those of the segment that it falls in. */
  add(x: number, y: number, z: number, smoothing: number): void {
    const extent = this.#extent;
    extent.west = Math.min(extent.west, x), extent.east = Math.max(extent.east, x);
    extent.south = Math.min(extent.south, y), extent.north = Math.max(extent.north, y);
    let segment = segmentAt(this.#root, x, y);
    while (this.#splitIfFull(segment)) segment = segmentAt(segment, x, y);
    const members = this.#members.get(segment)!;
    const [xs, ys] = [this.#samples.x.values, this.#samples.y.values];
    for (const other of members) {
      if ((xs[other] - x) ** 2 + (ys[other] - y) ** 2 > this.minSpacing ** 2) continue;
      this.dropped++;
      return;
    }
    members.push(this.#samples.add(x, y, z, smoothing));
    if (members.length > MAX_SPLINE_SAMPLES) throw tooManySamples();
  }

  finish(): Quadtree {
    const order: number[] = [], segments: Quad[] = [];
    const visit = (quad: Quad): void => {
      quad.first = order.length;
      if (quad.children.length > 0) quad.children.forEach(visit);
      else segments.push(quad), order.push(...this.#members.get(quad)!);
      quad.end = order.length;
    };
    visit(this.#root);
    return {
      root: this.#root,
      segments,
      samples: this.#samples.finish(order),
      extent: this.#extent,
    };
  }

  #splitIfFull(quad: Quad): boolean {
    const members = this.#members.get(quad)!, { firstRow, rowCount, colCount } = quad;
    if (members.length < this.maxPerSegment || rowCount * colCount === 1) return false;
    // An odd row goes to the south, and an odd column to the west.
    const northRows = Math.floor(rowCount / 2), southRows = rowCount - northRows;
    quad.children = [
      { ...quad, rowCount: northRows },
      { ...quad, firstRow: firstRow + northRows, rowCount: southRows },
    ].flatMap((half) => tilesOf(half, southRows, Math.ceil(colCount / 2)))
      .map((part) => this.#newSegment(part));
    this.#members.delete(quad);
    const [x, y] = [this.#samples.x.values, this.#samples.y.values];
    for (const i of members) this.#members.get(segmentAt(quad, x[i], y[i]))!.push(i);
    return true;
  }

  #newSegment({ firstRow, rowCount, firstCol, colCount }: Rectangle): Quad {
    const { grid } = this, [width, height] = [ewResolution(grid), nsResolution(grid)];
    const quad: Quad = {
      firstRow,
      rowCount,
      firstCol,
      colCount,
      west: grid.west + firstCol * width,
      east: grid.west + (firstCol + colCount) * width,
      south: grid.south + (grid.rows - firstRow - rowCount) * height,
      north: grid.south + (grid.rows - firstRow) * height,
      children: [],
      first: 0,
      end: 0,
    };
    this.#members.set(quad, []);
    return quad;
  }
}

/** A place on a border belongs to the segment to its east or north. */
function segmentAt(quad: Quad, x: number, y: number): Quad {
  while (quad.children.length > 0) {
    const { children } = quad, { east, south } = children[0], isFull = children.length === 4;
    const isEast = quad.colCount > 1 && x >= east, isSouth = quad.rowCount > 1 && y < south;
    quad = children[(isSouth ? isFull ? 2 : 1 : 0) + (isEast ? 1 : 0)];
  }
  return quad;
}

/** Visits runs of the samples that lie strictly inside a window. */
export function eachRunWithin(
  quad: Quad,
  samples: Samples,
  window: Bounds,
  visit: (first: number, end: number) => void,
): void {
  const { west, east, south, north } = window, { x, y } = samples;
  if (quad.west > east || quad.east < west || quad.south > north || quad.north < south) return;
  if (quad.west > west && quad.east < east && quad.south > south && quad.north < north) {
    return visit(quad.first, quad.end);
  }
  for (const child of quad.children) eachRunWithin(child, samples, window, visit);
  if (quad.children.length > 0) return;
  for (let i = quad.first; i < quad.end; i++) {
    if (x[i] > west && x[i] < east && y[i] > south && y[i] < north) visit(i, i + 1);
  }
}

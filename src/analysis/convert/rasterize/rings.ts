// Filling a ring: the cells whose centres it holds. The order of operations decides ties, and is GRASS's.
import { NumberList } from "../../../base/lists.ts";
import { boundsOf } from "../../../geometry/features.ts";
import type { Ring } from "../../../geometry/ring.ts";
import { areaFromEquator, type Ellipsoid } from "../../../grid/ellipsoid.ts";
import { sortPresent } from "../../../stats/order_statistics.ts";
import { type BurnBuffer, turnsIntoFromEast, turnsIntoFromWest } from "./burn_buffer.ts";

/** An edge remembers how far it has been followed if catching up would take more steps than this. */
const LONG_EDGE_ROWS = 256;
/** An edge that starts further than this above the grid is not followed there row by row. */
const FURTHEST_START = 1 << 24;

export class RingFiller {
  /** For each row of the band, the last of its crossings, which are chained through `#earlier`. */
  #lastCrossing = new Int32Array(0);
  readonly #earlier = new NumberList<Int32Array>(Int32Array);
  readonly #crossings = new NumberList<Float64Array>(Float64Array);
  #sorted = new Float64Array(16);
  readonly #progress = new Map<number, { row: number; crossing: number }>();
  #firstUsed = 0;
  #lastUsed = 0;

  constructor(private readonly buffer: BurnBuffer) {}

  /** `id` tells this ring from others, and is below 2^26. The ring's longitudes may be changed. */
  fill(ring: Ring, id: number): void {
    const { buffer } = this;
    const rowCount = buffer.lastRow - buffer.firstRow + 1;
    if (this.#lastCrossing.length < rowCount) {
      this.#lastCrossing = new Int32Array(rowCount).fill(-1);
    }
    if (buffer.latLong) unwrap(ring);
    this.#earlier.length = this.#crossings.length = 0;
    [this.#firstUsed, this.#lastUsed] = [rowCount, -1];
    const { x, y, length } = ring;
    let v0 = -0.5 + buffer.down(y[0]);
    for (let i = 1; i < length; i++) {
      const v1 = -0.5 + buffer.down(y[i]);
      const isAbove = v0 <= buffer.firstRow && v1 <= buffer.firstRow;
      if (v0 !== v1 && !isAbove && (v0 <= buffer.lastRow || v1 <= buffer.lastRow)) {
        this.#addEdge(
          -0.5 + buffer.across(x[i - 1]),
          v0,
          -0.5 + buffer.across(x[i]),
          v1,
          id * 2 ** 27 + i,
        );
      }
      v0 = v1;
    }
    if (!buffer.latLong) this.#fillRows(0);
    else for (const shift of shiftsOf(ring, buffer)) this.#fillRows(shift);
    for (let row = this.#firstUsed; row <= this.#lastUsed; row++) this.#lastCrossing[row] = -1;
  }

  /** Each crossing is the one before it plus the slope, from the edge's very first row. */
  #addEdge(u0: number, v0: number, u1: number, v1: number, key: number): void {
    const { firstRow, lastRow } = this.buffer;
    const slope = (u0 - u1) / (v0 - v1);
    const edgeEnd = Math.ceil(Math.max(v0, v1));
    let row = Math.ceil(Math.min(v0, v1));
    if (row < -FURTHEST_START) row = 0;
    let crossing = slope * (row - v0) + u0;
    if (firstRow - row > LONG_EDGE_ROWS) {
      const reached = this.#progress.get(key);
      if (reached && reached.row <= firstRow) ({ row, crossing } = reached);
      for (; row < firstRow; row++) crossing += slope;
      if (edgeEnd > lastRow + 1) this.#progress.set(key, { row, crossing });
      else this.#progress.delete(key);
    }
    for (; row < firstRow; row++) crossing += slope;
    const start = (row - firstRow) | 0, end = (Math.min(edgeEnd, lastRow + 1) - firstRow) | 0;
    const lastCrossing = this.#lastCrossing;
    for (let at = start; at < end; at++, crossing += slope) {
      this.#earlier.push(lastCrossing[at]);
      lastCrossing[at] = this.#crossings.length;
      this.#crossings.push(crossing);
    }
    if (start < this.#firstUsed) this.#firstUsed = start;
    if (end > this.#lastUsed) this.#lastUsed = end - 1;
  }

  #fillRows(shift: number): void {
    const { buffer } = this;
    const earlier = this.#earlier.values, crossings = this.#crossings.values;
    if (this.#sorted.length < this.#crossings.length) {
      this.#sorted = new Float64Array(crossings.length);
    }
    const sorted = this.#sorted;
    for (let row = this.#firstUsed; row <= this.#lastUsed; row++) {
      let count = 0;
      for (let at = this.#lastCrossing[row]; at >= 0; at = earlier[at]) {
        sorted[count++] = crossings[at];
      }
      sortPresent(sorted, count);
      for (let i = 1; i < count; i += 2) {
        buffer.setRun(
          buffer.firstRow + row,
          Math.ceil(sorted[i - 1] + shift),
          Math.floor(sorted[i] + shift),
        );
      }
    }
  }
}

/** Moves each vertex to within 180 degrees of the one before it. */
export function unwrap({ x, length }: Ring): void {
  // A box around the globe with only its corners would shrink to a line, so it is left as it is.
  if (x.subarray(0, length).every((longitude) => (longitude - x[0]) % 360 === 0)) return;
  for (let i = 1; i < length; i++) {
    const jump = x[i] - x[i - 1];
    if (Math.abs(jump) > 180) {
      x[i] -= Math.sign(jump) * 360 * Math.ceil((Math.abs(jump) - 180) / 360);
    }
  }
}

/** The one or two shifts, in columns, that bring a ring's east and west ends into the region. */
function shiftsOf(ring: Ring, buffer: BurnBuffer): Set<number> {
  const { east, west } = boundsOf(ring, 0, ring.length);
  return new Set(
    [turnsIntoFromEast(east, buffer.grid), turnsIntoFromWest(west, buffer.grid)].map((degrees) => {
      const cols = degrees * buffer.colsPerUnit;
      return Math.abs(cols - Math.round(cols)) < 1e-7 ? Math.round(cols) + 0 : cols;
    }),
  );
}

/** The size by which areas are ordered: planar, or on the ellipsoid in lat/long. */
export function ringSize(ring: Ring, ellipsoid?: Ellipsoid): number {
  if (ellipsoid) unwrap(ring);
  const { x, y, length } = ring;
  let sum = 0;
  if (!ellipsoid) {
    for (let i = 1; i < length; i++) sum += (y[i] + y[i - 1]) * (x[i] - x[i - 1]);
    return Math.abs(sum / 2);
  }
  const strip = (latitude: number): number => areaFromEquator(ellipsoid, latitude);
  for (let i = 1; i < length; i++) {
    sum += (strip(y[i - 1]) + 4 * strip((y[i - 1] + y[i]) / 2) + strip(y[i])) / 6 *
      (x[i] - x[i - 1]);
  }
  // A ring around a pole ends a turn from where it began, and was measured from the equator.
  const circlesPole = x[length - 1] !== x[0];
  return circlesPole ? 360 * strip(90) - Math.abs(sum) : Math.abs(sum);
}

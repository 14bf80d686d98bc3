// The cells of an area: those whose centres it holds, those that it overlaps, or its share of each.
// Edges are followed row by row. Each leaves its part of the cells that it crosses, and a step that
// is carried east, as in the rasterisers of fonts.
import type { Ring } from "../../../geometry/ring.ts";
import type { BurnBuffer } from "./burn_buffer.ts";

export type CellRule = "centre" | "touched" | "share";

/** In cells. A vertex or crossing this near to a grid line is on it, however it was rounded. */
const ON_LINE = 1e-9;

function snapped(place: number): number {
  const line = Math.round(place);
  return Math.abs(place - line) < ON_LINE ? line : place;
}

/** Takes an area's rings with `addRing`, and gives its cells in the buffer's band with `sweep`. */
export class Coverage {
  /** Each row has a further column, for what lies east of the grid. */
  readonly #stride: number;
  /** The change in the winding number from the centre of the cell to the west. */
  readonly #turns: Int32Array;
  readonly #isCrossed: Uint8Array;
  /** The change in share from the cell to the west. */
  readonly #steps: Float64Array;
  /** For each row, the columns that have been written. */
  readonly #firsts: Int32Array;
  readonly #lasts: Int32Array;
  #top: number;
  #bottom = -1;

  constructor(
    private readonly buffer: BurnBuffer,
    bandRows: number,
    private readonly rule: CellRule,
  ) {
    const length = bandRows * (this.#stride = buffer.cols + 1);
    this.#turns = new Int32Array(length);
    this.#isCrossed = new Uint8Array(length);
    this.#steps = new Float64Array(rule === "share" ? length : 0);
    this.#firsts = new Int32Array(this.#top = bandRows).fill(this.#stride);
    this.#lasts = new Int32Array(bandRows).fill(-1);
  }

  /** Holes must run the other way round than their outline. `shift` is added to each x. */
  addRing({ x, y, length }: Ring, shift: number): void {
    const { buffer } = this;
    let u0 = snapped(buffer.across(x[0] + shift)), v0 = snapped(buffer.down(y[0]));
    for (let i = 1; i < length; i++) {
      const u1 = snapped(buffer.across(x[i] + shift)), v1 = snapped(buffer.down(y[i]));
      if (v0 <= v1) this.#addEdge(u0, v0, u1, v1, 1);
      else this.#addEdge(u1, v1, u0, v0, -1);
      u0 = u1, v0 = v1;
    }
  }

  /** Visits runs of cells, by their places in the band, and forgets the rings. */
  sweep(visit: (from: number, to: number, share: number) => void): void {
    const turns = this.#turns, isCrossed = this.#isCrossed, steps = this.#steps;
    const { cols } = this.buffer, hasShares = this.rule === "share";
    for (let row = this.#top; row <= this.#bottom; row++) {
      const start = row * this.#stride,
        last = start + this.#lasts[row],
        end = Math.min(last + 1, start + cols);
      let winding = 0, share = 0;
      for (let at = start + this.#firsts[row]; at < end;) {
        const from = at, isPartial = isCrossed[at] > 0;
        do {
          winding += turns[at];
          if (hasShares) share += steps[at], steps[at] = 0;
          turns[at] = isCrossed[at++] = 0;
        } while (!isPartial && at < end && (turns[at] | isCrossed[at]) === 0);
        if (!isPartial && winding === 0) continue;
        visit(from - row, at - row, isPartial && hasShares ? Math.min(1, Math.abs(share)) : 1);
      }
      turns[start + cols] = 0;
      if (hasShares) steps[start + cols] = 0;
      this.#firsts[row] = this.#stride, this.#lasts[row] = -1;
    }
    this.#top = this.#firsts.length, this.#bottom = -1;
  }

  /** From north to south; `sign` is the way in which the ring runs along it. */
  #addEdge(u0: number, v0: number, u1: number, v1: number, sign: number): void {
    const { firstRow, lastRow, firstCol, cols } = this.buffer, slope = (u1 - u0) / (v1 - v0);
    const last = Math.min(lastRow, Math.ceil(v1) - 1);
    for (let row = Math.max(firstRow, Math.floor(v0)); row <= last; row++) {
      const north = Math.max(v0, row), south = Math.min(v1, row + 1), inBand = row - firstRow | 0;
      const a = (north === v0 ? u0 : snapped(u0 + slope * (north - v0))) - firstCol;
      const b = (south === v1 ? u1 : snapped(u0 + slope * (south - v0))) - firstCol;
      const west = Math.min(a, b), east = Math.max(a, b), start = inBand * this.#stride;
      if (v0 <= row + 0.5 && row + 0.5 < v1) {
        const col = Math.ceil(u0 + slope * (row + 0.5 - v0) - 0.5) - firstCol;
        this.#turns[start + Math.min(cols, Math.max(0, col))] += sign;
      }
      const from = Math.min(cols, Math.max(0, Math.floor(west))) | 0;
      const to = Math.min(cols, Math.max(0, Math.ceil(east))) | 0;
      if (this.rule !== "centre") {
        for (let col = from; col < to; col++) this.#isCrossed[start + col] = 1;
      }
      if (this.rule === "share") {
        this.#addSteps(start, west, east, from, to, sign * (south - north));
      }
      if (from < this.#firsts[inBand]) this.#firsts[inBand] = from;
      if (to > this.#lasts[inBand]) this.#lasts[inBand] = to;
      if (inBand < this.#top) this.#top = inBand;
      if (inBand > this.#bottom) this.#bottom = inBand;
    }
  }

  /** A piece of an edge within one row covers what is east of it, over its `height`. */
  #addSteps(
    start: number,
    west: number,
    east: number,
    from: number,
    to: number,
    height: number,
  ): void {
    const steps = this.#steps, width = east - west;
    let before = 0;
    for (let col = from; col < to; col++) {
      const left = Math.max(west, col), right = Math.min(east, col + 1);
      const inCell = col + 1 - (left + right) / 2;
      const share = height * (width > 0 ? (left - west + (right - left) * inCell) / width : inCell);
      steps[start + col] += share - before;
      before = share;
    }
    steps[start + to] += height - before;
  }
}

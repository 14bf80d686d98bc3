import type { Band } from "../../../grid/bands.ts";
import { CellBuffer } from "../../../grid/cells.ts";
import type { Grid } from "../../../grid/region.ts";
import { BurnBuffer } from "./burn_buffer.ts";

export const STATISTICS = ["last", "first", "count", "sum", "min", "max", "mean"] as const;
export type Statistic = typeof STATISTICS[number];

/** A band in which each feature gives a cell one value, and the values of a cell make a statistic. */
export class TallyBuffer extends BurnBuffer {
  readonly #buffers = [0, 1, 2].map(() => new CellBuffer<Int32Array>("CELL"));
  readonly #shareBuffer = new CellBuffer<Float64Array>("DCELL");
  /** For each cell, the last feature that reached it, and how many have. */
  #stamps: Int32Array = new Int32Array(0);
  #counts: Int32Array = this.#stamps;
  /** The cells of the feature in hand, and its share of each. */
  #reached: Int32Array = this.#stamps;
  #shares: Float64Array = new Float64Array(0);
  #reachedCount = 0;
  #feature = 0;

  /** With `hasShares`, a feature's value in a cell is the share of it that it covers. */
  constructor(
    grid: Grid,
    private readonly statistic: Statistic,
    private readonly hasShares: boolean,
  ) {
    super(grid, "DCELL");
  }

  override begin(band: Band): void {
    super.begin(band);
    const { length } = this.cells;
    [this.#stamps, this.#counts, this.#reached] = this.#buffers.map((it) => it.take(length));
    this.#stamps.fill(0);
    this.#counts.fill(0);
    this.#shares = this.#shareBuffer.take(this.hasShares ? length : 0);
    this.#feature = 1;
  }

  override set(col: number, row: number): void {
    if (row >= this.firstRow && row <= this.lastRow) this.setRun(row, col, col);
  }

  override setRun(row: number, from: number, to: number): void {
    const start = (row - this.firstRow) * this.cols - this.firstCol;
    if (!(to >= this.firstCol && from < this.endCol)) return;
    this.reach(
      start + Math.max(from, this.firstCol) | 0,
      start + Math.min(to + 1, this.endCol) | 0,
      1,
    );
  }

  /** Adds cells to the feature in hand, by their places in the band. */
  reach(from: number, to: number, share: number): void {
    const stamps = this.#stamps,
      reached = this.#reached,
      shares = this.#shares,
      feature = this.#feature;
    let count = this.#reachedCount;
    for (let at = from; at < to; at++) {
      if (this.hasShares) shares[at] = stamps[at] === feature ? shares[at] + share : share;
      if (stamps[at] !== feature) stamps[at] = feature, reached[count++] = at;
    }
    this.#reachedCount = count;
  }

  /** Gives the value to the cells that the feature has reached, and starts the next. */
  endFeature(value: number): void {
    const cells = this.cells as Float64Array, { statistic, hasShares } = this;
    const counts = this.#counts, reached = this.#reached, shares = this.#shares;
    const adds = statistic === "sum" || statistic === "mean", isLast = statistic === "last";
    const sign = statistic === "max" ? 1 : statistic === "min" ? -1 : 0;
    for (let i = 0; i < this.#reachedCount; i++) {
      const at = reached[i], own = hasShares ? Math.min(1, shares[at]) : value;
      if (counts[at]++ === 0 || isLast || sign * own > sign * cells[at]) cells[at] = own;
      else if (adds) cells[at] += own;
    }
    this.#reachedCount = 0;
    this.#feature++;
  }

  /** Null where no feature is. */
  finish(): Float64Array {
    const cells = this.cells as Float64Array,
      counts = this.#counts,
      isCount = this.statistic === "count";
    for (let at = 0; (isCount || this.statistic === "mean") && at < cells.length; at++) {
      if (counts[at] > 0) cells[at] = isCount ? counts[at] : cells[at] / counts[at];
    }
    return cells;
  }
}

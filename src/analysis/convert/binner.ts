// Gathers points by cell in one pass, in memory that grows with neither cells nor points.
// Where running sums for the whole grid would not fit, or all values are needed, the points are
// dealt into strips of rows, put aside in blocks, and each strip is then worked out alone.
import type { Spool } from "../../engine/spool.ts";
import { rowsPerBand } from "../../grid/bands.ts";
import type { Work } from "../../parallel/work.ts";
import {
  needsAllValues,
  orderStatistic,
  RunningStatistic,
  type Statistic,
} from "../../stats/bin_statistics.ts";

/** More room than this is no faster. */
export const BINNER_BYTES = 32 << 20;
const BLOCK_POINTS = 2048;
/** With this many, the cells of a strip of the largest grid can still be counted in 32 bits. */
const MAX_STRIPS = 512;
const STRIP_CELLS = 1 << 15;
const SHORT_RUN = 12;

class Strip {
  /** Cells are counted from the strip's first. */
  readonly cells = new Uint32Array(BLOCK_POINTS);
  readonly values = new Float64Array(BLOCK_POINTS);
  count = 0;
  /** Where the full blocks are in the spool. */
  readonly offsets: number[] = [];
}

type Visit = (cells: Uint32Array, values: Float64Array) => void;

/** A volume is binned as one grid, with the rows of each depth after those of the one below. */
export class Binner {
  readonly #stripRows: number;
  readonly #strips: (Strip | undefined)[];
  readonly #whole?: RunningStatistic;
  readonly #block = new Strip();

  /** `room` is the number of doubles to hold at once. */
  constructor(
    private readonly shape: { readonly rows: number; readonly cols: number },
    private readonly statistic: Statistic,
    private readonly spool: Spool,
    private readonly room: number,
  ) {
    const { rows, cols } = shape;
    const width = RunningStatistic.widthOf(statistic.method);
    if (!needsAllValues(statistic.method) && rows * cols * width <= room) {
      this.#whole = new RunningStatistic(statistic, rows * cols);
    }
    this.#stripRows = this.#whole
      ? rows
      : Math.max(Math.ceil(rows / MAX_STRIPS), rowsPerBand(cols, STRIP_CELLS));
    this.#strips = Array.from({ length: Math.ceil(rows / this.#stripRows) });
  }

  add(row: number, col: number, value: number): void {
    const index = Math.floor(row / this.#stripRows);
    const strip = this.#strips[index] ??= new Strip();
    strip.cells[strip.count] = (row - index * this.#stripRows) * this.shape.cols + col;
    strip.values[strip.count++] = value;
    if (strip.count < BLOCK_POINTS) return;
    strip.count = 0;
    if (this.#whole) return this.#whole.add(strip.cells, strip.values, 0);
    strip.offsets.push(this.spool.append(strip.cells));
    this.spool.append(strip.values);
  }

  /** Gives whole rows in order, with NaN for null. They are valid until the next are given. */
  async finish(write: (cells: Float64Array) => void, work: Work): Promise<void> {
    const { rows, cols } = this.shape;
    const width = RunningStatistic.widthOf(this.statistic.method);
    const windowRows = Math.min(this.#stripRows, rowsPerBand(cols * width, this.room));
    const results = new Float64Array(windowRows * cols);
    const running = needsAllValues(this.statistic.method)
      ? undefined
      : this.#whole ?? new RunningStatistic(this.statistic, results.length);
    for (const [index, strip] of this.#strips.entries()) {
      const stripRows = Math.min(this.#stripRows, rows - index * this.#stripRows);
      for (let row = 0; row < stripRows; row += windowRows) {
        const window = results.subarray(0, (stripRows - row) * cols);
        if (running) {
          if (!this.#whole) running.clear();
          await this.#eachBlock(
            strip,
            work,
            (cells, values) => running.add(cells, values, row * cols),
          );
          running.results(window);
        } else await this.#orderStatistics(strip, row * cols, window, work);
        const step = rowsPerBand(cols) * cols;
        for (let at = 0; at < window.length; at += step) {
          write(window.subarray(at, at + step));
          await work.checkpoint(index * this.#stripRows + row + at / cols, rows);
        }
      }
    }
  }

  async #eachBlock(strip: Strip | undefined, work: Work, visit: Visit): Promise<void> {
    if (!strip) return;
    const { cells, values } = this.#block;
    for (const offset of strip.offsets) {
      visit(this.spool.read(offset, cells), this.spool.read(offset + cells.byteLength, values));
      await work.checkpoint();
    }
    visit(strip.cells.subarray(0, strip.count), strip.values);
  }

  /** A counting sort by cell, of as many cells at a time as there is room for their values. */
  async #orderStatistics(
    strip: Strip | undefined,
    firstCell: number,
    results: Float64Array,
    work: Work,
  ): Promise<void> {
    results.fill(NaN);
    if (!strip) return;
    const counts = new Uint32Array(results.length);
    await this.#eachBlock(strip, work, (cells) => countCells(cells, firstCell, counts));
    for (let from = 0, to = 0; from < counts.length; from = to) {
      let total = counts[to++];
      while (to < counts.length && total + counts[to] <= this.room) total += counts[to++];
      const [sorted, ends] = [new Float64Array(total), new Uint32Array(to - from)];
      for (let i = 1; i < ends.length; i++) ends[i] = ends[i - 1] + counts[from + i - 1];
      await this.#eachBlock(
        strip,
        work,
        (cells, values) => deal(cells, values, firstCell + from, ends, sorted),
      );
      for (let i = 0, start = 0; i < ends.length; start = ends[i++]) {
        if (start === ends[i]) continue;
        sortRun(sorted, start, ends[i]);
        results[from + i] = orderStatistic(this.statistic, sorted, start, ends[i]);
      }
    }
  }
}

function countCells(cells: Uint32Array, firstCell: number, counts: Uint32Array): void {
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i] - firstCell;
    if (cell >= 0 && cell < counts.length) counts[cell]++;
  }
}

/** Puts each value at the next free place of its cell. */
function deal(
  cells: Uint32Array,
  values: Float64Array,
  firstCell: number,
  next: Uint32Array,
  into: Float64Array,
): void {
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i] - firstCell;
    if (cell >= 0 && cell < next.length) into[next[cell]++] = values[i];
  }
}

function sortRun(values: Float64Array, from: number, to: number): void {
  if (to - from > SHORT_RUN) return void values.subarray(from, to).sort();
  for (let i = from + 1; i < to; i++) {
    const value = values[i];
    let at = i;
    for (; at > from && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}

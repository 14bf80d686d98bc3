// The mean of the nearest samples, each weighed by a power of its inverse distance.
import { type BandCells } from "../../../engine/band_cells.ts";
import { defineBandKernel } from "../../../engine/band_driver.ts";
import { hideMasked } from "../../../grid/cells.ts";
import { ewResolution, type Grid, nsResolution } from "../../../grid/region.ts";
import { type Rectangle, tilesOf } from "./rectangles.ts";
import type { Samples } from "./samples.ts";

interface Weighting {
  readonly samples: Samples;
  /** How many are taken. There must be so many. */
  readonly nearest: number;
  readonly power: number;
  /** Whether only the samples in the nearest rings of cells compete, as in GRASS's index. */
  readonly isIndexed: boolean;
  /** Cells, as `row * cols + col`, that have a value already. */
  readonly known: ReadonlyMap<number, number>;
}

/** Below this, narrowing the candidates again costs more than it saves. */
const MAX_CELLS_UNSPLIT = 8;
/** Rounding must not cost a sample its place among the candidates. */
const SLACK = 1 + 1e-9;

/** The number of the cell that a place is in, or -1. The south and east edges are outside. */
export function cellOfSample(grid: Grid, x: number, y: number): number {
  const row = Math.floor((grid.north - y) / nsResolution(grid));
  const col = Math.floor((x - grid.west) / ewResolution(grid));
  return row >= 0 && row < grid.rows && col >= 0 && col < grid.cols ? row * grid.cols + col : -1;
}

/** The mean in each cell that holds at least `least` samples. */
export function crowdedCells({ x, y, z }: Samples, grid: Grid, least: number): Map<number, number> {
  const cells = x.map((_, i) => cellOfSample(grid, x[i], y[i])), sorted = cells.toSorted();
  const totals = new Map<number, { sum: number; count: number }>();
  sorted.forEach((cell, i) => {
    if (sorted[i + least - 1] === cell) totals.set(cell, { sum: 0, count: 0 });
  });
  cells.forEach((cell, i) => {
    const total = totals.get(cell);
    if (total) total.sum += z[i], total.count++;
  });
  return new Map(totals.entries().map(([cell, { sum, count }]) => [cell, sum / count]));
}

/** Its input, if it has one, is the mask. */
export const inverseDistanceBands = defineBandKernel(
  import.meta.url,
  "inverseDistanceBands",
  (weighting: Weighting, { grid, inputs }) => {
    const filler = new BandFiller(weighting, grid);
    return (band) => {
      filler.fill(band);
      if (inputs.length > 0) hideMasked(band.output(0), band.readIntegers(0));
    };
  },
);

/**
 * Halves a band again and again, and keeps for each part only the samples that can be among the
 * nearest to one of its cells. They stay in their order, so of two equally near the first counts.
 */
class BandFiller {
  /** The candidates at each depth of halving. */
  readonly #lists: Int32Array[];
  readonly #squares: Float64Array;
  readonly #rings: Float64Array;
  readonly #heap: Float64Array;
  /** Of each sample. */
  readonly #rows: Float64Array;
  readonly #cols: Float64Array;
  /** How much farther than the nearest samples the rings may reach. */
  readonly #ringSlack: number;
  readonly #width: number;
  readonly #height: number;

  constructor(private readonly weighting: Weighting, private readonly grid: Grid) {
    const { x, y, x: { length } } = weighting.samples;
    this.#lists = [new Int32Array(length).map((_, i) => i)];
    [this.#squares, this.#heap] = [new Float64Array(length), new Float64Array(weighting.nearest)];
    [this.#width, this.#height] = [ewResolution(grid), nsResolution(grid)];
    const cells = x.map((_, i) => cellOfSample(grid, x[i], y[i]));
    this.#rows = cells.map((cell) => Math.floor(cell / grid.cols));
    this.#cols = cells.map((cell) => cell % grid.cols);
    this.#rings = new Float64Array(length);
    this.#ringSlack = weighting.isIndexed ? this.#width + Math.hypot(this.#width, this.#height) : 0;
  }

  fill(band: BandCells): void {
    const { firstRow, rowCount, cols } = band, cells = band.output(0) as Float64Array;
    const whole = { firstRow, rowCount, firstCol: 0, colCount: cols };
    this.#fillPart(whole, 0, this.#squares.length, cells, firstRow * cols);
  }

  #fillPart(part: Rectangle, depth: number, count: number, cells: Float64Array, offset: number) {
    const { firstRow, rowCount, firstCol, colCount } = part, { nearest, known } = this.weighting;
    const list = this.#lists[depth], squares = this.#squares;
    if (count === nearest || rowCount * colCount <= (count < 4 * nearest ? MAX_CELLS_UNSPLIT : 1)) {
      for (let row = firstRow; row < firstRow + rowCount; row++) {
        for (let col = firstCol; col < firstCol + colCount; col++) {
          const cell = row * this.grid.cols + col;
          cells[cell - offset] = (known.size > 0 ? known.get(cell) : undefined) ??
            this.#valueOf(list, count, row, col);
        }
      }
      return;
    }
    const [across, down] = [(colCount - 1) * this.#width, (rowCount - 1) * this.#height];
    const halves = across > down
      ? tilesOf(part, rowCount, Math.ceil(colCount / 2))
      : tilesOf(part, Math.ceil(rowCount / 2), colCount);
    if (!(this.#lists[depth + 1]?.length >= count)) this.#lists[depth + 1] = new Int32Array(count);
    const kept = this.#lists[depth + 1];
    this.#measure(list, count, firstRow + rowCount / 2, firstCol + colCount / 2);
    const farthest = Math.sqrt(this.#lastTaken(squares, count));
    const reach =
      (SLACK * (farthest + Math.sqrt(across * across + down * down) + this.#ringSlack)) ** 2;
    let keptCount = 0;
    for (let i = 0; i < count; i++) if (squares[i] <= reach) kept[keptCount++] = list[i];
    for (const half of halves) this.#fillPart(half, depth + 1, keptCount, cells, offset);
  }

  #valueOf(list: Int32Array, count: number, row: number, col: number): number {
    this.#measure(list, count, row + 0.5, col + 0.5);
    if (this.weighting.isIndexed) this.#dropOuterRings(list, count, row, col);
    return this.#mean(list, count, this.#lastTaken(this.#squares, count));
  }

  /** Rings are one cell's width apart, and are taken until they hold enough samples. */
  #dropOuterRings(list: Int32Array, count: number, row: number, col: number): void {
    const rings = this.#rings, rows = this.#rows, cols = this.#cols;
    const width = this.#width, height = this.#height;
    for (let i = 0; i < count; i++) {
      const across = (cols[list[i]] - col) * width, down = (rows[list[i]] - row) * height;
      rings[i] = Math.floor(Math.sqrt(across * across + down * down) / width);
    }
    const last = this.#lastTaken(rings, count);
    for (let i = 0; i < count; i++) if (rings[i] > last) this.#squares[i] = Infinity;
  }

  /** Notes the squared distance of each candidate. */
  #measure(list: Int32Array, count: number, row: number, col: number): void {
    const { x, y } = this.weighting.samples, squares = this.#squares;
    const east = this.grid.west + col * this.#width, north = this.grid.north - row * this.#height;
    for (let i = 0; i < count; i++) {
      const dx = x[list[i]] - east, dy = y[list[i]] - north;
      squares[i] = dx * dx + dy * dy;
    }
  }

  /** The largest of the values that are least. */
  #lastTaken(values: Float64Array, count: number): number {
    const { nearest } = this.weighting, beyond = count - nearest;
    return beyond < nearest
      ? -ranked(values, count, -1, this.#heap, beyond + 1)
      : ranked(values, count, 1, this.#heap, nearest);
  }

  #mean(list: Int32Array, count: number, farthest: number): number {
    const { samples: { z }, power, nearest } = this.weighting, squares = this.#squares;
    let ties = nearest, least = farthest;
    for (let i = 0; i < count; i++) {
      if (squares[i] < farthest) ties--;
      if (squares[i] < least) least = squares[i];
    }
    let sum = 0, weights = 0;
    for (let i = 0; i < count; i++) {
      const square = squares[i];
      if (square > farthest || (square === farthest && ties-- <= 0)) continue;
      // As a share of the largest weight, so that no power overflows.
      const weight = least === 0
        ? Number(square === 0)
        : power === 2
        ? least / square
        : ((power > 0 ? least : farthest) / square) ** (power / 2);
      sum += weight * z[list[i]];
      weights += weight;
    }
    return sum / weights;
  }
}

/** Of the values times `sign`, the one with this rank, where the least has rank 1. */
function ranked(
  values: Float64Array,
  count: number,
  sign: number,
  heap: Float64Array,
  rank: number,
): number {
  for (let i = 0; i < rank; i++) heap[i] = Infinity;
  for (let i = 0; i < count; i++) {
    const value = sign * values[i];
    if (value >= heap[0]) continue;
    let at = 0;
    for (let child = 1; child < rank; child = 2 * at + 1) {
      if (child + 1 < rank && heap[child + 1] > heap[child]) child++;
      if (heap[child] <= value) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = value;
  }
  return heap[0];
}

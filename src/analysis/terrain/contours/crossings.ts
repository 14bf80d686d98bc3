// Marching squares for all levels at once, with two rows of cells in memory. A crossing is a point
// where a level cuts the side between two cells' centres. It is linked to the next one in each of the
// two squares that share the side, so open ends join as the rows go by.
import { SwardError } from "../../../base/errors.ts";
import { apart } from "../../../base/hot_loops.ts";
import { NumberList } from "../../../base/lists.ts";
import { formatCount } from "../../../base/numbers.ts";
import { bandsOf } from "../../../grid/bands.ts";
import type { Work } from "../../../parallel/work.ts";
import type { RasterReader } from "../../../store/raster/raster_reader.ts";
import type { Ladder } from "./levels.ts";

export const NONE = -1;
/** A crossing's two links: in the square north or west of it, and in that south or east. */
export const [BEFORE, AFTER] = [0, 1];
/** With what it takes to write it as a vertex. */
const BYTES_PER_CROSSING = 150;
const MAX_CROSSINGS = 2 ** 26;

/** One row of cells, and the crossings between them. */
class Row {
  readonly heights: Float64Array;
  /** How many levels each cell is above, or NONE for null. */
  readonly rungs: Int32Array;
  /** For the side east of each cell: plus the number of a level that cuts it, this is the crossing. */
  readonly bases: Int32Array;

  constructor(cols: number) {
    this.heights = new Float64Array(cols);
    this.rungs = new Int32Array(cols).fill(NONE);
    this.bases = new Int32Array(cols);
  }
}

/** They are numbered from north to south, and those on one row from west to east. */
export class Crossings {
  /** Column and row of each, counted from the centre of the north-west cell. */
  readonly places = new NumberList<Float64Array>(Float64Array);
  readonly links = new NumberList<Int32Array>(Int32Array);
  /** The number of its level in the ladder. */
  readonly levels = new NumberList<Int32Array>(Int32Array);
  /** 1 if its side runs from west to east. */
  readonly isOnRow = new NumberList<Uint8Array>(Uint8Array);
  #above: Row;
  #below: Row;
  /** As a row's `bases`, for the sides between the two rows. */
  readonly #between: Int32Array;
  readonly #ends = new Int32Array(4);

  private constructor(
    private readonly cols: number,
    private readonly ladder: Ladder,
    private readonly limit: number,
  ) {
    [this.#above, this.#below] = [new Row(cols), new Row(cols)];
    this.#between = new Int32Array(cols);
  }

  static async of(reader: RasterReader, ladder: Ladder, work: Work): Promise<Crossings> {
    const { grid, grid: { cols } } = reader.view;
    // The budget is half of what is free, and nothing else needs any.
    const limit = Math.min(MAX_CROSSINGS, Math.floor(2 * work.memoryBytes / BYTES_PER_CROSSING));
    const crossings = new Crossings(cols, ladder, limit);
    const addRow = apart((row: number, heights: Float64Array) => crossings.#addRow(row, heights));
    await work.each(bandsOf(grid), (band) => {
      const cells = reader.readDoubles(band);
      for (let i = 0; i < band.rowCount; i++) {
        addRow(band.firstRow + i, cells.subarray(i * cols, (i + 1) * cols));
      }
    });
    return crossings;
  }

  #addRow(row: number, heights: Float64Array): void {
    const { cols, ladder } = this, above = this.#below, below = this.#above;
    this.#above = above;
    this.#below = below;
    below.heights.set(heights);
    const upper = above.rungs, lower = below.rungs;
    for (let col = 0, guess = 0, west = NONE, northWest = NONE; col < cols; col++) {
      const height = heights[col], north = upper[col];
      const own = lower[col] = Number.isFinite(height)
        ? guess = ladder.rungOf(height, guess)
        : NONE;
      if (own === north && own === west && own === northWest) continue;
      this.#between[col] = this.#cutSide(above, col, row - 1, 0, north, own);
      if (col > 0) {
        below.bases[col - 1] = this.#cutSide(below, col - 1, row, 1, west, own);
        if (row > 0) this.#linkSquare(col - 1, northWest, north, west, own);
      }
      west = own, northWest = north;
    }
  }

  /** Adds the crossings on the side from a cell to the next one east or south, and gives their base. */
  #cutSide(from: Row, col: number, row: number, isOnRow: number, one: number, other: number) {
    if (one === other || one === NONE || other === NONE) return 0;
    const low = Math.min(one, other), high = Math.max(one, other), base = this.levels.length - low;
    if (base + high > this.limit) {
      throw new SwardError(
        `The contours have over ${formatCount(this.limit)} points, which is more than memory ` +
          "holds. Give fewer levels, or a smaller region.",
      );
    }
    const start = from.heights[col], rise = this.#below.heights[col + isOnRow] - start;
    for (let level = low; level < high; level++) {
      const share = (this.ladder.levels[level] - start) / rise;
      this.places.push(isOnRow ? col + share : col);
      this.places.push(isOnRow ? row : row + share);
      this.links.push(NONE);
      this.links.push(NONE);
      this.levels.push(level);
      this.isOnRow.push(isOnRow);
    }
    return base;
  }

  /** Takes the rungs of the corners. A side with a null end has no crossings. */
  #linkSquare(col: number, nw: number, ne: number, sw: number, se: number): void {
    const above = this.#above, below = this.#below, between = this.#between, ends = this.#ends;
    const high = Math.max(nw, ne, sw, se);
    // Unsigned, NONE is the greatest.
    for (let level = Math.min(nw >>> 0, ne >>> 0, sw >>> 0, se >>> 0); level < high; level++) {
      let count = 0;
      if (cuts(level, nw, ne)) ends[count++] = 2 * (above.bases[col] + level) + AFTER;
      if (cuts(level, nw, sw)) ends[count++] = 2 * (between[col] + level) + AFTER;
      if (cuts(level, sw, se)) ends[count++] = 2 * (below.bases[col] + level) + BEFORE;
      if (cuts(level, ne, se)) ends[count++] = 2 * (between[col + 1] + level) + BEFORE;
      if (count === 2) this.#link(ends[0], ends[1]);
      if (count < 4) continue;
      // At a saddle, the two corners on the same side of the level as the mean stay joined.
      const sum = above.heights[col] + above.heights[col + 1] + below.heights[col] +
        below.heights[col + 1];
      const joinsNorthWest = sum / 4 > this.ladder.levels[level] === nw > level;
      this.#link(ends[0], ends[joinsNorthWest ? 3 : 1]);
      this.#link(ends[2], ends[joinsNorthWest ? 1 : 3]);
    }
  }

  /** A link is the place in `links` of the one that points back. */
  #link(one: number, other: number): void {
    this.links.values[one] = other;
    this.links.values[other] = one;
  }
}

function cuts(level: number, one: number, other: number): boolean {
  return one > level !== other > level && one !== NONE && other !== NONE;
}

// The second half of an exact distance transform (Meijster, Roerdink and Hesselink, 2000): along a
// row, the lower envelope of the distances to each column's nearest target.

export type PlanarMetric = "euclidean" | "squared" | "maximum" | "manhattan";

/** In place of a row or column, where there is no target. */
export const NONE = -1;

/** In columns. Cells that are square but for rounding have the ties of square ones. */
const TIE_MARGIN = 1e-9;

export class RowEnvelope {
  /** For each cell, the column of its nearest target. */
  readonly columns: Int32Array;
  /** For each piece of the envelope: its column, its height, and where it starts to be lowest. */
  readonly #pieces: Int32Array;
  readonly #heights: Float64Array;
  readonly #starts: Float64Array;

  constructor(
    cols: number,
    private readonly metric: PlanarMetric,
    private readonly cellWidth: number,
    private readonly cellHeight: number,
  ) {
    [this.columns, this.#pieces] = [new Int32Array(cols), new Int32Array(cols)];
    [this.#heights, this.#starts] = [new Float64Array(cols), new Float64Array(cols + 1)];
  }

  /** Fills `distances` and `columns`. `targetRows` has the row of each column's nearest target. */
  measure(row: number, targetRows: Int32Array, distances: Float64Array): void {
    const { columns, cellWidth, cellHeight, metric } = this, { length } = columns;
    const isRound = metric === "euclidean" || metric === "squared";
    const count = isRound ? this.#parabolas(row, targetRows) : this.#wedges(row, targetRows);
    const pieces = this.#pieces, starts = this.#starts;
    if (count === 0) {
      distances.fill(Infinity);
      columns.fill(NONE);
    }
    starts[count] = length;
    const isRoot = metric === "euclidean", isSum = metric === "manhattan";
    for (let piece = 0, col = 0; piece < count && col < length; piece++) {
      const source = pieces[piece],
        end = Math.ceil(Math.max(0, Math.min(length, starts[piece + 1]))) | 0;
      const down = Math.abs(targetRows[source] - row) * cellHeight;
      // The usual metric has a loop of its own, with no branch.
      for (; isRoot && col < end; col++) {
        const across = (col - source) * cellWidth;
        columns[col] = source;
        distances[col] = Math.sqrt(across * across + down * down);
      }
      for (; col < end; col++) {
        const across = Math.abs(col - source) * cellWidth;
        columns[col] = source;
        if (isRound) distances[col] = across * across + down * down;
        else distances[col] = isSum ? across + down : Math.max(across, down);
      }
    }
  }

  /** Of equally near targets, the eastern one wins. Gives the number of pieces. */
  #parabolas(row: number, targetRows: Int32Array): number {
    const pieces = this.#pieces, heights = this.#heights, starts = this.#starts;
    const aspect = this.cellHeight / this.cellWidth, { length } = targetRows;
    // The pieces are the lower convex hull of the heights. Its last edge is kept at hand.
    let count = 0, last = 0, lastHeight = 0, lastRise = 0, lastRun = 1;
    for (let col = 0; col < length; col++) {
      if (targetRows[col] === NONE) continue;
      const down = (targetRows[col] - row) * aspect, height = down * down + col * col;
      while (count > 1 && (height - lastHeight) * lastRun <= lastRise * (col - last)) {
        last = pieces[--count - 1];
        lastHeight = heights[count - 1];
        if (count === 1) break;
        lastRise = lastHeight - heights[count - 2];
        lastRun = last - pieces[count - 2];
      }
      lastRise = height - lastHeight;
      lastRun = col - last;
      pieces[count] = last = col;
      heights[count++] = lastHeight = height;
    }
    // From differences alone, so that a tie falls in a tile as it does in the whole region.
    for (let i = 1; i < count; i++) {
      const west = pieces[i - 1], run = pieces[i] - west;
      const rise = (targetRows[west + run] - row) ** 2 - (targetRows[west] - row) ** 2;
      starts[i] = west + Math.ceil((run + rise * aspect * aspect / run) / 2 - TIE_MARGIN);
    }
    return count;
  }

  #wedges(row: number, targetRows: Int32Array): number {
    const pieces = this.#pieces, heights = this.#heights, starts = this.#starts;
    const aspect = this.cellHeight / this.cellWidth, isSum = this.metric === "manhattan";
    let count = 0;
    for (let col = 0; col < targetRows.length; col++) {
      if (targetRows[col] === NONE) continue;
      const height = Math.abs(targetRows[col] - row) * aspect;
      let start = -Infinity;
      for (; count > 0; count--) {
        const west = pieces[count - 1], other = heights[count - 1];
        const middle = (west + col) / 2, rise = height - other;
        if (!isSum) {
          start = rise > 0 ? Math.max(west + height, middle) : Math.min(col - other, middle);
        } else if (Math.abs(rise) >= col - west) start = rise * Infinity;
        else start = middle + rise / 2;
        if (start > starts[count - 1]) break;
      }
      if (start >= targetRows.length) continue;
      pieces[count] = col;
      heights[count] = height;
      starts[count] = count === 0 ? -Infinity : start;
      count++;
    }
    return count;
  }
}

// A band is worked through in blocks, which stay in the processor's cache however wide it is.
import type { BandCells } from "../../../engine/band_cells.ts";
import { type Cells, nullMarkOf } from "../../../grid/cells.ts";
import type { GridWindow } from "../../../grid/region.ts";

/**
 * Some rows and columns of a band, with a margin of the window's reach. The window of the cell in
 * `row` and `col` has its north-west corner at `row * stride + col` of the values.
 */
export class Block {
  rows = 0;
  cols = 0;
  /** Where the first cell is in an output of the band. */
  start = 0;
  /** Where it is in the whole grid, of which a tile is a part. */
  firstRow = 0;
  firstCol = 0;
  readonly stride: number;
  /** NaN is null. Past the margin of a short block are values that no window reaches. */
  readonly values: Float64Array;

  constructor(
    private readonly maxRows: number,
    private readonly maxCols: number,
    private readonly reach: number,
    /** The length of an output's row. */
    readonly bandCols: number,
  ) {
    this.stride = maxCols + 2 * reach;
    this.values = new Float64Array(this.stride * (maxRows + 2 * reach));
  }

  /** Blocks of one size, at most `side` each way, that fill a band with little left over. */
  static within(side: number, bandRows: number, bandCols: number, reach: number): Block {
    const [rows, cols] = [bandRows, bandCols].map((all) => Math.ceil(all / Math.ceil(all / side)));
    return new Block(rows, cols, reach, bandCols);
  }

  /** Becomes each block of the band in turn. `cells` have the band's halo. */
  each(band: BandCells, cells: Cells, tile: GridWindow, visit: () => void): void {
    for (let row = 0; row < band.rowCount; row += this.maxRows) {
      for (let col = 0; col < band.cols; col += this.maxCols) {
        this.rows = Math.min(this.maxRows, band.rowCount - row);
        this.cols = Math.min(this.maxCols, band.cols - col);
        this.start = row * band.cols + col;
        this.firstRow = tile.firstRow + band.firstRow + row;
        this.firstCol = tile.firstCol + col;
        this.#load(cells, band.indexOf(row - this.reach, col - this.reach), band.rowStride);
        visit();
      }
    }
  }

  hasNulls(): boolean {
    const { values } = this;
    for (let i = 0; i < values.length; i++) if (values[i] !== values[i]) return true;
    return false;
  }

  #load(cells: Cells, from: number, rowStride: number): void {
    const { values, stride, rows, cols, reach } = this;
    for (let row = 0; row < rows + 2 * reach; row++, from += rowStride) {
      values.set(cells.subarray(from, from + cols + 2 * reach), row * stride);
    }
    const nullMark = nullMarkOf(cells);
    if (nullMark !== nullMark) return;
    for (let i = 0; i < values.length; i++) if (values[i] === nullMark) values[i] = NaN;
  }
}

/** Works out some aggregates for the cells of its block, each into an output of the band. */
export type BlockSolver = (outputs: readonly Float64Array[]) => void;

// Fills holes with B-splines, tile by tile. Where a hole runs out of a tile's window, a spline
// through every fourth cell gives the values at the window's edge, and so on for any size of hole.
import { ewResolution, nsResolution } from "../../../grid/region.ts";
import type { Work } from "../../../parallel/work.ts";
import { Bspline, CELLS_PER_KNOT, type Lattice } from "./bspline.ts";
import { HOLE, type HoleGrid } from "./hole_grid.ts";
import {
  eachCellOf,
  overlapOf,
  type Rectangle,
  tilesOf,
  trimmed,
  wholeOf,
  widened,
} from "./rectangles.ts";

const TILE_SIDE = 128 * CELLS_PER_KNOT;
/** Over known cells, the pull of the window's edge halves with each knot. */
export const WINDOW_MARGIN = 16 * CELLS_PER_KNOT;
/** The width of the window's edge, which must be firm enough to bear the spline's pull. */
const GUIDED_FRAME = 2 * CELLS_PER_KNOT;
const COARSENING = 4;

export async function fillWithBsplines(
  work: Work,
  holes: HoleGrid,
  isCubic: boolean,
  lambda: number,
): Promise<void> {
  const { region, grid } = holes, shape = nsResolution(grid) / ewResolution(grid);
  const level = new Level(holes, 1, {
    isCubic,
    anchorRow: region.firstRow + region.rowCount,
    anchorCol: region.firstCol,
    lambdaAcross: lambda * shape,
    lambdaDown: lambda / shape,
  });
  await work.each(tilesOf(region, TILE_SIDE, TILE_SIDE), (tile) => {
    const box = trimmed(tile, (row, col) => holes.isUnfilled(row, col));
    if (box.rowCount === 0) return;
    const spline = level.fit(box);
    eachCellOf(box, (row, col) => {
      if (holes.isUnfilled(row, col)) holes.fill(row, col, spline.valueAt(row, col));
    });
  });
}

/** The grid of every `stride`th cell each way. */
class Level {
  readonly #whole: Rectangle;
  readonly #splines = new Map<number, Bspline>();
  #coarser?: Level;

  constructor(
    private readonly holes: HoleGrid,
    private readonly stride: number,
    private readonly lattice: Lattice,
  ) {
    const [rows, cols] = [holes.rows, holes.cols].map((count) => Math.ceil(count / stride));
    this.#whole = wholeOf({ rows, cols });
  }

  fit(box: Rectangle): Bspline {
    const window = overlapOf(widened(box, WINDOW_MARGIN), this.#whole);
    const inner = widened(box, WINDOW_MARGIN - GUIDED_FRAME);
    const [endRow, endCol] = [inner.firstRow + inner.rowCount, inner.firstCol + inner.colCount];
    const cells = new Float64Array(window.rowCount * window.colCount);
    eachCellOf(window, (row, col, i) => {
      cells[i] = this.#known(row * this.stride, col * this.stride);
      if (cells[i] === cells[i]) return;
      if (row < inner.firstRow || row >= endRow || col < inner.firstCol || col >= endCol) {
        this.#coarser ??= new Level(this.holes, COARSENING * this.stride, this.lattice);
        cells[i] = this.#coarser.#valueAt(row / COARSENING, col / COARSENING);
      } else if (this.stride > 1) cells[i] = this.#strayMean(row * this.stride, col * this.stride);
    });
    return new Bspline(this.lattice, window, cells, this.holes.mean);
  }

  #valueAt(row: number, col: number): number {
    const [firstRow, firstCol] = [row - row % TILE_SIDE, col - col % TILE_SIDE];
    return this.#splines.getOrInsertComputed(
      firstRow * this.#whole.colCount + firstCol,
      () => this.fit({ firstRow, rowCount: TILE_SIDE, firstCol, colCount: TILE_SIDE }),
    ).valueAt(row, col);
  }

  /** At a cell of the input. The finest level sees what is filled, so that tiles meet with no step. */
  #known(row: number, col: number): number {
    const { rows, cols, fields: { value, state } } = this.holes;
    if (row < 0 || row >= rows || col < 0 || col >= cols) return Number.NaN;
    const place = this.holes.at(row, col);
    return (this.stride > 1 && state[place] & HOLE) || !Number.isFinite(value[place])
      ? Number.NaN
      : value[place];
  }

  /** The mean of the values nearby, if they are so sparse that this level would miss them all. */
  #strayMean(row: number, col: number): number {
    const { stride } = this;
    for (let r = row - stride; r <= row + stride; r += stride) {
      for (let c = col - stride; c <= col + stride; c += stride) {
        if (!Number.isNaN(this.#known(r, c))) return Number.NaN;
      }
    }
    let sum = 0, count = 0;
    for (let r = row - stride / 2; r < row + stride / 2; r++) {
      for (let c = col - stride / 2; c < col + stride / 2; c++) {
        const value = this.#known(r, c);
        if (value === value) sum += value, count++;
      }
    }
    return sum / count;
  }
}

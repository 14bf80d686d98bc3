// Ways to go through a scratch grid that show progress and let Ctrl-C in.
import { apart } from "../base/hot_loops.ts";
import { NumberList } from "../base/lists.ts";
import { COL_STEPS, type Field, ROW_STEPS, type ScratchGrid } from "./scratch_grid.ts";
import { type Band, bandsOf } from "../grid/bands.ts";
import type { Cells } from "../grid/cells.ts";
import type { Work } from "../parallel/work.ts";

export type AnyGrid = Pick<ScratchGrid<Record<string, Field>>, "rows" | "cols" | "at" | "around">;

const STEPS_BETWEEN_CHECKPOINTS = 1 << 15;

export async function eachRow(work: Work, grid: AnyGrid, visit: (row: number) => void) {
  const visitApart = apart(visit);
  await work.each(bandsOf(grid), ({ firstRow, rowCount }) => {
    for (let row = firstRow; row < firstRow + rowCount; row++) visitApart(row);
  });
}

/** Gives each cell's place in the grid, with its value in a map. */
export async function eachValue(
  work: Work,
  grid: AnyGrid,
  read: (band: Band) => Cells,
  visit: (place: number, value: number, row: number, col: number) => void,
): Promise<void> {
  const { cols } = grid;
  await work.each(bandsOf(grid), (band) => {
    const cells = read(band);
    for (let row = band.firstRow, i = 0; i < cells.length; row++) {
      for (let col = 0; col < cols; col++) visit(grid.at(row, col), cells[i++], row, col);
    }
  });
}

/** Takes cells, as `row * cols + col`, from a list until it is empty. `visit` may add more. */
export async function drain(
  work: Work,
  { rows, cols }: AnyGrid,
  list: { readonly length: number; pop(): number | undefined },
  visit: (row: number, col: number) => void,
): Promise<void> {
  const visitSome = apart(() => {
    for (let i = 0; i < STEPS_BETWEEN_CHECKPOINTS && list.length > 0; i++) {
      const cell = list.pop()!, row = Math.floor(cell / cols);
      visit(row, cell - row * cols);
    }
  });
  for (let done = 0; list.length > 0;) {
    visitSome();
    if (list.length > 0) await work.checkpoint(done += STEPS_BETWEEN_CHECKPOINTS, rows * cols);
  }
}

/** A list for `drain` that gives all cells of one step of a flood before any of the next. */
export class Wave {
  length = 0;
  /** Of the cell that was last taken: 0 for the cells that were there at first. */
  step = -1;
  #current = new NumberList<Uint32Array>(Uint32Array);
  #next = new NumberList<Uint32Array>(Uint32Array);

  constructor(private readonly cols: number) {}

  /** Adds a cell, or its neighbour on one side. */
  add(row: number, col: number, side?: number): void {
    const offset = side === undefined ? 0 : ROW_STEPS[side] * this.cols + COL_STEPS[side];
    this.#next.push(row * this.cols + col + offset);
    this.length++;
  }

  pop(): number {
    if (this.#current.length === 0) {
      [this.#current, this.#next] = [this.#next, this.#current];
      this.step++;
    }
    this.length--;
    return this.#current.values[--this.#current.length];
  }
}

/** Visits each cell with the places of its neighbours, which are -1 off the grid. */
export async function eachCell(
  work: Work,
  grid: AnyGrid,
  visit: (place: number, near: Int32Array, row: number, col: number) => void,
): Promise<void> {
  const near = new Int32Array(8);
  await eachRow(work, grid, (row) => {
    for (let col = 0; col < grid.cols; col++) visit(grid.around(row, col, near), near, row, col);
  });
}

/** Spreads a wave to each neighbour that `claim` takes. It must take none twice. */
export async function flood(
  work: Work,
  grid: AnyGrid,
  wave: Wave,
  claim: (other: number, side: number, from: number) => boolean,
): Promise<void> {
  const near = new Int32Array(8);
  await drain(work, grid, wave, (row, col) => {
    const place = grid.around(row, col, near);
    for (let side = 0; side < 8; side++) {
      if (near[side] >= 0 && claim(near[side], side, place)) wave.add(row, col, side);
    }
  });
}

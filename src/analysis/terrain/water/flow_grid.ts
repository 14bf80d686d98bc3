// What the search found, with room for what is worked out from it.
import { apart } from "../../../base/hot_loops.ts";
import { COL_STEPS, ROW_STEPS, ScratchGrid } from "../../../engine/scratch_grid.ts";
import type { Spool } from "../../../engine/spool.ts";
import { NULL_CELL } from "../../../grid/cells.ts";
import { firstSide, opposite, SIDES_IN_TURN } from "./compass.ts";
import { eachCell, eachRow } from "./grid_walks.ts";
import { AT_EDGE, type Context, DIRECTION, LEAVES, type Routing, search } from "./search.ts";

/** Flags. At an edge a cell is beside a null or the border, and passes no water on. */
export const EDGE = 1, UNDERESTIMATED = 2, STREAM = 4, BLOCKING = 8;

export interface Extras {
  readonly streams?: boolean;
  readonly labels?: boolean;
  readonly retention?: boolean;
  readonly slopeLengths?: boolean;
}

function layoutFor({ streams, labels, retention, slopeLengths }: Extras) {
  return {
    height: { type: Int32Array },
    rank: { type: Int32Array, isUnused: !streams },
    /** From 1 to 8; negative where water leaves the grid, and 0 in a depression. */
    direction: { type: Int8Array },
    flags: { type: Uint8Array },
    /** The sides whose cells have a lower rank, a bit for each. */
    below: { type: Uint8Array },
    /** The sides whose cells have a higher rank, and have not yet had their turn in a sweep. */
    awaited: { type: Uint8Array },
    water: { type: Float64Array, initial: 1 },
    label: { type: Int32Array, isUnused: !labels },
    percentPassed: { type: Float32Array, isUnused: !retention },
    slopeLength: { type: Float64Array, isUnused: !slopeLengths },
    slopeTop: { type: Int32Array, isUnused: !slopeLengths },
  };
}

export type FlowGrid = ScratchGrid<ReturnType<typeof layoutFor>>;

export interface Flow extends Routing, Context, Disposable {
  readonly grid: FlowGrid;
  /** A sweep has used up the field `awaited`. */
  isSwept?: boolean;
}

/** Gives each cell its way out. */
export async function route(context: Context, routing: Routing, extras: Extras): Promise<Flow> {
  const { store, work } = context;
  using found = await search(context, routing);
  const grid = new ScratchGrid(context, routing.terrain.grid, layoutFor(extras));
  const flow = { ...routing, store, work, grid, [Symbol.dispose]: () => grid[Symbol.dispose]() };
  try {
    await grid.load(grid.fields.height, routing.terrain.read);
    await eachRow(work, grid, rowLoader(flow, found));
  } catch (error) {
    grid[Symbol.dispose]();
    throw error;
  }
  return flow;
}

/** Rows must be loaded from north to south. */
function rowLoader(flow: Flow, found: Spool): (row: number) => void {
  const { grid } = flow, { rows, cols, fields: { rank, direction, flags, below, awaited } } = grid;
  const width = cols + 2, allowed = allowedSides(flow), nullMark = NULL_CELL;
  // Three rows of ranks, in a frame of nulls.
  const ranks = new Int32Array(3 * width).fill(nullMark), states = new Uint8Array(cols);
  const lastRow = ranks.subarray(2 * width + 1, 3 * width - 1);
  const offsets = Int32Array.from(ROW_STEPS, (rows, side) => rows * width + COL_STEPS[side]);
  const isLower = (at: number, own: number): number => +(ranks[at] < own);
  const loadRun = (first: number, firstCol: number, length: number): void => {
    for (let i = 0; i < length; i++) {
      const place = first + i, at = width + 1 + firstCol + i;
      const own = ranks[at], state = states[firstCol + i];
      let known = allowed;
      if (own === nullMark) known = 0;
      else if (state & AT_EDGE) {
        flags[place] = EDGE | UNDERESTIMATED;
        for (let side = 0; side < 8; side++) {
          if (ranks[at + offsets[side]] === nullMark) known &= ~(1 << side);
        }
      }
      const north = at - width, south = at + width;
      const lower = isLower(north + 1, own) | isLower(north, own) << 1 |
        isLower(north - 1, own) << 2 | isLower(at - 1, own) << 3 | isLower(south - 1, own) << 4 |
        isLower(south, own) << 5 | isLower(south + 1, own) << 6 | isLower(at + 1, own) << 7;
      below[place] = lower & known;
      awaited[place] = own === nullMark ? NEVER : ~lower & known;
      direction[place] = state & LEAVES ? -(state & DIRECTION) : state & DIRECTION;
      if (rank.length > 0) rank[place] = own;
    }
  };
  found.read(0, lastRow);
  return (row) => {
    ranks.copyWithin(0, width);
    if (row + 1 < rows) found.read(5 * (row + 1) * cols, lastRow);
    else lastRow.fill(nullMark);
    found.read((5 * row + 4) * cols, states);
    grid.eachRun(row, 1, loadRun);
  };
}

function allowedSides({ sides }: Flow): number {
  return sides === 8 ? 0b11111111 : 0b10101010;
}

/**
 * Visits each cell that is not null after all its neighbours of higher rank. Unlike the order of the
 * ranks themselves, this one stays in one part of the grid for long.
 */
export async function sweepDown(
  flow: Flow,
  visit: (place: number, near: Int32Array, row: number) => void,
): Promise<void> {
  const { grid, work } = flow, { rows, cols, fields: { below, awaited } } = grid;
  if (flow.isSwept) await awaitAgain(flow);
  flow.isSwept = true;
  const near = new Int32Array(8), [rowSteps, colSteps] = [ROW_STEPS, COL_STEPS];
  /** The rows and columns of the cells whose turn it is. */
  let ready = new Int32Array(1024);
  const progress = { scanned: 0, waiting: 0, done: 0 };
  const visitSome = apart((): void => {
    let { scanned, waiting, done } = progress;
    let scanRow = Math.floor(scanned / cols), scanCol = scanned % cols | 0;
    for (let steps = 0; steps < 1 << 14; steps++) {
      let row = scanRow | 0, col = scanCol;
      if (waiting > 0) {
        col = ready[--waiting];
        row = ready[--waiting];
      } else {
        if (row === rows) break;
        if (++scanCol === cols) scanCol = 0, scanRow++;
        if (awaited[grid.at(row, col)]) continue;
      }
      const place = grid.around(row, col, near);
      visit(place, near, row);
      done++;
      awaited[place] = NEVER;
      if (waiting + 18 > ready.length) {
        ready = new Int32Array(ready.buffer.transfer(8 * ready.length));
      }
      for (let rest = below[place]; rest; rest &= rest - 1) {
        const side = firstSide(rest), left = awaited[near[side]] ^= 1 << opposite(side);
        // Written in any case and kept only if it is ready, since a branch here is hard to predict.
        ready[waiting] = row + rowSteps[side];
        ready[waiting + 1] = col + colSteps[side];
        waiting += (left - 1 >>> 31) << 1;
      }
    }
    Object.assign(progress, { scanned: scanRow * cols + scanCol, waiting, done });
  });
  while (progress.scanned < rows * cols || progress.waiting > 0) {
    visitSome();
    await work.checkpoint(progress.done, rows * cols);
  }
}

/** Awaited by a cell that is null or has had its turn. */
const NEVER = 255;

async function awaitAgain(flow: Flow): Promise<void> {
  const { height, flags, below, awaited } = flow.grid.fields, allowed = allowedSides(flow);
  await eachCell(flow.work, flow.grid, (place, near) => {
    let known = allowed;
    for (let side = 0; flags[place] & EDGE && side < 8; side++) {
      if (near[side] < 0 || height[near[side]] === NULL_CELL) known &= ~(1 << side);
    }
    awaited[place] = height[place] === NULL_CELL ? NEVER : known & ~below[place];
  });
}

/** The direction, which is negative, in which water would leave the grid from a cell at an edge. */
export function wayOut({ grid, sides }: Flow, near: Int32Array): number {
  const isOff = (side: number) => near[side] < 0 || grid.fields.height[near[side]] === NULL_CELL;
  return -1 - SIDES_IN_TURN.subarray(0, sides).find(isOff)!;
}

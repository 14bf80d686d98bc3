// What the search found, with room for what is worked out from it.
import { apart } from "../../../base/hot_loops.ts";
import { eachRow } from "../../../engine/grid_walks.ts";
import { COL_STEPS, ROW_STEPS, ScratchGrid } from "../../../engine/scratch_grid.ts";
import { NULL_CELL } from "../../../grid/cells.ts";
import { firstSide, opposite, SIDES_IN_TURN } from "../compass.ts";
import {
  AT_EDGE,
  type Context,
  DIRECTION,
  DONE_BEFORE,
  LEAVES,
  type Routing,
  search,
  searchLayout,
} from "./search.ts";

/** Flags. At an edge a cell is beside a null or the border, and passes no water on. */
export const EDGE = 1, UNDERESTIMATED = 2, STREAM = 4, BLOCKING = 8, HILLSIDE = 16;

export interface Extras {
  readonly streams?: boolean;
  readonly labels?: boolean;
  readonly retention?: boolean;
  readonly slopeLengths?: boolean;
}

function layoutFor({ labels, retention, slopeLengths }: Extras) {
  return {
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

export type FlowGrid = ScratchGrid<ReturnType<typeof searchLayout> & ReturnType<typeof layoutFor>>;

export interface Flow extends Routing, Context, Disposable {
  readonly grid: FlowGrid;
  isUnpacked?: boolean;
}

/** Gives each cell its way out. */
export async function route(context: Context, routing: Routing, extras: Extras): Promise<Flow> {
  const { store, work } = context;
  using narrow = new ScratchGrid(
    context,
    routing.terrain.grid,
    searchLayout(extras.streams ?? false),
  );
  await search(context, narrow, routing);
  const grid = await narrow.widen(layoutFor(extras));
  return { ...routing, store, work, grid, [Symbol.dispose]: () => grid[Symbol.dispose]() };
}

/** Unpacks the states of the search, the first time, and makes each cell await those above it. */
export async function unpack(flow: Flow): Promise<void> {
  const { grid, work, sides, isUnpacked } = flow, near = new Int32Array(8);
  const { height, state, direction, flags, below, awaited } = grid.fields;
  const allowed = sides === 8 ? 0b11111111 : 0b10101010, nullMark = NULL_CELL;
  let row = 0;
  const unpackRun = apart((first: number, firstCol: number, length: number): void => {
    for (let place = first; place < first + length; place++) {
      const bits = state[place];
      let known = allowed;
      if (bits & AT_EDGE) {
        grid.around(row, firstCol + place - first, near);
        for (let side = 0; side < 8; side++) {
          if (near[side] < 0 || height[near[side]] === nullMark) known &= ~(1 << side);
        }
        flags[place] |= EDGE | UNDERESTIMATED;
      }
      below[place] = bits >> DONE_BEFORE & known;
      awaited[place] = height[place] === nullMark ? NEVER : ~bits >> DONE_BEFORE & known;
      if (!isUnpacked) direction[place] = bits & LEAVES ? -(bits & DIRECTION) : bits & DIRECTION;
    }
  });
  await eachRow(work, grid, (next) => grid.eachRun(row = next, 1, unpackRun));
  flow.isUnpacked = true;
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
  await unpack(flow);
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

/** The direction, which is negative, in which water would leave the grid from a cell at an edge. */
export function wayOut({ grid, sides }: Flow, near: Int32Array): number {
  const isOff = (side: number) => near[side] < 0 || grid.fields.height[near[side]] === NULL_CELL;
  return -1 - SIDES_IN_TURN.subarray(0, sides).find(isOff)!;
}

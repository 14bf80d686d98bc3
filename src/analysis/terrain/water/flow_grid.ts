// What the search found, with room for what is worked out from it.
import { apart } from "../../../base/hot_loops.ts";
import { COL_STEPS, ROW_STEPS, ScratchGrid } from "../../../engine/scratch_grid.ts";
import { NULL_CELL } from "../../../grid/cells.ts";
import { firstSide, opposite, SIDES_IN_TURN } from "./compass.ts";
import { eachRow } from "./grid_walks.ts";
import { AT_EDGE, type Context, DIRECTION, LEAVES, type Routing, search } from "./search.ts";

/** Flags. At an edge a cell is beside a null or the border, and passes no water on. */
export const EDGE = 1, UNDERESTIMATED = 2, STREAM = 4, BLOCKING = 8;

export interface Extras {
  readonly labels?: boolean;
  readonly retention?: boolean;
  readonly slopeLengths?: boolean;
}

function layoutFor({ labels, retention, slopeLengths }: Extras) {
  return {
    height: { type: Int32Array },
    rank: { type: Int32Array },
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
  const { cols, fields: { height, rank, direction, flags } } = grid;
  const [ranks, states] = [new Int32Array(cols), new Uint8Array(cols)];
  const flow = { ...routing, store, work, grid, [Symbol.dispose]: () => grid[Symbol.dispose]() };
  try {
    await eachRow(work, grid, (row) => {
      const heights = routing.terrain.read({ firstRow: row, rowCount: 1 });
      found.read(5 * row * cols, ranks);
      found.read((5 * row + 4) * cols, states);
      for (let col = 0; col < cols; col++) {
        const place = grid.at(row, col), state = states[col];
        height[place] = heights[col];
        rank[place] = ranks[col];
        direction[place] = state & LEAVES ? -(state & DIRECTION) : state & DIRECTION;
        flags[place] = state & AT_EDGE ? EDGE | UNDERESTIMATED : 0;
      }
    });
    await compareRanks(flow);
  } catch (error) {
    grid[Symbol.dispose]();
    throw error;
  }
  return flow;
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
  if (flow.isSwept) await compareRanks(flow);
  flow.isSwept = true;
  const near = new Int32Array(8), ready: number[] = [];
  let [scanRow, scanCol, done] = [0, 0, 0];
  const visitSome = apart((): boolean => {
    for (let steps = 0; steps < 1 << 16; steps++) {
      let row = scanRow, col = scanCol;
      if (ready.length > 0) {
        col = ready.pop()!;
        row = ready.pop()!;
      } else {
        if (row === rows) return false;
        if (++scanCol === cols) scanCol = 0, scanRow++;
        if (awaited[grid.at(row, col)]) continue;
      }
      const place = grid.around(row, col, near);
      visit(place, near, row);
      done++;
      awaited[place] = NEVER;
      for (let rest = below[place]; rest; rest &= rest - 1) {
        const side = firstSide(rest);
        if ((awaited[near[side]] ^= 1 << opposite(side)) === 0) {
          ready.push(row + ROW_STEPS[side], col + COL_STEPS[side]);
        }
      }
    }
    return true;
  });
  while (visitSome()) await work.checkpoint(done, rows * cols);
}

/** Awaited by a cell that is null or has had its turn. */
const NEVER = 255;

async function compareRanks({ grid, work, sides }: Flow): Promise<void> {
  const { cols, fields: { rank, below, awaited } } = grid, near = new Int32Array(8);
  const allowed = sides === 8 ? 0b11111111 : 0b10101010;
  await eachRow(work, grid, (row) => {
    for (let col = 0; col < cols; col++) {
      const place = grid.around(row, col, near), own = rank[place];
      let lower = 0, known = 0;
      for (let side = 0; side < 8; side++) {
        const other = near[side] < 0 ? NULL_CELL : rank[near[side]];
        if (other === NULL_CELL) continue;
        known |= 1 << side;
        lower |= +(other < own) << side;
      }
      below[place] = lower & allowed;
      awaited[place] = own === NULL_CELL ? NEVER : known & ~lower & allowed;
    }
  });
}

/** The direction, which is negative, in which water would leave the grid from a cell at an edge. */
export function wayOut({ grid, sides }: Flow, near: Int32Array): number {
  const isOff = (side: number) => near[side] < 0 || grid.fields.height[near[side]] === NULL_CELL;
  return -1 - SIDES_IN_TURN.subarray(0, sides).find(isOff)!;
}

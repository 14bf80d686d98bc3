// The least-cost search of Ehlschlaeger (1989) and Metz et al. (2011). It starts where water leaves,
// always goes on from the lowest cell that it has reached, and so finds the way out of every hollow.
import { apart } from "../../../base/hot_loops.ts";
import { BucketQueue } from "../../../engine/bucket_queue.ts";
import { drain, eachRow, eachValue } from "../../../engine/grid_walks.ts";
import { COL_STEPS, ROW_STEPS, type ScratchGrid } from "../../../engine/scratch_grid.ts";
import { MAX_CELL, NULL_CELL } from "../../../grid/cells.ts";
import type { IoContext } from "../../../store/io_context.ts";
import type { RasterReader } from "../../../store/raster/raster_reader.ts";
import { EAST, firstSide, NORTH, opposite, SIDES_IN_TURN, SOUTH, WEST } from "../compass.ts";
import { hollowFlats } from "./flats.ts";
import { allNull, type Terrain } from "./terrain.ts";

export type Context = Pick<IoContext, "store" | "work">;

export interface Routing {
  readonly terrain: Terrain;
  /** How many neighbours water may go to. */
  readonly sides: 4 | 8;
  /** Where it is neither null nor 0, water stays, unless the cell is above a neighbour that drains. */
  readonly depressions?: RasterReader;
  /** Whether the way across a flat keeps away from higher ground. */
  readonly hollowsFlats?: boolean;
}

/** A cell's state: its direction, or 0 in a depression, and these. */
export const DIRECTION = 15, LEAVES = 16, AT_EDGE = 32;
/** An open cell may yet be pointed to a neighbour. If it also leaves, it is in the queue already. */
const OPEN = 64, DONE = 128;

/** The high byte of a state has a bit for each side that was done before the cell. */
export const DONE_BEFORE = 8;

/** The search jumps all over its grid, so that is kept narrow. */
export function searchLayout(keepsRanks: boolean) {
  return {
    height: { type: Int32Array },
    state: { type: Uint16Array, initial: OPEN },
    /** The order in which cells were done. Water flows to cells of lower rank. */
    rank: { type: Int32Array, isUnused: !keepsRanks },
  };
}

type SearchGrid = ScratchGrid<ReturnType<typeof searchLayout>>;

export async function search(context: Context, grid: SearchGrid, routing: Routing): Promise<void> {
  const { store, work } = context, { terrain, depressions } = routing;
  const { height: level, state } = grid.fields;
  const { low, high, hasNulls } = await loadHeights(grid, terrain);
  let span: [number, number] = [low, high];
  if (routing.hollowsFlats) span = await hollowFlats(work, grid, level, span);
  using queue = new BucketQueue(store, ...span);
  if (depressions) {
    await eachValue(work, grid, (band) => depressions.readDoubles(band), (place, value) => {
      if (value) state[place] |= LEAVES;
    });
  }
  await eachRow(work, grid, outletFinder(grid, queue, routing, hasNulls));
  await drain(work, grid, queue, climber(grid, queue, routing));
  if (routing.hollowsFlats) await grid.load(level, terrain.read);
}

async function loadHeights(grid: SearchGrid, terrain: Terrain) {
  const seen = { low: MAX_CELL, high: NULL_CELL, hasNulls: false };
  await grid.load(grid.fields.height, (band) => {
    const heights = terrain.read(band);
    extend(seen, heights);
    return heights;
  });
  if (seen.low > seen.high) throw allNull(terrain.name);
  return seen;
}

const extend = apart(
  (seen: { low: number; high: number; hasNulls: boolean }, heights: Int32Array) => {
    for (let i = 0; i < heights.length; i++) {
      const height = heights[i];
      if (height > seen.high) seen.high = height;
      if (height >= seen.low) continue;
      if (height === NULL_CELL) seen.hasNulls = true;
      else seen.low = height;
    }
  },
);

/** Queues the cells at the region's border, beside nulls and in depressions. */
function outletFinder(grid: SearchGrid, queue: BucketQueue, routing: Routing, hasNulls: boolean) {
  const { rows, cols, fields: { height: level, state } } = grid, near = new Int32Array(8);
  const nullMark = NULL_CELL, turns = SIDES_IN_TURN, { sides, depressions } = routing;
  return (row: number): void => {
    const isPlain = !hasNulls && !depressions && row > 0 && row < rows - 1;
    for (let col = 0; col < cols; col += isPlain ? cols - 1 || 1 : 1) {
      const place = grid.around(row, col, near);
      if (level[place] === nullMark) {
        state[place] = DONE;
        continue;
      }
      let way = row === 0 ? NORTH : col === 0 ? WEST : row === rows - 1 ? SOUTH : -1;
      if (way < 0 && col === cols - 1) way = EAST;
      for (let turn = 0; way < 0 && turn < sides; turn++) {
        if (level[near[turns[turn]]] === nullMark) way = turns[turn];
      }
      if (way >= 0) state[place] |= AT_EDGE | (state[place] & LEAVES ? 0 : LEAVES | way + 1);
      if (state[place] & LEAVES) queue.push(level[place], row * cols + col);
    }
  };
}

/** Gives the function that points a cell's open neighbours to it, and queues them. */
function climber(grid: SearchGrid, queue: BucketQueue, { sides, terrain }: Routing) {
  const { cols, fields: { height: level, state, rank } } = grid, { distances } = terrain;
  const near = new Int32Array(8), turns = SIDES_IN_TURN, allowed = (1 << sides) - 1;
  const offsets = Int32Array.from(ROW_STEPS, (rows, side) => rows * cols + COL_STEPS[side]);
  let lastRank = NULL_CELL;
  return (row: number, col: number): void => {
    const place = grid.around(row, col, near), height = level[place];
    state[place] &= ~OPEN;
    if (rank.length > 0) rank[place] = ++lastRank;
    if (state[place] & AT_EDGE) { for (let i = 0; i < 8; i++) if (near[i] < 0) near[i] = place; }
    // Most neighbours are closed, and a branch for each would be slow. So OPEN goes to the bit of the
    // side's turn, and DONE to the side's bit of the high byte.
    const s = state[near[5]], n = state[near[1]], w = state[near[3]], e = state[near[7]];
    const ne = state[near[0]], sw = state[near[4]], se = state[near[6]], nw = state[near[2]];
    const bits = (s & OPEN) >> 6 | (n & OPEN) >> 5 | (w & OPEN) >> 4 | (e & OPEN) >> 3 |
      (ne & OPEN) >> 2 | (sw & OPEN) >> 1 | se & OPEN | (nw & OPEN) << 1 |
      (ne & DONE) << 1 | (n & DONE) << 2 | (nw & DONE) << 3 | (w & DONE) << 4 |
      (sw & DONE) << 5 | (s & DONE) << 6 | (se & DONE) << 7 | (e & DONE) << 8;
    state[place] |= DONE | bits & 0xff00;
    for (let rest = bits & allowed; rest; rest &= rest - 1) {
      const side = turns[firstSide(rest)], other = near[side];
      const top = level[other], rise = top - height, was = state[other];
      if (!(side & 1) && rise > 0) {
        // A corner is left for a cell beside it that is yet to be done, if it falls more steeply there.
        const at = 8 * row, diagonal = distances[at], before = side + 7 & 7, after = side + 1;
        const steeper =
          +(rise * distances[at + after] < (top - level[near[before]]) * diagonal) << before |
          +(rise * distances[at + before] < (top - level[near[after]]) * diagonal) << after;
        if (steeper & ~bits >> DONE_BEFORE) continue;
      }
      if (!(was & LEAVES)) queue.push(top, row * cols + col + offsets[side]);
      else if (rise <= 0) continue;
      state[other] = was & AT_EDGE | opposite(side) + 1;
    }
  };
}

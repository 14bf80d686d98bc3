// The least-cost search of Ehlschlaeger (1989) and Metz et al. (2011). It starts where water leaves,
// always goes on from the lowest cell that it has reached, and so finds the way out of every hollow.
import { BucketQueue } from "../../../engine/bucket_queue.ts";
import { COL_STEPS, ROW_STEPS, ScratchGrid } from "../../../engine/scratch_grid.ts";
import { Spool } from "../../../engine/spool.ts";
import { NULL_CELL } from "../../../grid/cells.ts";
import type { IoContext } from "../../../store/io_context.ts";
import type { RasterReader } from "../../../store/raster/raster_reader.ts";
import { EAST, NORTH, opposite, SIDES_IN_TURN, SOUTH, WEST } from "./compass.ts";
import { hollowFlats } from "./flats.ts";
import { drain, eachRow, eachValue } from "./grid_walks.ts";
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
const REACHED = 64, DONE = 128;

/** Once the search is done with a cell, the cell's rank takes the place of its height. */
const LAYOUT = { level: { type: Int32Array }, state: { type: Uint8Array } };
type SearchGrid = ScratchGrid<typeof LAYOUT>;

/**
 * Gives, row by row, the ranks as 32-bit integers and then the states as bytes. Water flows to cells of
 * lower rank, and a null cell's is `NULL_CELL`. The search jumps all over its grid, so that is kept narrow.
 */
export async function search(context: Context, routing: Routing): Promise<Spool> {
  const { store, work } = context, { terrain, depressions } = routing;
  using grid = new ScratchGrid(context, terrain.grid, LAYOUT);
  const { level, state } = grid.fields;
  await grid.load(level, terrain.read);
  const span = routing.hollowsFlats ? await hollowFlats(work, grid, level) : terrain.span;
  using queue = new BucketQueue(store, ...span);
  if (depressions) {
    await eachValue(work, grid, (band) => depressions.readDoubles(band), (place, value) => {
      if (value) state[place] = REACHED;
    });
  }
  await eachRow(work, grid, outletFinder(grid, queue, routing));
  if (queue.length === 0) throw allNull(terrain.name);
  await drain(work, grid, queue, climber(grid, queue, routing));

  const result = new Spool(store);
  const [ranks, states] = [new Int32Array(grid.cols), new Uint8Array(grid.cols)];
  await eachRow(work, grid, (row) => {
    for (let col = 0; col < ranks.length; col++) {
      const place = grid.at(row, col);
      ranks[col] = level[place];
      states[col] = state[place] & ~(REACHED | DONE);
    }
    result.append(ranks);
    result.append(states);
  });
  return result;
}

/** Queues the cells at the region's border, beside nulls and in depressions. */
function outletFinder(grid: SearchGrid, queue: BucketQueue, { sides }: Routing) {
  const { rows, cols, fields: { level, state } } = grid, near = new Int32Array(8);
  return (row: number): void => {
    for (let col = 0; col < cols; col++) {
      const place = grid.around(row, col, near);
      if (level[place] === NULL_CELL) {
        state[place] = REACHED | DONE;
        continue;
      }
      let way = row === 0 ? NORTH : col === 0 ? WEST : row === rows - 1 ? SOUTH : -1;
      if (way < 0 && col === cols - 1) way = EAST;
      for (let turn = 0; way < 0 && turn < sides; turn++) {
        if (level[near[SIDES_IN_TURN[turn]]] === NULL_CELL) way = SIDES_IN_TURN[turn];
      }
      if (way >= 0) state[place] |= AT_EDGE | (state[place] ? 0 : REACHED | LEAVES | way + 1);
      if (state[place]) queue.push(level[place], row * cols + col);
    }
  };
}

function climber(grid: SearchGrid, queue: BucketQueue, routing: Routing) {
  const { cols, fields: { level, state } } = grid;
  const { sides, terrain: { distances } } = routing;
  const near = new Int32Array(8), slopes = new Float64Array(8);
  let rank = NULL_CELL;
  return (row: number, col: number): void => {
    const place = grid.around(row, col, near), height = level[place];
    for (let turn = 0; turn < sides; turn++) {
      const side = SIDES_IN_TURN[turn], other = near[side];
      slopes[side] = -1;
      if (other < 0 || state[other] & DONE) continue;
      const rise = level[other] - height, was = state[other];
      const slope = slopes[side] = rise > 0 ? rise / distances[8 * row + side] : 0;
      if (was & REACHED && !(was & LEAVES) && was & DIRECTION) continue;
      if (turn >= 4 && slope > 0) {
        // A corner is left for a cell beside it, if it falls more steeply to that one.
        const before = side + 7 & 7, after = side + 1;
        if (
          slopes[before] >= 0 &&
            slope < (level[other] - level[near[before]]) / distances[8 * row + after] ||
          slopes[after] >= 0 &&
            slope < (level[other] - level[near[after]]) / distances[8 * row + before]
        ) continue;
      }
      if (!(was & REACHED)) {
        queue.push(level[other], (row + ROW_STEPS[side]) * cols + col + COL_STEPS[side]);
      } else if (rise <= 0) continue;
      state[other] = was & AT_EDGE | REACHED | opposite(side) + 1;
    }
    state[place] |= DONE;
    level[place] = ++rank;
  };
}

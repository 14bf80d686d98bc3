// Dijkstra's search over a grid. Of equal costs, the cell that was queued first is settled first.
import { apart } from "../../../base/hot_loops.ts";
import { PriorityQueue } from "../../../engine/priority_queue.ts";
import type { Work } from "../../../parallel/work.ts";
import { EAST, NORTH, opposite, SOUTH, WEST } from "../compass.ts";
import { type CostGrid, placesAround } from "./cost_grid.ts";
import { MOVE_BITS, MOVE_COLS, MOVE_ROWS, MOVES } from "./moves.ts";
import { meanFriction, type Search, type Travel, walked } from "./search.ts";

export interface OrderedTravel extends Travel {
  /** The search ends when all these cells, if there are any, are settled. It empties the set. */
  readonly stops: Set<number>;
  /** A cell keeps all of its equally good ways back. */
  readonly keepsTies: boolean;
}

/** The order in which a cell's neighbours are queued. */
const MOVES_IN_TURN = Uint8Array.from([
  ...[WEST, EAST, NORTH, SOUTH, 2, 0, 6, 4],
  ...[9, 8, 13, 12, 10, 15, 14, 11],
]);
const STEPS_BETWEEN_CHECKPOINTS = 1 << 14;

/** Slower than `tileSearch`, but it can stop at cells, and record ways back and nearest starts. */
export function orderedSearch(work: Work, grid: CostGrid, travel: OrderedTravel): Search {
  const { rows, cols, fields: { friction, height, total } } = grid;
  const { moves, lengths, walk, maxCost, stops } = travel;
  const near = new Int32Array(MOVES), trail = trailOf(grid, near, travel);
  const queue = new PriorityQueue(), hasStops = stops.size > 0;

  const settleSome = apart((): boolean => {
    for (let step = 0; step < STEPS_BETWEEN_CHECKPOINTS; step++) {
      if (queue.length === 0) return false;
      const cost = queue.lowestKey;
      if (cost > maxCost) return false;
      const cell = queue.pop(), row = Math.floor(cell / cols), col = cell - row * cols;
      // A cell is queued again whenever a cheaper way to it is found.
      if (total[grid.at(row, col)] < cost) continue;
      const place = placesAround(grid, row, col, moves, near), own = friction[place];
      for (let turn = 0; turn < moves; turn++) {
        const move = MOVES_IN_TURN[turn], other = near[move];
        if (other < 0) continue;
        const length = lengths[MOVES * row + move],
          mean = meanFriction(friction, own, 0, near, move);
        const next = walk
          ? walked(walk, cost, height[other] - height[place], length, mean)
          : cost + mean * length;
        if (next < total[other]) {
          total[other] = next;
          queue.push(next, cell + MOVE_ROWS[move] * cols + MOVE_COLS[move]);
          trail?.lead(place, move);
        } else if (trail && next === total[other] && next < Infinity) trail.tie(place, move);
      }
      if (hasStops && stops.delete(cell) && stops.size === 0) return false;
    }
    return true;
  });
  return {
    add: (row, col) => queue.push(total[grid.at(row, col)], row * cols + col),
    async spread() {
      for (let done = 0; settleSome();) {
        done += STEPS_BETWEEN_CHECKPOINTS;
        await work.checkpoint(Math.min(done, rows * cols), rows * cols);
      }
    },
  };
}

/** Records where each cell was reached from, if anything asks for that. */
function trailOf({ fields }: CostGrid, near: Int32Array, { keepsTies }: OrderedTravel) {
  const { total, ways, nearest, solver, solved } = fields;
  const [hasWays, hasNearest, hasSolver] = [ways, nearest, solver].map(({ length }) => length > 0);
  if (!hasWays && !hasNearest) return undefined;
  const lead = (place: number, move: number): void => {
    const other = near[move];
    if (hasWays) ways[other] = MOVE_BITS[opposite(move)];
    if (hasNearest) nearest[other] = nearest[place];
    if (hasSolver) solved[other] = solver[place];
  };
  const tie = (place: number, move: number): void => {
    const other = near[move];
    // A start has no way back, and where moves are free, two cells must not point at each other.
    if (!hasWays || ways[other] === 0 || ways[place] & MOVE_BITS[move]) return;
    if (hasSolver && solver[place] !== solved[other]) {
      if (solver[place] < solved[other] && total[place] < total[other]) lead(place, move);
    } else if (keepsTies) ways[other] |= MOVE_BITS[opposite(move)];
  };
  return { lead, tie };
}

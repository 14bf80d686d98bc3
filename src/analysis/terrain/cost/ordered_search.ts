// Dijkstra's search over a grid. Of equal costs, the cell that was queued first is settled first.
import { SwardError } from "../../../base/errors.ts";
import { apart } from "../../../base/hot_loops.ts";
import type { PriorityQueue } from "../../../engine/priority_queue.ts";
import type { Work } from "../../../parallel/work.ts";
import { EAST, NORTH, opposite, SOUTH, WEST } from "../compass.ts";
import type { CostGrid } from "./cost_grid.ts";
import { MOVE_BITS, MOVE_COLS, MOVE_ROWS, MOVES } from "./moves.ts";

/** The terms of Naismith's rule as Aitken (1977) and Langmuir (1984) refined it. */
export interface Walk {
  /** Seconds for a metre along the level, and for a metre of rise, which is negative downhill. */
  readonly level: number;
  readonly uphill: number;
  readonly gentle: number;
  readonly steep: number;
  /** The slope below which a descent is steep. */
  readonly steepSlope: number;
  readonly frictionWeight: number;
}

export interface Search {
  /** 8, or 16 with the knight's. */
  readonly moves: number;
  readonly lengths: Float64Array;
  readonly walk?: Walk;
  /** No move is made from a cell that costs more. */
  readonly maxCost: number;
  /** The search ends when all these cells, if there are any, are settled. It empties the set. */
  readonly stops: Set<number>;
  /** A cell keeps all of its equally good ways back. */
  readonly keepsTies: boolean;
}

/** The order in which a cell's neighbours are queued. */
const MOVES_IN_TURN = Uint8Array.of(
  WEST,
  EAST,
  NORTH,
  SOUTH,
  2,
  0,
  6,
  4,
  9,
  8,
  13,
  12,
  10,
  15,
  14,
  11,
);
const STEPS_BETWEEN_CHECKPOINTS = 1 << 14;

/** Spreads from the queued cells, whose totals are their keys. */
export async function spread(work: Work, grid: CostGrid, queue: PriorityQueue, search: Search) {
  const { rows, cols, fields: { friction, height, total } } = grid;
  const { moves, lengths, walk, maxCost, stops } = search;
  const near = new Int32Array(MOVES), trail = trailOf(grid, near, search);
  const hasStops = stops.size > 0;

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
        const length = lengths[MOVES * row + move];
        const mean = move < 8
          ? (own + friction[other]) * 0.5
          : (friction[near[move & 7]] + friction[near[move + 1 & 7]] + friction[other] + own) *
            0.25;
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
  for (let done = 0; settleSome();) {
    done += STEPS_BETWEEN_CHECKPOINTS;
    await work.checkpoint(Math.min(done, rows * cols), rows * cols);
  }
}

/** As `grid.around`, for 8 or 16 moves. */
export function placesAround(
  grid: CostGrid,
  row: number,
  col: number,
  moves: number,
  into: Int32Array,
): number {
  for (let move = 8; move < moves; move++) {
    const r = row + MOVE_ROWS[move], c = col + MOVE_COLS[move];
    into[move] = r < 0 || c < 0 || r >= grid.rows || c >= grid.cols ? -1 : grid.at(r, c);
  }
  return grid.around(row, col, into);
}

function walked(walk: Walk, cost: number, rise: number, length: number, friction: number): number {
  const rate = rise >= 0 ? walk.uphill : rise / length < walk.steepSlope ? walk.steep : walk.gentle;
  const next = cost + rise * rate + length * walk.level + walk.frictionWeight * friction * length;
  if (!(next < cost)) return next;
  // Terms that cancel may leave a rounding error.
  if (cost - next <= 1e-12 * (Math.abs(cost) + Math.abs(rise * rate) + length)) return cost;
  throw new SwardError(
    `A step of length ${+length.toPrecision(6)}, with a rise of ${+rise.toPrecision(6)} and a ` +
      `friction of ${+friction.toPrecision(6)}, would take a negative time. Check the friction, ` +
      "lambda= and walk_coeff=.",
  );
}

/** Records where each cell was reached from, if anything asks for that. */
function trailOf({ fields }: CostGrid, near: Int32Array, { keepsTies }: Search) {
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

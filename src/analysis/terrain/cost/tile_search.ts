// Finds least costs tile by tile. The tile with the cheapest waiting cell is copied out, and moves are
// made in it until none lowers a total. A cell may so be visited a few times, but always in the
// processor's cache and with no sorting. The totals that no move can lower are Dijkstra's.
import { apart } from "../../../base/hot_loops.ts";
import { PriorityQueue } from "../../../engine/priority_queue.ts";
import { TILE_SIDE } from "../../../engine/scratch_grid.ts";
import type { Work } from "../../../parallel/work.ts";
import type { CostGrid } from "./cost_grid.ts";
import { MOVE_COLS, MOVE_ROWS, MOVES } from "./moves.ts";
import { meanFriction, type Search, type Travel, walked } from "./search.ts";

/** The copy has a halo for the longest move. */
const HALO = 2, SPAN = TILE_SIDE + 2 * HALO;
const OFFSETS = Int32Array.from(MOVE_ROWS, (rows, move) => rows * SPAN + MOVE_COLS[move]);
/** The states of a cell in the copy, as bits. */
const IDLE = 0, WAITING = 1, IN_HALO = 2;
/** A power of two, above the number of cells that can wait at once. */
const RING = 2 * TILE_SIDE * TILE_SIDE;
const TILES_BETWEEN_CHECKPOINTS = 32;

export function tileSearch(work: Work, grid: CostGrid, travel: Travel): Search {
  const { rows, cols, fields } = grid, { moves, lengths, walk, maxCost } = travel;
  const across = Math.ceil(cols / TILE_SIDE), tileCount = across * Math.ceil(rows / TILE_SIDE);
  /** For each tile, the total of its cheapest waiting cell. */
  const keys = new Float64Array(tileCount).fill(Infinity), tiles = new PriorityQueue();
  const friction = new Float64Array(SPAN * SPAN),
    height = friction.slice(),
    total = friction.slice();
  const states = new Uint8Array(SPAN * SPAN), waiting = new Int32Array(RING);

  const add = (row: number, col: number): void => {
    const place = grid.at(row, col), cost = fields.total[place];
    const tile = Math.floor(row / TILE_SIDE) * across + Math.floor(col / TILE_SIDE);
    fields.isWaiting[place] = 1;
    if (cost < keys[tile] && cost <= maxCost) tiles.push(keys[tile] = cost, tile);
  };

  /** Gives the number of waiting cells. */
  const copyOut = apart((top: number, left: number): number => {
    const { friction: frictions, height: heights, total: totals, isWaiting } = fields;
    const reach = moves / 8,
      bottom = top + TILE_SIDE,
      right = Math.min(cols, left + TILE_SIDE + reach);
    let count = 0;
    friction.fill(Number.NaN);
    states.fill(IN_HALO);
    for (let row = Math.max(0, top - reach); row < Math.min(rows, bottom + reach); row++) {
      for (let col = Math.max(0, left - reach), length; col < right; col += length) {
        const place = grid.at(row, col), at = (row - top + HALO) * SPAN + col - left + HALO;
        length = Math.min(right - col, TILE_SIDE - col % TILE_SIDE);
        for (let i = 0; i < length; i++) {
          friction[at + i] = frictions[place + i];
          total[at + i] = totals[place + i];
        }
        if (walk) { for (let i = 0; i < length; i++) height[at + i] = heights[place + i]; }
        if (col !== left || row < top || row >= bottom) continue;
        for (let i = 0; i < length; i++) {
          if ((states[at + i] = isWaiting[place + i])) waiting[count++] = at + i;
        }
      }
    }
    return count;
  });

  const settle = apart((top: number, count: number): void => {
    for (let first = 0, end = count; first < end; first++) {
      const at = waiting[first & RING - 1], cost = total[at], own = friction[at];
      const firstLength = MOVES * (top - HALO + (at / SPAN | 0));
      states[at] = IDLE;
      if (cost > maxCost) continue;
      for (let move = 0; move < moves; move++) {
        const other = at + OFFSETS[move];
        // Every move of a walk is priced, so that a negative one is found.
        if (total[other] <= cost && !walk) continue;
        const length = lengths[firstLength + move],
          mean = meanFriction(friction, own, at, OFFSETS, move);
        const next = walk
          ? walked(walk, cost, height[other] - height[at], length, mean)
          : cost + mean * length;
        if (!(next < total[other])) continue;
        total[other] = next;
        if (states[other] === IDLE) waiting[end++ & RING - 1] = other;
        states[other] |= WAITING;
      }
    }
  });

  const copyBack = apart((top: number, left: number): void => {
    const { total: totals, isWaiting } = fields, length = Math.min(TILE_SIDE, cols - left);
    for (let row = top; row < Math.min(rows, top + TILE_SIDE); row++) {
      const place = grid.at(row, left), at = (row - top + HALO) * SPAN + HALO;
      for (let i = 0; i < length; i++) totals[place + i] = total[at + i], isWaiting[place + i] = 0;
    }
    for (let at = -1; (at = states.indexOf(IN_HALO | WAITING, at + 1)) >= 0;) {
      const row = top - HALO + (at / SPAN | 0), col = left - HALO + at % SPAN;
      totals[grid.at(row, col)] = total[at];
      add(row, col);
    }
  });

  const spread = async (): Promise<void> => {
    const isSeen = new Uint8Array(tileCount);
    for (let visits = 0, seen = 0; tiles.length > 0;) {
      const key = tiles.lowestKey, tile = tiles.pop();
      if (key !== keys[tile]) continue;
      keys[tile] = Infinity;
      const top = Math.floor(tile / across) * TILE_SIDE, left = tile % across * TILE_SIDE;
      settle(top, copyOut(top, left));
      copyBack(top, left);
      if (!isSeen[tile]) isSeen[tile] = 1, seen++;
      if (++visits % TILES_BETWEEN_CHECKPOINTS === 0) await work.checkpoint(seen, tileCount);
    }
  };
  return { add, spread };
}

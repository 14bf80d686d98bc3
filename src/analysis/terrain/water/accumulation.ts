// How much water passes through each cell, with multiple flow after Holmgren (1994).
import { eachRow } from "../../../engine/grid_walks.ts";
import { firstSide, SIDES_IN_TURN } from "../compass.ts";
import { EDGE, type Flow, sweepDown, UNDERESTIMATED, wayOut } from "./flow_grid.ts";

/** A level neighbour counts as lower by this much of a step. */
export const LEVEL_DROP = 0.5;

/**
 * Gives a function that divides a cell's water among its neighbours. That returns the sides that get
 * any, a bit for each, and puts their weights in `weights`, followed by the sum of those. The cell
 * must have a positive direction. With no `convergence`, all water takes that direction.
 */
export function divider({ grid, terrain }: Flow, weights: Float64Array, convergence = 0) {
  const { height, direction, below } = grid.fields, levelDrop = LEVEL_DROP;
  const nearness = terrain.distances.map((distance) => 1 / distance);
  return (place: number, near: Int32Array, row: number): number => {
    const own = height[place], main = direction[place] - 1;
    let sides = convergence ? below[place] : 0, total = 0;
    for (let rest = sides; rest; rest &= rest - 1) {
      const side = firstSide(rest), drop = own - height[near[side]];
      if (drop < 0) {
        sides ^= 1 << side;
        continue;
      }
      const slope = (drop > 0 ? drop : levelDrop) * nearness[8 * row + side];
      const square = slope * slope, fourth = square * square;
      total += weights[side] = (convergence & 1 ? slope : 1) * (convergence & 2 ? square : 1) *
        (convergence & 4 ? fourth : 1) * (convergence & 8 ? fourth * fourth : 1);
    }
    if (!(sides >> main & 1)) {
      // The way out of a hollow leads uphill, and gets as much as the steepest way down.
      let greatest = sides ? 0 : 1;
      for (let rest = sides; rest; rest &= rest - 1) {
        greatest = Math.max(greatest, weights[firstSide(rest)]);
      }
      total += weights[main] = greatest;
    }
    weights[8] = total;
    return sides | 1 << main;
  };
}

export interface Spreading {
  readonly convergence?: number;
  /** A cell with more water than this passes it all one way. */
  readonly singleAbove?: number;
}

/** Adds to each cell's own water what comes from above. */
export async function accumulate(
  flow: Flow,
  { convergence, singleAbove = Infinity }: Spreading,
): Promise<void> {
  const { water, direction, flags, percentPassed } = flow.grid.fields;
  const weights = new Float64Array(9), divide = divider(flow, weights, convergence);
  const isRetained = percentPassed.length > 0;
  await sweepDown(flow, (place, near, row) => {
    if (flags[place] & EDGE) return markUnderestimates(flow, place, near, Boolean(convergence));
    if (direction[place] === 0) return;
    let sides = 1 << direction[place] - 1;
    if (water[place] <= singleAbove) sides = divide(place, near, row);
    // Whole amounts stay whole if they go one way.
    if ((sides & sides - 1) === 0) weights[firstSide(sides)] = weights[8] = 1;
    const amount = isRetained ? water[place] * percentPassed[place] / 100 : water[place];
    const doubt = flags[place] & UNDERESTIMATED, portion = amount / weights[8];
    for (let rest = sides; rest; rest &= rest - 1) {
      const side = firstSide(rest);
      water[near[side]] += portion * weights[side];
      flags[near[side]] |= doubt;
    }
  });
}

/**
 * Marks the cell that a cell at an edge points to. With multiple flow, GRASS also marks its lower
 * neighbours, but only those whose turn comes before the way out.
 */
function markUnderestimates(
  flow: Flow,
  place: number,
  near: Int32Array,
  isMultiple: boolean,
): void {
  const { direction, flags, below } = flow.grid.fields;
  if (direction[place] > 0) flags[near[direction[place] - 1]] |= UNDERESTIMATED;
  if (!isMultiple) return;
  const exit = -1 - wayOut(flow, near);
  for (const side of SIDES_IN_TURN.subarray(0, SIDES_IN_TURN.indexOf(exit))) {
    if (below[place] >> side & 1) flags[near[side]] |= UNDERESTIMATED;
  }
}

/**
 * Turns each cell to the neighbour of lower rank that has the most water. With `isDownhill`, a higher
 * neighbour does not count, and a cell that has no other keeps its way out of the hollow.
 */
export async function turnToMainFlow(
  { grid, work }: Flow,
  { isDownhill = false } = {},
): Promise<void> {
  const { cols, fields: { height, water, direction, flags, below } } = grid,
    near = new Int32Array(8);
  const turns = SIDES_IN_TURN;
  const turnsOf = Uint8Array.from(
    { length: 256 },
    (_, sides) => turns.reduce((bits, side, turn) => bits | (sides >> side & 1) << turn, 0),
  );
  await eachRow(work, grid, (row) => {
    for (let col = 0; col < cols; col++) {
      const place = grid.around(row, col, near), lower = below[place];
      if (direction[place] <= 0 || flags[place] & EDGE) continue;
      let most = -1, best = 0;
      for (let rest = turnsOf[lower]; rest; rest &= rest - 1) {
        const side = turns[firstSide(rest)];
        if (isDownhill && height[near[side]] > height[place]) continue;
        // Without a branch, which would be hard to predict.
        best ^= (best ^ side) & 0 - +(water[near[side]] > most);
        most = water[near[best]];
      }
      if (isDownhill && water[near[direction[place] - 1]] === most) continue;
      if (most >= 0) direction[place] = best + 1;
    }
  });
}

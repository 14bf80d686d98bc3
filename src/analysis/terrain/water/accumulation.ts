// How much water passes through each cell, with multiple flow after Holmgren (1994).
import { firstSide, SIDES_IN_TURN } from "./compass.ts";
import { EDGE, type Flow, sweepDown, UNDERESTIMATED, wayOut } from "./flow_grid.ts";
import { eachRow } from "./grid_walks.ts";

/** A level neighbour counts as lower by this much of a step. */
export const LEVEL_DROP = 0.5;

/** Divides a cell's water among its neighbours. */
export class Shares {
  /** For each side that gets water, its part of `total`. */
  readonly weights = new Float64Array(8);
  total = 0;

  /** With no `convergence`, all water takes the cell's direction. */
  constructor(private readonly flow: Flow, private readonly convergence?: number) {}

  /** Gives the sides that get water, a bit for each. The cell must have a positive direction. */
  divide(place: number, near: Int32Array, row: number): number {
    const { weights, convergence = 0, flow: { grid, terrain: { distances } } } = this;
    const { height, direction, below } = grid.fields, main = direction[place] - 1;
    let sides = 0, total = 0, greatest = 0;
    for (let rest = convergence ? below[place] : 0; rest; rest &= rest - 1) {
      const side = firstSide(rest), drop = height[place] - height[near[side]];
      if (drop < 0) continue;
      const slope = (drop > 0 ? drop : LEVEL_DROP) / distances[8 * row + side];
      let weight = slope;
      for (let power = 1; power < convergence; power++) weight *= slope;
      total += weights[side] = weight;
      greatest = Math.max(greatest, weight);
      sides |= 1 << side;
    }
    // The way out of a hollow leads uphill, and gets as much as the steepest way down.
    if (!(sides >> main & 1)) total += weights[main] = sides ? greatest : 1;
    this.total = total;
    return sides | 1 << main;
  }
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
  const [multiple, single] = [new Shares(flow, convergence), new Shares(flow)];
  const isRetained = percentPassed.length > 0;
  await sweepDown(flow, (place, near, row) => {
    if (flags[place] & EDGE) return markUnderestimates(flow, place, near, Boolean(convergence));
    if (direction[place] === 0) return;
    const shares = water[place] > singleAbove ? single : multiple;
    const sides = shares.divide(place, near, row), { weights, total } = shares;
    const amount = isRetained ? water[place] * percentPassed[place] / 100 : water[place];
    const doubt = flags[place] & UNDERESTIMATED;
    for (let rest = sides; rest; rest &= rest - 1) {
      const side = firstSide(rest);
      water[near[side]] += amount * (weights[side] / total);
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
 * Turns each cell to the neighbour of lower rank that has the most water. With `isDownhill`, the only
 * higher neighbour that counts is the one on the way out of a hollow, and it wins a tie.
 */
export async function turnToMainFlow(
  { grid, work, sides }: Flow,
  { isDownhill = false } = {},
): Promise<void> {
  const { cols, fields: { height, water, direction, flags, below } } = grid,
    near = new Int32Array(8);
  await eachRow(work, grid, (row) => {
    for (let col = 0; col < cols; col++) {
      const place = grid.around(row, col, near), lower = below[place];
      if (direction[place] <= 0 || flags[place] & EDGE) continue;
      let most = -1, best = 0;
      for (let turn = 0; turn < sides; turn++) {
        const side = SIDES_IN_TURN[turn];
        if (!(lower >> side & 1) || isDownhill && height[near[side]] > height[place]) continue;
        if (water[near[side]] > most) most = water[near[best = side]];
      }
      const next = near[direction[place] - 1];
      if (isDownhill && height[next] > height[place] && water[next] >= most) continue;
      direction[place] = best + 1;
    }
  });
}

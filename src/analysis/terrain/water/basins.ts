// A basin for each stretch of stream between forks. Its even number labels the half to the right, as
// seen looking upstream, and the odd number before that labels the other half.
import { drain, eachRow } from "../../../engine/grid_walks.ts";
import { COL_STEPS, ROW_STEPS } from "../../../engine/scratch_grid.ts";
import { opposite, SIDES_BY_ROW } from "../compass.ts";
import { type Flow, HILLSIDE, STREAM } from "./flow_grid.ts";

export function basinOfHalf(half: number): number {
  return half + (half & 1);
}

/** Numbers the basins from each outlet upstream, and gives the last number. */
export async function labelBasins({ grid, work }: Flow): Promise<number> {
  const { cols, fields: { direction, flags, water, label } } = grid, near = new Int32Array(8);
  const outlets: number[] = [];
  await eachRow(work, grid, (row) => {
    for (let col = 0; col < cols; col++) {
      const place = grid.at(row, col);
      if (flags[place] & STREAM && direction[place] <= 0) outlets.push(row * cols + col);
    }
  });
  const feeds = (side: number) => near[side] >= 0 && direction[near[side]] === opposite(side) + 1;
  const cellAt = (row: number, col: number, side: number) =>
    (row + ROW_STEPS[side]) * cols + col + COL_STEPS[side];

  let basin = 0;
  const pending = outlets.reverse();
  const addHillside = (row: number, col: number, side: number, half: number): void => {
    label[near[side]] = half;
    flags[near[side]] |= HILLSIDE;
    pending.push(cellAt(row, col, side));
  };
  await drain(work, grid, pending, (row, col) => {
    const place = grid.around(row, col, near);
    if (flags[place] & HILLSIDE) {
      for (let side = 0; side < 8; side++) {
        if (feeds(side)) addHillside(row, col, side, label[place]);
      }
      return;
    }
    if (label[place] === 0) basin += 2;
    const feeders = SIDES_BY_ROW.filter(feeds);
    let upstream = feeders.filter((side) => flags[near[side]] & STREAM);
    if (upstream.length === 0 && feeders.length > 0) {
      // Above the stream's head, the line between the halves follows the most water.
      upstream = Uint8Array.of(feeders.reduce((a, b) => water[near[b]] > water[near[a]] ? b : a));
    }
    const down = Math.abs(direction[place]) - 1 & 7;
    const held = pending.length;
    let lead = 0;
    for (const side of feeders) {
      if (upstream.includes(side)) continue;
      const isLeft = (side - upstream[0] & 7) > (down - upstream[0] & 7);
      addHillside(row, col, side, isLeft ? basin - 1 : basin);
      lead += isLeft ? 1 : -1;
    }
    label[place] = lead > 0 || (lead === 0 && upstream.length > 1) ? basin - 1 : basin;
    if (upstream.length === 1) label[near[upstream[0]]] = basin;
    // Under the hillsides, so that those do not pile up along the stream.
    pending.splice(held, 0, ...Array.from(upstream.reverse(), (side) => cellAt(row, col, side)));
  });
  return basin;
}

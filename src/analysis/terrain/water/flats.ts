// Flats that fall away from higher ground, after Garbrecht and Martz (1997). The search itself
// supplies their other gradient, towards the way out.
import { type AnyGrid, eachCell, flood, Wave } from "../../../engine/grid_walks.ts";
import { MAX_CELL, NULL_CELL } from "../../../grid/cells.ts";
import type { Work } from "../../../parallel/work.ts";

/** Flats fall for at most so many cells. */
const MAX_FALL = 1024;

/** Rewrites the heights in finer steps, in the same order but for flats. Gives their new span. */
export async function hollowFlats(
  work: Work,
  grid: AnyGrid,
  level: Int32Array,
  [low, high]: readonly [number, number],
): Promise<[low: number, high: number]> {
  const steps = Math.min(MAX_FALL, Math.floor(2 * MAX_CELL / (high - low + 1)));
  if (steps < 3) return [low, high];
  // In each old step, the top one marks a cell that the flood has not reached.
  const base = (height: number): number => (height - low) * steps - MAX_CELL;
  const part = (place: number): number => (level[place] + MAX_CELL) % steps;
  const floor = (place: number): number => level[place] - part(place);
  await eachCell(work, grid, (place) => {
    if (level[place] !== NULL_CELL) level[place] = base(level[place]) + steps - 1;
  });
  const wave = new Wave(grid.cols);
  await eachCell(work, grid, (place, near, row, col) => {
    if (level[place] === NULL_CELL) return;
    const own = floor(place),
      has = (test: (height: number) => boolean): boolean =>
        near.some((other) => other >= 0 && level[other] !== NULL_CELL && test(floor(other)));
    if (!has((height) => height > own)) return;
    level[place]--;
    if (has((height) => height === own)) wave.add(row, col);
  });
  await flood(work, grid, wave, (other, _, from) => {
    if (level[other] !== floor(from) + steps - 1) return false;
    level[other] = Math.max(floor(from), level[from] - 1);
    return true;
  });
  return [base(low), base(high) + steps - 1];
}

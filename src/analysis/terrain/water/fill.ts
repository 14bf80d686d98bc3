// Finds the hollows of a terrain, and fills them to where they spill.
import { drain, eachCell, flood, Wave } from "../../../engine/grid_walks.ts";
import { PriorityQueue } from "../../../engine/priority_queue.ts";
import { COL_STEPS, ROW_STEPS } from "../../../engine/scratch_grid.ts";
import type { Work } from "../../../parallel/work.ts";
import { opposite } from "../compass.ts";
import type { FillGrid } from "./steepest_descent.ts";

/** Raises each cell that is lower than all eight neighbours to the lowest of them. */
export async function fillPits(work: Work, grid: FillGrid): Promise<void> {
  const { height } = grid.fields;
  await eachCell(work, grid, (place, near) => {
    let lowest = Infinity;
    for (let side = 0; side < 8 && lowest > height[place]; side++) {
      lowest = Math.min(lowest, near[side] < 0 ? NaN : height[near[side]]);
    }
    if (lowest > height[place]) height[place] = lowest;
  });
}

/** Numbers the patches of cells that have no direction, from the north-west. Gives their count. */
export async function labelUndrained(work: Work, grid: FillGrid): Promise<number> {
  const { rows, cols, fields: { height, direction, area } } = grid, wave = new Wave(cols);
  let count = 0;
  const claim = (place: number): boolean => {
    if (direction[place] || area[place] || Number.isNaN(height[place])) return false;
    area[place] = count + 1;
    return true;
  };
  for (let row = 0; row < rows; row++) {
    for (let col = 0; col < cols; col++) {
      if (!claim(grid.at(row, col))) continue;
      wave.add(row, col);
      await flood(work, grid, wave, claim);
      count++;
    }
    await work.checkpoint(row, rows);
  }
  return count;
}

/** Gives the number of each undrained patch to all cells that drain into it. */
export async function labelCatchments(work: Work, grid: FillGrid): Promise<void> {
  const { direction, area } = grid.fields, wave = new Wave(grid.cols);
  await eachCell(work, grid, (place, near, row, col) => {
    if (area[place] && near.some((other) => !area[other])) wave.add(row, col);
  });
  await flood(work, grid, wave, (other, side, from) => {
    if (direction[other] !== opposite(side) + 1) return false;
    area[other] = area[from];
    return true;
  });
}

/** Floods the labelled catchments from their rims, lowest first. It uses up their directions. */
export async function fillCatchments(work: Work, grid: FillGrid): Promise<void> {
  const { cols, fields: { height, direction, area } } = grid, queue = new PriorityQueue();
  const FLOODED = -1, near = new Int32Array(8);
  await eachCell(work, grid, (place, near, row, col) => {
    if (area[place] || !near.some((other) => other >= 0 && area[other])) return;
    queue.push(height[place], row * cols + col);
  });
  await drain(work, grid, queue, (row, col) => {
    const level = height[grid.around(row, col, near)];
    for (let side = 0; side < 8; side++) {
      const other = near[side];
      if (other < 0 || !area[other] || direction[other] === FLOODED) continue;
      direction[other] = FLOODED;
      height[other] = Math.max(height[other], level);
      queue.push(height[other], (row + ROW_STEPS[side]) * cols + col + COL_STEPS[side]);
    }
  });
}

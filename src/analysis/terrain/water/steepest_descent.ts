// The flow directions of Jenson and Domingue (1988), which take cells to be square.
import { drain, eachCell, Wave } from "../../../engine/grid_walks.ts";
import type { ScratchGrid } from "../../../engine/scratch_grid.ts";
import type { Work } from "../../../parallel/work.ts";
import { EAST, NORTH, SOUTH, WEST } from "../compass.ts";

export const FILL_LAYOUT = {
  height: { type: Float64Array },
  /** From 1 to 8, or 0 if there is none. */
  direction: { type: Int8Array },
  /** How many cells a cell of a flat is from its way out. */
  steps: { type: Int32Array },
  /** The number of the undrained area. */
  area: { type: Int32Array },
};

export type FillGrid = ScratchGrid<typeof FILL_LAYOUT>;

const PREFERRED = [WEST, NORTH, SOUTH, EAST, 4, 2, 0, 6];

/** For each set of equally good sides, the one to take: the middle of three, or else by preference. */
const CHOICES = Int8Array.from({ length: 256 }, (_, sides) => {
  const has = (side: number): boolean => (sides >> (side & 7) & 1) === 1;
  const isMiddle = (gap: number) => (side: number): boolean =>
    has(side) && has(side + gap) && has(side - gap);
  return PREFERRED.find(isMiddle(1)) ?? PREFERRED.find(isMiddle(2)) ?? PREFERRED.find(has) ?? -1;
});

/** Points each cell down its steepest slope, or across its flat to the nearest way down. */
export async function findDirections(work: Work, grid: FillGrid): Promise<void> {
  const { rows, cols, fields: { height, direction, steps } } = grid;
  await eachCell(work, grid, (place, near, row, col) => {
    const own = height[place];
    direction[place] = steps[place] = 0;
    if (own !== own) return;
    if (row === 0 || row === rows - 1) direction[place] = 1 + (row === 0 ? NORTH : SOUTH);
    else if (col === 0 || col === cols - 1) direction[place] = 1 + (col === 0 ? WEST : EAST);
    else {
      let steepest = Number.MIN_VALUE, sides = 0;
      for (let side = 0; side < 8; side++) {
        const drop = own - height[near[side]];
        const slope = drop !== drop ? Infinity : side & 1 ? drop : drop / Math.SQRT2;
        if (slope > steepest) steepest = slope, sides = 0;
        if (slope === steepest) sides |= 1 << side;
      }
      direction[place] = 1 + CHOICES[sides];
    }
  });

  const wave = new Wave(cols), near = new Int32Array(8);
  const isLevel = (place: number, other: number): boolean => height[other] === height[place];
  await eachCell(work, grid, (place, near, row, col) => {
    if (direction[place] || !near.some((other) => direction[other] && isLevel(place, other))) {
      return;
    }
    steps[place] = 1;
    wave.add(row, col);
  });
  await drain(work, grid, wave, (row, col) => {
    const place = grid.around(row, col, near);
    let sides = 0;
    for (let side = 0; side < 8; side++) {
      const other = near[side];
      if (!isLevel(place, other)) continue;
      if (direction[other]) sides |= +(steps[other] < steps[place]) << side;
      else if (steps[other] === 0) {
        steps[other] = steps[place] + 1;
        wave.add(row, col, side);
      }
    }
    direction[place] = 1 + CHOICES[sides];
  });
}

// The neighbours of a cell. A side is an index into `ROW_STEPS`; a direction is a side plus 1.
import type { Ellipsoid } from "../../grid/ellipsoid.ts";
import type { Grid } from "../../grid/region.ts";
import { windowSize } from "./derivatives.ts";

export const [NORTH, WEST, SOUTH, EAST] = [1, 3, 5, 7];

/** South, north, west, east, north-east, south-west, south-east, north-west: the first wins a tie. */
export const SIDES_IN_TURN = Uint8Array.of(SOUTH, NORTH, WEST, EAST, 0, 4, 6, 2);

/** North-west to south-east, as a page is read. */
export const SIDES_BY_ROW = Uint8Array.of(2, NORTH, 0, WEST, EAST, 4, SOUTH, 6);

export function opposite(side: number): number {
  return side ^ 4;
}

/** The side of the lowest bit in a set of sides. */
export function firstSide(sides: number): number {
  return 31 - Math.clz32(sides & -sides);
}

/** From a cell's centre to its neighbours', at `8 * row + side`. In metres if there is an ellipsoid. */
export function neighbourDistances(grid: Grid, ellipsoid?: Ellipsoid): Float64Array {
  const distances = new Float64Array(8 * grid.rows);
  for (let row = 0; row < grid.rows; row++) {
    const { width, height } = windowSize(grid, row, ellipsoid);
    const [across, down] = [width / 2, height / 2];
    const diagonal = Math.sqrt(across * across + down * down);
    for (let at = 8 * row; at < 8 * row + 8; at += 4) {
      distances.set([diagonal, down, diagonal, across], at);
    }
  }
  return distances;
}

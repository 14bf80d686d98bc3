// The moves from a cell: eight to its neighbours, numbered as sides are, and then a knight's eight.
import { COL_STEPS, ROW_STEPS } from "../../../engine/scratch_grid.ts";
import { type Ellipsoid, geodesicDistance } from "../../../grid/ellipsoid.ts";
import { ewResolution, type Grid, nsResolution } from "../../../grid/region.ts";

export const MOVES = 16;

/** Knight's move `8 + side` passes between that side and the next one, counter-clockwise. */
export const MOVE_ROWS = Int8Array.of(...ROW_STEPS, -2, -2, -1, 1, 2, 2, 1, -1);
export const MOVE_COLS = Int8Array.of(...COL_STEPS, 1, -1, -2, -2, -1, 1, 2, 2);

/** Counter-clockwise from east, which is 360, as GRASS names the moves whatever the cells' shape. */
export const MOVE_DEGREES = Float32Array.from(
  MOVE_ROWS,
  (_, move) => move < 8 ? 45 * (move + 1) : (45 * (move - 7) + 22.5) % 360,
);

/** The move of each bit in GRASS's bitmasks. They run clockwise, from north-east and north-north-east. */
export const MOVE_OF_BIT = Uint8Array.from(MOVE_ROWS, (_, bit) => bit & 8 | -bit & 7);

/** A set of moves is a sum of these. */
export const MOVE_BITS = Uint16Array.from(MOVE_ROWS, (_, move) => 1 << MOVE_OF_BIT.indexOf(move));

/** The move of the lowest bit in a set. */
export function firstMove(moves: number): number {
  return MOVE_OF_BIT[31 - Math.clz32(moves & -moves)];
}

/** The length of each move, at `MOVES * row + move`, for cells of one size. */
export function planeLengths(rows: number, width: number, height: number): Float64Array {
  const lengths = new Float64Array(MOVES * rows);
  const ofRow = Float64Array.from(MOVE_ROWS, (rowStep, move) => {
    const [down, across] = [rowStep * height, MOVE_COLS[move] * width];
    return Math.sqrt(down * down + across * across);
  });
  for (let row = 0; row < rows; row++) lengths.set(ofRow, MOVES * row);
  return lengths;
}

/** The same in metres, for a lat/long grid. */
export function geodesicLengths(grid: Grid, ellipsoid: Ellipsoid): Float64Array {
  const latitude = (row: number): number => grid.north - (row + 0.5) * nsResolution(grid);
  return Float64Array.from({ length: MOVES * grid.rows }, (_, at) => {
    const [row, move] = [Math.floor(at / MOVES), at % MOVES];
    const east = Math.abs(MOVE_COLS[move]) * ewResolution(grid);
    return geodesicDistance(ellipsoid, [0, latitude(row)], [east, latitude(row + MOVE_ROWS[move])]);
  });
}

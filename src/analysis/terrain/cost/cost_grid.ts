// What the search for least costs keeps of each cell.
import type { ScratchGrid } from "../../../engine/scratch_grid.ts";
import type { FloatCells } from "../../../grid/cells.ts";
import { MOVE_COLS, MOVE_ROWS } from "./moves.ts";

export interface Needs {
  /** All frictions fit in 32 bits, so more tiles fit in memory. */
  readonly hasFloatFriction: boolean;
  readonly isOrdered: boolean;
  readonly height: boolean;
  readonly ways: boolean;
  readonly nearest: boolean;
  readonly solver: boolean;
}

export function costLayout(needs: Needs) {
  const frictions: { new (length: number): FloatCells; readonly BYTES_PER_ELEMENT: number } =
    needs.hasFloatFriction ? Float32Array : Float64Array;
  return {
    /** NaN where the cell cannot be entered. */
    friction: { type: frictions },
    height: { type: Float64Array, isUnused: !needs.height },
    /** The least cost found so far. */
    total: { type: Float64Array, initial: Infinity },
    /** 1 if the total has fallen since moves were last made from the cell. */
    isWaiting: { type: Uint8Array, isUnused: needs.isOrdered },
    /** The set of moves that lead back towards a start. */
    ways: { type: Uint16Array, isUnused: !needs.ways },
    /** The label of that start. */
    nearest: { type: Float64Array, isUnused: !needs.nearest },
    solver: { type: Float64Array, isUnused: !needs.solver },
    /** The solver's value at the other end of the way back. */
    solved: { type: Float64Array, isUnused: !needs.solver },
  };
}

export type CostGrid = ScratchGrid<ReturnType<typeof costLayout>>;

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

// What the search for least costs keeps of each cell.
import type { ScratchGrid } from "../../../engine/scratch_grid.ts";
import type { FloatCells } from "../../../grid/cells.ts";

export interface Needs {
  /** All frictions fit in 32 bits, so more tiles fit in memory. */
  readonly hasFloatFriction: boolean;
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

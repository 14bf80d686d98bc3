// Follows directions from cell to cell. With bitmasks, a path can split and join again.
import { SwardError } from "../../../base/errors.ts";
import { formatGeneral } from "../../../base/numbers.ts";
import type { ScratchGrid } from "../../../engine/scratch_grid.ts";
import type { Grid } from "../../../grid/region.ts";
import type { Work } from "../../../parallel/work.ts";
import { type DirectionFormat, movesOf } from "./directions.ts";
import { firstMove, MOVE_COLS, MOVE_ROWS } from "./moves.ts";
import type { LabelledCell } from "./starts.ts";
import { centreOf } from "./surface.ts";

/** What a path leaves in its cells: its start's label, values, their sum so far, or 1, 2, 3... */
export type Marking = "label" | "copy" | "sum" | "count";

export function traceLayout(marking: Marking) {
  return {
    direction: { type: Float32Array },
    value: { type: Float64Array, isUnused: marking === "label" || marking === "count" },
    mark: { type: Float64Array, initial: NaN },
    /** The number of the last path through the cell; negative if that came to it more than once. */
    visit: { type: Int32Array },
  };
}

const STEPS_BETWEEN_CHECKPOINTS = 1 << 14;

export class Tracer {
  /** How many paths have no move, and how many run in a circle. */
  stuck = 0;
  circles = 0;
  #paths = 0;
  #steps = 0;

  constructor(
    private readonly work: Work,
    private readonly grid: ScratchGrid<ReturnType<typeof traceLayout>>,
    private readonly region: Grid,
    private readonly format: DirectionFormat,
    private readonly marking: Marking,
  ) {}

  /** Marks the cells of one path. Where paths share a cell, the greatest mark stays. */
  async trace({ cell: start, label }: LabelledCell): Promise<void> {
    const { marking, grid: { fields: { value, mark, visit } } } = this, path = ++this.#paths;
    if (this.#onward(start).length === 0) this.stuck++;
    for (const waiting = [[start, 0]]; waiting.length > 0;) {
      const [cell, before] = waiting.pop()!, place = this.#placeOf(cell);
      const isAgain = Math.abs(visit[place]) === path;
      visit[place] = isAgain ? -path : path;
      if (isAgain && this.format !== "bitmask") {
        this.circles++;
        break;
      }
      const own = marking === "label"
        ? label
        : marking === "copy"
        ? value[place]
        : before + (marking === "sum" ? value[place] : 1);
      if (own > mark[place] || Number.isNaN(mark[place])) mark[place] = own;
      if (isAgain) continue;
      for (const next of this.#onward(cell).reverse()) waiting.push([next, own]);
      if (++this.#steps % STEPS_BETWEEN_CHECKPOINTS === 0) await this.work.checkpoint();
    }
  }

  /** The path that was last traced, as runs of cells from one split, join or end to the next. */
  *runs(start: number): Iterable<number[]> {
    const { visit } = this.grid.fields, nodes = new Set([start]);
    for (const node of nodes) {
      for (let cell of this.#onward(node)) {
        const run = [node, cell];
        while (visit[this.#placeOf(cell)] > 0) {
          const onward = this.#onward(cell);
          if (onward.length !== 1) break;
          run.push(cell = onward[0]);
        }
        nodes.add(cell);
        yield run;
      }
    }
  }

  #placeOf(cell: number): number {
    return this.grid.at(Math.floor(cell / this.grid.cols), cell % this.grid.cols);
  }

  /** The cells in the region that this one points to. */
  #onward(cell: number): number[] {
    const { rows, cols, fields } = this.grid, direction = fields.direction[this.#placeOf(cell)];
    const cells: number[] = [];
    let moves = direction > 0 ? movesOf(direction, this.format) : 0;
    if (moves === undefined) throw this.#noDirection(direction, cell);
    for (; moves !== 0; moves &= moves - 1) {
      const move = firstMove(moves);
      const [row, col] = [Math.floor(cell / cols) + MOVE_ROWS[move], cell % cols + MOVE_COLS[move]];
      if (row >= 0 && col >= 0 && row < rows && col < cols) cells.push(row * cols + col);
    }
    return cells;
  }

  #noDirection(direction: number, cell: number): SwardError {
    const place = centreOf(this.region, cell).map((it) => formatGeneral(it, 12)).join(",");
    const allowed = {
      "degree": "Degrees must be multiples of 22.5, up to 360: round an aspect to multiples of 45.",
      "45degree": "Steps of 45 degrees run from 1 to 8.",
      "bitmask": "A bitmask is a whole number up to 65535.",
    }[this.format];
    return new SwardError(
      `The direction ${formatGeneral(direction, 7)} at ${place} points to no cell. ${allowed}`,
    );
  }
}

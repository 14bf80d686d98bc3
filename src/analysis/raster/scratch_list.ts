// A long list of records, such as one for each clump, that goes to disk past a fixed size.
import { type Field, ScratchGrid } from "../../engine/scratch_grid.ts";
import type { Work } from "../../parallel/work.ts";
import type { IoContext } from "../../store/io_context.ts";

const MODEST_BYTES = 64 << 20;
/** As wide as a scratch grid's tile, so that a tile holds a stretch of the list. */
const [SHIFT, WIDTH] = [5, 32];

/** The share of the budget for a scratch grid that is gone through nearly in order. */
export function modestShare({ memoryBytes }: Work): number {
  return Math.min(1 / 4, MODEST_BYTES / memoryBytes);
}

export class ScratchList<Fields extends Readonly<Record<string, Field>>> implements Disposable {
  readonly fields: ScratchGrid<Fields>["fields"];
  readonly #grid: ScratchGrid<Fields>;

  constructor(context: IoContext, readonly capacity: number, layout: Fields) {
    const shape = { rows: Math.ceil(capacity / WIDTH), cols: WIDTH };
    this.#grid = new ScratchGrid(context, shape, layout, modestShare(context.work));
    this.fields = this.#grid.fields;
  }

  /** A record's place in the arrays of `fields`, valid as long as a scratch grid's is. */
  at(index: number): number {
    return this.#grid.at(index >>> SHIFT, index & WIDTH - 1);
  }

  [Symbol.dispose](): void {
    this.#grid[Symbol.dispose]();
  }
}

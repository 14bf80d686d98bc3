// The vector that r.random makes.
import { FEATURE } from "../../../geometry/features.ts";
import type { Grid } from "../../../grid/region.ts";
import type { Store } from "../../../store/store.ts";
import { RowBatcher } from "../../../store/table/row_batcher.ts";
import { VectorWriter } from "../../../store/vector/vector_writer.ts";
import { sixDecimals, TracedFeatures } from "./output.ts";

/** Points at the centres of cells, with a column for each of their values. */
export class SamplePoints {
  readonly #writer: VectorWriter;
  readonly #points: TracedFeatures;
  readonly #rows: RowBatcher;

  constructor(store: Store, name: string, grid: Grid, columns: readonly string[], is3d: boolean) {
    this.#writer = new VectorWriter(store, name);
    this.#points = new TracedFeatures(grid, false, is3d);
    this.#rows = new RowBatcher(this.#writer.addTable([
      { name: "cat", declared: "integer" },
      ...columns.map((name) => ({ name, declared: "double precision" })),
    ]));
  }

  /** The first value is the height. */
  add(row: number, col: number, values: readonly number[]): void {
    this.#points.addVertex(col + 0.5, row + 0.5, values[0]);
    this.#points.endFeature(FEATURE.point, values[0]);
    this.#rows.push(this.#points.values.length);
    for (const value of values) this.#rows.push(sixDecimals(value));
  }

  finish(): void {
    this.#rows.flush();
    this.#writer.finish(this.#points.features.finish());
  }
}

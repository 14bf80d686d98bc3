// Aggregates are worked out as doubles, and stored in the type of their map.
import { SwardError } from "../../base/errors.ts";
import type { BandCells, BandLayout } from "../../engine/band_cells.ts";
import { CellBuffer, MAX_CELL } from "../../grid/cells.ts";
import type { Aggregate } from "../../stats/aggregates.ts";

export class AggregateOutputs {
  readonly #buffers: CellBuffer<Float64Array>[];

  constructor(
    private readonly aggregates: readonly Aggregate<string>[],
    private readonly layout: BandLayout,
  ) {
    this.#buffers = aggregates.map(() => new CellBuffer("DCELL"));
  }

  /** Has `fill` give every cell of each output of the band, with NaN for null. */
  write(band: BandCells, fill: (outputs: readonly Float64Array[]) => void): void {
    const outputs = this.#buffers.map((buffer) => buffer.take(band.length));
    fill(outputs);
    outputs.forEach((cells, i) => {
      if (this.layout.outputs[i].type === "CELL") checkIntegers(cells, this.aggregates[i].method);
      band.write(i, cells);
    });
  }
}

function checkIntegers(cells: Float64Array, method: string): void {
  for (let i = 0; i < cells.length; i++) {
    if (!(Math.abs(cells[i]) > MAX_CELL)) continue;
    throw new SwardError(
      `method=${method} gives ${cells[i]}, which is too large for a map of integers. ` +
        'Make the input real first: r.mapcalc "real = double(MAP)"',
    );
  }
}

export function hideMarked(values: Float64Array, isNull: Uint8Array): void {
  for (let i = 0; i < values.length; i++) if (isNull[i]) values[i] = NaN;
}

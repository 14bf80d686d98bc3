// Numbers the combinations of values that some maps hold.
import { defineBandKernel, runBands } from "../../engine/band_driver.ts";
import { NULL_CELL } from "../../grid/cells.ts";
import type { Work } from "../../parallel/work.ts";
import { TupleCounts } from "../../stats/tuple_counts.ts";
import { type Label, labelLookup } from "../../store/raster/labels.ts";
import type { RasterMap } from "../../store/raster/raster_map.ts";
import type { RasterView } from "../../store/raster/raster_reader.ts";

export const combinationBands = defineBandKernel(
  import.meta.url,
  "combinationBands",
  (_: undefined, { inputs }) => (band) => {
    const counts = new TupleCounts(inputs.length);
    counts.add(inputs.map((_, i) => band.readIntegers(i)), 0, band.length);
    return counts.tally();
  },
);

/** Side by side, in rising order with null first. That of nulls alone is left out. */
export async function combinationsOf(
  work: Work,
  inputs: readonly RasterView[],
  withNulls: boolean,
): Promise<Int32Array> {
  const width = inputs.length, counts = new TupleCounts(width);
  await runBands(work, {
    ...{ kernel: combinationBands, settings: undefined, grid: inputs[0].grid, inputs },
    reduce: (tally) => counts.merge(tally),
  });
  const { values } = counts;
  const tupleAt = (index: number): Int32Array => values.subarray(index * width, ++index * width);
  const order = Int32Array.from({ length: counts.size }, (_, index) => index).filter((index) =>
    tupleAt(index)[withNulls ? "some" : "every"]((value) => value !== NULL_CELL)
  ).sort((a, b) => {
    let layer = 0;
    while (layer < width - 1 && values[a * width + layer] === values[b * width + layer]) layer++;
    return values[a * width + layer] - values[b * width + layer];
  });
  const sorted = new Int32Array(order.length * width);
  order.forEach((index, rank) => sorted.set(tupleAt(index), rank * width));
  return sorted;
}

/** Gives each cell the rank of its combination, or null if that is not among them. */
export const crossBands = defineBandKernel(
  import.meta.url,
  "crossBands",
  (combinations: Int32Array, { inputs }) => (band) => {
    const [layers, width] = [inputs.map((_, i) => band.readIntegers(i)), inputs.length];
    const compare = (cell: number, rank: number): number => {
      for (let layer = 0; layer < width; layer++) {
        const difference = layers[layer][cell] - combinations[rank * width + layer];
        if (difference !== 0) return difference;
      }
      return 0;
    };
    const [cells, count] = [band.output(0), combinations.length / width];
    // The search starts at the last cell's rank, which is most often right.
    for (let cell = 0, rank = 0; cell < cells.length; cell++) {
      for (let low = 0, high = count; low < high; rank = Math.min(count - 1, low + high >> 1)) {
        const side = compare(cell, rank);
        if (side === 0) {
          cells[cell] = rank;
          break;
        }
        if (side < 0) high = rank;
        else low = rank + 1;
      }
    }
  },
);

export function combinationLabels(maps: readonly RasterMap[], combinations: Int32Array): Label[] {
  const lookups = maps.map((map) => labelLookup(map.labels()));
  return Array.from({ length: combinations.length / maps.length }, (_, rank) => {
    const parts = lookups.map((labelOf, layer) => {
      const value = combinations[rank * maps.length + layer];
      return value === NULL_CELL ? "NULL" : labelOf(value) || `category ${value}`;
    });
    return { low: rank, high: rank, text: parts.join("; ") };
  });
}

// The cells of a band that are null in no map, as deviations from the band's means.
import { SwardError } from "../../base/errors.ts";
import type { BandCells } from "../../engine/band_cells.ts";
import { type Block, part, rowOf } from "../../linalg/kernels/workspace.ts";
import { type Center, emptyCenter } from "../../stats/comoments.ts";
import type { RasterStack } from "./stack.ts";

/**
 * Reads bands into a block with a row for each map, where the deviations are the first `count`
 * columns. `ones` is a spare row of the same length and workspace.
 */
export function sampleReader(
  stack: RasterStack,
  into: Block,
  ones: Block,
): (band: BandCells) => Center {
  const { kernels } = into;
  rowOf(ones, 0).fill(1);
  const isIncomplete = new Uint8Array(into.cols);
  return (band) => {
    const cells = part(into, 0, 0, into.rows, band.length);
    isIncomplete.fill(0);
    const rows = stack.views.map((_, index) => {
      const row = rowOf(cells, index);
      row.set(band.readDoubles(index));
      markNulls(row, isIncomplete);
      return row;
    });
    const { origins, shifts } = emptyCenter(rows.length);
    const first = isIncomplete.subarray(0, cells.cols).indexOf(0);
    if (first < 0) return { count: 0, origins, shifts };
    let count = 0;
    for (const [index, row] of rows.entries()) {
      origins[index] = row[first];
      count = keepComplete(row, isIncomplete, row[first]);
      shifts[index] = kernels.dot(into.at + index * into.stride, ones.at, count) / count;
      kernels.addScaled(into.at + index * into.stride, ones.at, -shifts[index], count);
      if (!Number.isFinite(shifts[index])) throw tooLarge(stack.names[index]);
    }
    return { count, origins, shifts };
  };
}

export function tooLarge(name: string): SwardError {
  return new SwardError(
    `Raster map "${name}" has values that are infinite or too large for these statistics. ` +
      "Make them null with r.mapcalc, or mask them.",
  );
}

function markNulls(values: Float64Array, marks: Uint8Array): void {
  for (let i = 0; i < values.length; i++) if (values[i] !== values[i]) marks[i] = 1;
}

/** Moves the unmarked values to the front, less the origin, and gives their number. */
function keepComplete(values: Float64Array, marks: Uint8Array, origin: number): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (marks[i] === 0) values[count++] = values[i] - origin;
  return count;
}

// The cells of a band that are null in no map, as deviations from the band's means.
import { SwardError } from "../../base/errors.ts";
import type { OpenFiles } from "../../base/open_files.ts";
import type { Band } from "../../grid/bands.ts";
import { type Block, part, rowOf } from "../../linalg/kernels/workspace.ts";
import { RasterReader } from "../../store/raster/raster_reader.ts";
import type { Stack } from "./stack.ts";

/** Each mean is `origins + shifts`. One double would round away the detail of values near 1e9. */
export interface Center {
  readonly count: number;
  /** The values of one of the cells. */
  readonly origins: Float64Array;
  readonly shifts: Float64Array;
}

export function emptyCenter(size: number): Center {
  return { count: 0, origins: new Float64Array(size), shifts: new Float64Array(size) };
}

export function meansOf({ count, origins, shifts }: Center): Float64Array {
  return origins.map((origin, i) => count === 0 ? NaN : origin + shifts[i]);
}

/** The center of two sets together. Their joint scatter is the sum of theirs and of gap gapᵀ. */
export function joinCenters(a: Center, b: Center): { center: Center; gap: Float64Array } {
  if (a.count === 0) return { center: b, gap: new Float64Array(a.origins.length) };
  const count = a.count + b.count;
  const steps = a.origins.map((origin, i) => b.origins[i] - origin + (b.shifts[i] - a.shifts[i]));
  const shifts = a.shifts.map((shift, i) => shift + steps[i] * (b.count / count));
  const weight = Math.sqrt(a.count * (b.count / count));
  return { center: { count, origins: a.origins, shifts }, gap: steps.map((step) => step * weight) };
}

/**
 * Reads bands into a block with a row for each map, where the deviations are the first `count`
 * columns. `ones` is a spare row of the same length and workspace.
 */
export function sampleReader(
  stack: Stack,
  files: OpenFiles,
  into: Block,
  ones: Block,
): (band: Band) => Center {
  const { kernels } = into;
  rowOf(ones, 0).fill(1);
  const readers = stack.views.map((view) => new RasterReader(view, files));
  const isIncomplete = new Uint8Array(into.cols);
  return (band) => {
    const cells = part(into, 0, 0, into.rows, band.rowCount * stack.grid.cols);
    isIncomplete.fill(0);
    const rows = readers.map((reader, index) => {
      const row = rowOf(cells, index);
      row.set(reader.readDoubles(band));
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

import { viewOf } from "../../base/streams.ts";
import type { FloatCells } from "../../grid/cells.ts";
import { addSummary, type CellSummary, emptySummary, summarize } from "../../stats/summary.ts";

/** The lowest and highest value of a map. A map with only nulls has none. */
export interface MapRange {
  readonly min: number;
  readonly max: number;
}

/** The range file of a real map, 2D or 3D. */
export function decodeRealRange(bytes: Uint8Array): MapRange | undefined {
  if (bytes.length < 16) return undefined;
  const [min, max] = [viewOf(bytes).getFloat64(0), viewOf(bytes).getFloat64(8)];
  return min <= max ? { min, max } : undefined;
}

export function encodeRealRange({ count, min, max }: CellSummary): Uint8Array {
  const bytes = new Uint8Array(count ? 16 : 0);
  if (count) [min, max].forEach((value, index) => viewOf(bytes).setFloat64(index * 8, value));
  return bytes;
}

/** Looks at every cell, for a map whose range file is missing. NaN is null. */
export function measureRange(bands: IteratorObject<FloatCells>): MapRange | undefined {
  const { count, min, max } = bands.map(summarize).reduce(addSummary, emptySummary());
  return count ? { min, max } : undefined;
}

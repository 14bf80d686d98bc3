// Whether rules or a list of values apply to any cell of a raster.
import type { ValueRange } from "../../base/ranges.ts";
import { bandsOf } from "../../grid/bands.ts";
import { NULL_CELL } from "../../grid/cells.ts";
import { intervalLookup } from "../../grid/intervals.ts";
import type { Work } from "../../parallel/work.ts";
import { quantizer } from "../../store/raster/quantization.ts";
import type { RasterMap } from "../../store/raster/raster_map.ts";

/** Looks at the whole map, whatever the region and the mask, and stops at the first match. */
export async function holdsAny(
  map: RasterMap,
  ranges: readonly ValueRange[],
  work: Work,
  { asIntegers = false } = {},
): Promise<boolean> {
  const held = map.range();
  if (!held) return false;
  const view = map.view(map.grid, { masked: false });
  const read = asIntegers && map.type !== "CELL" ? quantizer(view.quantization) : Number;
  const [min, max] = [read(held.min), read(held.max)].sort((a, b) => a - b);
  const near = ranges.filter(([low, high]) => low <= max && high >= min);
  // The ends of the range are values of the map, so most calls read no cell.
  if (near.length === 0) return false;
  if (near.some(([low, high]) => low <= min || high >= max)) return true;
  const rangeAt = intervalLookup(near.map(([low, high]) => ({ low, high })));
  const reader = map.reader(map.grid, { masked: false });
  const isMatch = (cell: number): boolean =>
    cell === cell && cell !== NULL_CELL && rangeAt(read(cell)) !== undefined;
  for (const band of bandsOf(map.grid)) {
    if (reader.read(band).some(isMatch)) return true;
    await work.checkpoint();
  }
  return false;
}

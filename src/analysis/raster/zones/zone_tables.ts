// Results for zones as reclass tables.
import { SwardError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { formatCount, formatFixed } from "../../../base/numbers.ts";
import { NULL_CELL } from "../../../grid/cells.ts";
import type { Label } from "../../../store/raster/labels.ts";
import type { ReclassTable } from "../../../store/raster/reclass_table.ts";
import type { ClassTotal } from "../statistics/class_totals.ts";
import type { ZoneValues } from "./zonal_statistics.ts";

/** In a longer table, only the zones that occur are labelled. */
const MAX_FILLED_SPAN = 1 << 16;

/** A table for the zones from `first` to `last` of the map `base`. `valueOf` may leave some null. */
export function zoneTable(
  base: string,
  first: number,
  last: number,
  valueOf: (zone: number) => number | undefined,
): ReclassTable {
  const length = last - first + 1;
  if (length > LIMITS.reclassEntries) {
    throw new SwardError(
      `The zones of "${base}" span ${formatCount(length)} values, and a reclass map takes ` +
        `${formatCount(LIMITS.reclassEntries)}. Number them anew with r.clump or r.cross.`,
    );
  }
  return { first, values: new Int32Array(length).map((_, i) => valueOf(first + i) ?? NULL_CELL) };
}

/** Each zone's value as its label. With `isTotal`, the table's other zones have 0. */
export function zoneLabels(
  { zones, values }: ZoneValues,
  table: ReclassTable,
  isTotal: boolean,
): Label[] {
  const isFilled = isTotal && table.values.length <= MAX_FILLED_SPAN;
  const byZone = new Map(Array.from(isFilled ? table.values : [], (zone) => [zone, 0]));
  zones.forEach((zone, i) => Number.isNaN(values[i]) || byZone.set(zone, values[i]));
  return Array.from(byZone, ([low, value]) => ({ low, high: low, text: formatFixed(value, 6) }));
}

/**
 * For each zone, the value that covers most of it, and the least if several do. The totals are of
 * zones and values, in rising order, and so is the result.
 */
export function modesOfZones(totals: Iterable<ClassTotal>): Map<number, number> {
  const modes = new Map<number, number>();
  let most = 0;
  for (const { categories: [zone, value], count, area = count } of totals) {
    if (modes.has(zone.category!) && area <= most) continue;
    modes.set(zone.category!, value.category!);
    most = area;
  }
  return modes;
}

// How many cells of a volume lie in each range of values, or have each value.
import { SwardError } from "../../base/errors.ts";
import { formatCount } from "../../base/numbers.ts";
import type { Scan } from "../../stats/scan.ts";
import type { MapRange } from "../../store/raster/value_range.ts";

/** The values from `min` up to `max`, or the one value that both are. */
export interface VolumeClass extends MapRange {
  readonly cells: number;
}

/** GRASS raises the last class's end by this, to show that the maximum is in it. */
const PAST_MAXIMUM = 1e-9;
const MAX_GROUPS = 1 << 21;

/** Equal steps over a range. Infinite values count in the first and the last. */
export async function countSteps(
  scan: Scan,
  { min, max }: MapRange,
  steps: number,
): Promise<VolumeClass[]> {
  const width = (max - min) / steps, last = steps - 1, counts = new Float64Array(steps);
  const edges = counts.map((_, i) => min + i * width);
  await scan((cells) => {
    for (let i = 0; i < cells.length; i++) {
      const value = cells[i];
      if (value !== value) continue;
      let step = Math.max(0, Math.min(last, Math.floor((value - min) / width))) | 0;
      // The printed edges decide, where the division rounds across one.
      while (step > 0 && value < edges[step]) step--;
      while (step < last && value >= edges[step + 1]) step++;
      counts[step]++;
    }
  });
  return Array.from(
    counts,
    (cells, i) => ({ min: edges[i], max: edges[i + 1] ?? max + PAST_MAXIMUM, cells }),
  );
}

/** From the least value up. */
export async function countEqualValues(scan: Scan): Promise<VolumeClass[]> {
  const counts = new Map<number, number>();
  await scan((cells) => {
    for (let i = 0, end; i < cells.length; i = end) {
      const value = cells[i];
      for (end = i + 1; cells[end] === value;) end++;
      if (value === value) counts.set(value, (counts.get(value) ?? 0) + end - i);
    }
    if (counts.size <= MAX_GROUPS) return;
    throw new SwardError(
      `The map has over ${
        formatCount(MAX_GROUPS)
      } different values. Leave out -e, or round them with r3.mapcalc.`,
    );
  });
  return Array.from(
    Float64Array.from(counts.keys()).sort(),
    (value) => ({ min: value, max: value, cells: counts.get(value)! }),
  );
}

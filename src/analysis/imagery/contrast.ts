// The values between which a band is stretched.
import type { Log } from "../../base/log.ts";
import { formatFixed } from "../../base/numbers.ts";
import { scanOf } from "../../engine/cell_scan.ts";
import type { Grid } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import { valuesAtRanks } from "../../stats/ranks.ts";
import type { RasterMap } from "../../store/raster/raster_map.ts";
import { countPresent } from "../raster/sampling.ts";
import { classTotals } from "../raster/statistics/class_totals.ts";
import { classificationOf } from "../raster/statistics/classes.ts";

/** Integers of no wider a range are counted in one pass. */
const MAX_COUNTED_SPAN = 1 << 16;

/** Percentiles that lie between the two nearest values. Undefined if there are only nulls. */
export async function contrastLimits(
  map: RasterMap,
  grid: Grid,
  percentiles: readonly number[],
  { work, log }: { work: Work; log: Log },
): Promise<number[] | undefined> {
  const asStored = { steps: 1, asIntegers: false, byLabels: false };
  const classification = classificationOf(map, grid, asStored, log);
  const { view, min, max } = classification;
  const totals = map.type === "CELL" && max - min <= MAX_COUNTED_SPAN
    ? (await classTotals([classification], { skipNulls: "any" }, work)).totals
    : undefined;
  const count = totals?.reduce((sum, total) => sum + total.count, 0) ??
    await countPresent(view, work);
  if (count === 0) return undefined;
  const places = percentiles.map((percentile) => (count - 1) * percentile / 100);
  const ranks = places.flatMap((place) => [Math.floor(place), Math.ceil(place)]);
  const found = totals
    ? undefined
    : await valuesAtRanks(scanOf(work, [view]), new Map([[0, { count, min, max, ranks }]]));
  const valueAt = (rank: number): number =>
    found?.get(0)?.get(rank) ??
      totals!.find((total) => (rank -= total.count) < 0)!.categories[0].category!;
  return places.map((place) => {
    const [below, above] = [valueAt(Math.floor(place)), valueAt(Math.ceil(place))];
    const value = below + (above - below) * (place % 1);
    // GRASS keeps six decimals, which would leave nothing of a narrow range.
    return max - min < 0.01 ? value : Number(formatFixed(value, 6));
  });
}

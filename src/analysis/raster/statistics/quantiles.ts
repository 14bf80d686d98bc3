import { rankOfQuantile, valueAtRank } from "../../../stats/aggregates.ts";
import { Moments } from "../../../stats/moments.ts";
import { valuesAtRanks } from "../../../stats/ranks.ts";
import type { Scan } from "../../../stats/scan.ts";

/** The exact quantiles of all cells, for fractions from 0 to 1. Undefined if every cell is null. */
export async function quantilesOfScan(
  scan: Scan,
  fractions: readonly number[],
): Promise<number[] | undefined> {
  const moments = new Moments();
  await scan((cells) => moments.add(cells));
  const { count, min, max } = moments;
  if (count === 0) return undefined;
  if (fractions.length === 0) return [];
  const places = fractions.map((fraction) => rankOfQuantile(fraction, count));
  const ranks = [...new Set(places.flatMap((place) => [Math.floor(place), Math.ceil(place)]))];
  const values = (await valuesAtRanks(scan, new Map([[0, { count, min, max, ranks }]]))).get(0)!;
  return places.map((place) =>
    valueAtRank(place, values.get(Math.floor(place))!, values.get(Math.ceil(place))!)
  );
}

import { formatFixed } from "../../base/numbers.ts";
import { Moments } from "../../stats/moments.ts";
import { valuesAtRanks } from "../../stats/ranks.ts";
import type { Scan } from "../../stats/scan.ts";

/** Percentiles that lie between the two nearest values. Undefined if there are only nulls. */
export async function contrastLimits(
  scan: Scan,
  percentiles: readonly number[],
): Promise<number[] | undefined> {
  const moments = new Moments();
  await scan((cells) => moments.add(cells, 0, cells.length));
  const { count, min, max } = moments;
  if (count === 0) return undefined;
  const places = percentiles.map((percentile) => (count - 1) * percentile / 100);
  const ranks = places.flatMap((place) => [Math.floor(place), Math.ceil(place)]);
  const found = (await valuesAtRanks(scan, new Map([[0, { count, min, max, ranks }]]))).get(0)!;
  return places.map((place) => {
    const [below, above] = [found.get(Math.floor(place))!, found.get(Math.ceil(place))!];
    const value = below + (above - below) * (place % 1);
    // GRASS keeps six decimals, which would leave nothing of a narrow range.
    return max - min < 0.01 ? value : Number(formatFixed(value, 6));
  });
}

import { Moments } from "../../../stats/moments.ts";
import { valuesAtRanks } from "../../../stats/ranks.ts";
import { eachRun, type Scan } from "../../../stats/scan.ts";

/** A figure is null where it has no value, as when every cell is null. */
export interface Statistics {
  readonly n: number;
  readonly null_cells: number;
  readonly cells: number;
  readonly min: number | null;
  readonly max: number | null;
  readonly range: number | null;
  readonly mean: number | null;
  readonly mean_of_abs: number | null;
  readonly stddev: number | null;
  readonly variance: number | null;
  readonly coeff_var: number | null;
  readonly sum: number | null;
  readonly sum_abs: number | null;
  readonly first_quartile?: number | null;
  readonly median?: number | null;
  readonly third_quartile?: number | null;
  readonly percentiles?: readonly { percentile: number; value: number | null }[];
}

export interface ZoneStatistics extends Statistics {
  readonly zone: number;
  readonly zone_label: string;
}

/** With zones, the figures at the top are of the cells in any zone, and have no quantiles. */
export interface UnivariateResult extends Statistics {
  readonly zones?: readonly ZoneStatistics[];
}

export interface UnivariateSettings {
  /** With these, the quartiles are found too. */
  readonly percentiles?: readonly number[];
  /** Given if the scan has zones. */
  readonly zoneLabel?: (zone: number) => string;
  /** See `Moments`. */
  readonly hasSingleSquares?: boolean;
}

export async function univariate(
  scan: Scan,
  { percentiles, zoneLabel, hasSingleSquares }: UnivariateSettings = {},
): Promise<UnivariateResult> {
  const newMoments = (): Moments => new Moments(hasSingleSquares);
  const whole = newMoments();
  const byZone = new Map<number, Moments>(zoneLabel ? [] : [[0, whole]]);
  await scan((cells, zones) =>
    eachRun(cells.length, zones, (zone, from, to) => {
      whole.add(cells, from, to);
      if (zones) byZone.getOrInsertComputed(zone, newMoments).add(cells, from, to);
    })
  );
  const ranked = percentiles && await valuesAtRanks(
    scan,
    new Map(
      byZone.entries().map(([zone, { count, min, max }]) => [
        zone,
        { count, min, max, ranks: ranksOf(count, percentiles) },
      ]),
    ),
  );
  const describe = (zone: number, moments: Moments): Statistics => ({
    ...statisticsOf(moments),
    ...ranked && quantilesOf(moments.count, percentiles, ranked.get(zone)!),
  });
  if (!zoneLabel) return describe(0, whole);
  const zones = [...byZone].sort(([a], [b]) => a - b)
    .map(([zone, moments]) => ({ zone, zone_label: zoneLabel(zone), ...describe(zone, moments) }));
  return { ...statisticsOf(whole), zones };
}

/** The figures of a zone that has no cell. */
export function emptyStatistics(percentiles?: readonly number[]): Statistics {
  return {
    ...statisticsOf(new Moments()),
    ...percentiles && quantilesOf(0, percentiles, new Map()),
  };
}

function statisticsOf({ count, cells, min, max, sum, sumOfSizes, variance }: Moments): Statistics {
  const figure = (value: number): number | null => count && !Number.isNaN(value) ? value : null;
  const [mean, stddev] = [sum / count, Math.sqrt(variance)];
  return {
    n: count,
    null_cells: cells - count,
    cells,
    min: figure(min),
    max: figure(max),
    range: figure(max - min),
    mean: figure(mean),
    mean_of_abs: figure(sumOfSizes / count),
    stddev: figure(stddev),
    variance: figure(variance),
    coeff_var: figure(stddev / mean * 100),
    sum: figure(sum),
    sum_abs: figure(sumOfSizes),
  };
}

/** The ranks of the two quartiles, of the two middle values, and of the percentiles. */
export function ranksOf(count: number, percentiles: readonly number[]): number[] {
  const places = [count * 0.25, count * 0.75, ...percentiles.map((it) => count * 1e-2 * it)];
  const [first, third, ...rest] = places.map((place) => Math.max(0, Math.trunc(place - 0.5)));
  return [first, third, Math.floor((count - 1) / 2), Math.floor(count / 2), ...rest];
}

function quantilesOf(
  count: number,
  percentiles: readonly number[],
  valueAt: ReadonlyMap<number, number>,
): Partial<Statistics> {
  const [first, third, lower, upper, ...rest] = ranksOf(count, percentiles)
    .map((rank) => valueAt.get(rank) ?? null);
  return {
    first_quartile: first,
    median: lower === upper ? lower : lower! / 2 + upper! / 2,
    third_quartile: third,
    percentiles: percentiles.map((percentile, i) => ({ percentile, value: rest[i] })),
  };
}

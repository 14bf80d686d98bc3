// Statistics of a raster in each zone, from one pass over it.
import type { Lists } from "../../../base/lists.ts";
import { defineBandKernel, runBands } from "../../../engine/band_driver.ts";
import { hideMasked, NULL_CELL } from "../../../grid/cells.ts";
import { Accumulators } from "../../../stats/accumulators.ts";
import type { RunningMethod } from "../../../stats/aggregates.ts";
import type { IoContext } from "../../../store/io_context.ts";
import type { RasterView } from "../../../store/raster/raster_reader.ts";
import { bandPainter, type PaintSetup } from "../../convert/rasterize/painting.ts";
import { ranksOf } from "../../raster/statistics/univariate.ts";
import { type Samples, ZoneSamples } from "./zone_samples.ts";

/** What each statistic is made from. Those with no running aggregate need the values in order. */
export const ZONE_METHODS = {
  number: ["count"],
  null_cells: ["count"],
  minimum: ["minimum"],
  maximum: ["maximum"],
  range: ["range"],
  average: ["average"],
  stddev: ["stddev"],
  variance: ["variance"],
  coeff_var: ["stddev", "average"],
  sum: ["sum"],
  first_quartile: [],
  median: [],
  third_quartile: [],
  percentile: [],
} as const satisfies Record<string, readonly RunningMethod[]>;

export type ZoneMethod = keyof typeof ZONE_METHODS;

export function isQuantile(method: ZoneMethod): boolean {
  return ZONE_METHODS[method].length === 0;
}

export interface ZoneSettings {
  readonly paint: PaintSetup;
  readonly overlaps: Lists;
}

export interface ZoneStatistics {
  /** For each zone, with the null ones. */
  readonly cells: Float64Array;
  /** For each method, a function that gives a zone's value, or NaN. */
  readonly results: readonly ((zone: number) => number)[];
}

export async function zoneStatistics(
  context: IoContext,
  raster: RasterView,
  settings: ZoneSettings,
  zoneCount: number,
  methods: readonly ZoneMethod[],
  percentile: number,
): Promise<ZoneStatistics> {
  const running = new Accumulators(
    ["count", ...methods.flatMap((it) => ZONE_METHODS[it])],
    zoneCount,
  );
  const cells = new Float64Array(zoneCount), { mask } = raster;
  using samples = methods.some(isQuantile) ? new ZoneSamples(context, zoneCount) : undefined;
  await runBands(context.work, {
    ...{ kernel: zoneCells, settings, grid: raster.grid, scratchArrays: 3 },
    inputs: mask ? [{ ...raster, mask: undefined }, mask] : [raster],
    reduce({ zones, values }) {
      for (let i = 0; i < zones.length; i++) cells[zones[i]]++;
      running.add(values, { slots: zones });
      samples?.add({ zones, values });
    },
  });
  const ranked = await samples?.valuesAtRanks((count) => ranksOf(count, [percentile]));
  const [count, mean, stddev] = (["count", "average", "stddev"] as const).map((it) =>
    running.resultOf(it)
  );
  const atRank = (index: number) => (zone: number) => ranked![index][zone];
  const derived: Partial<Record<ZoneMethod, (zone: number) => number>> = {
    null_cells: (zone) => cells[zone] - count(zone),
    coeff_var: (zone) => stddev(zone) / mean(zone) * 100,
    first_quartile: atRank(0),
    third_quartile: atRank(1),
    median: (zone) => atRank(2)(zone) / 2 + atRank(3)(zone) / 2,
    percentile: atRank(4),
  };
  return {
    cells,
    results: methods.map((it) => derived[it] ?? running.resultOf(ZONE_METHODS[it][0]!)),
  };
}

/** Gives the cells that are in a zone, once for each zone that they are in. */
export const zoneCells = defineBandKernel(
  import.meta.url,
  "zoneCells",
  ({ paint, overlaps: { starts, items } }: ZoneSettings, { inputs }) => {
    const painted = bandPainter(paint);
    return (band): Samples => {
      const inks = painted(band) as Int32Array;
      if (inputs.length > 1) hideMasked(inks, band.readIntegers(1));
      let count = 0;
      for (let i = 0; i < inks.length; i++) {
        const ink = inks[i];
        if (ink !== NULL_CELL) count += ink >= 0 ? 1 : starts[-ink] - starts[~ink];
      }
      const [zones, values] = [new Int32Array(count), new Float64Array(count)];
      const cells = count > 0 ? band.readDoubles(0) : values;
      for (let i = 0, at = 0; at < count; i++) {
        const ink = inks[i];
        if (ink >= 0) zones[at] = ink, values[at++] = cells[i];
        else if (ink !== NULL_CELL) {
          for (let j = starts[~ink]; j < starts[-ink]; j++) {
            zones[at] = items[j], values[at++] = cells[i];
          }
        }
      }
      return { zones, values };
    };
  },
);

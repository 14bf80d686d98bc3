// Statistics of a raster in each zone, from one pass over it.
import { type Lists, release } from "../../../base/lists.ts";
import { defineBandKernel, runBands } from "../../../engine/band_driver.ts";
import { hideMasked, NULL_CELL } from "../../../grid/cells.ts";
import { Accumulators } from "../../../stats/accumulators.ts";
import type { RunningMethod } from "../../../stats/aggregates.ts";
import type { IoContext } from "../../../store/io_context.ts";
import type { RasterView } from "../../../store/raster/raster_reader.ts";
import { MANY_VERTICES } from "../../../store/vector/vector_map.ts";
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

export class ZoneStatistics implements Disposable {
  /** For each zone, with the null ones. */
  readonly cells: Float64Array;
  readonly #running: Accumulators;
  readonly #samples?: ZoneSamples;

  constructor(
    private readonly context: IoContext,
    zoneCount: number,
    private readonly methods: readonly ZoneMethod[],
  ) {
    this.cells = new Float64Array(zoneCount);
    this.#running = new Accumulators(
      ["count", ...methods.flatMap((it) => ZONE_METHODS[it])],
      zoneCount,
    );
    this.#samples = methods.some(isQuantile) ? new ZoneSamples(context, zoneCount) : undefined;
  }

  add({ mask, ...raster }: RasterView, settings: ZoneSettings): Promise<void> {
    return runBands(this.context.work, {
      ...{ kernel: zoneCells, settings, grid: raster.grid, scratchArrays: 3 },
      inputs: mask ? [raster, mask] : [raster],
      // Each worker gets a copy of the zones.
      cost: settings.paint.geometry.x.length > MANY_VERTICES ? 0 : 1,
      reduce: ({ zones, values }) => {
        const { cells } = this;
        for (let i = 0; i < zones.length; i++) cells[zones[i]]++;
        this.#running.add(values, { slots: zones });
        this.#samples?.add({ zones, values });
        release(zones, values);
      },
    });
  }

  /** For each method, a function that gives a zone's value, or NaN. */
  async results(percentile: number): Promise<((zone: number) => number)[]> {
    const ranked = await this.#samples?.valuesAtRanks((count) => ranksOf(count, [percentile]));
    const [first, third, lower, upper, chosen] = ranked ?? [];
    const resultOf = (method: RunningMethod) => this.#running.resultOf(method);
    const [count, mean, stddev] = [resultOf("count"), resultOf("average"), resultOf("stddev")];
    const derived: Partial<Record<ZoneMethod, (zone: number) => number>> = {
      null_cells: (zone) => this.cells[zone] - count(zone),
      coeff_var: (zone) => stddev(zone) / mean(zone) * 100,
      first_quartile: (zone) => first[zone],
      third_quartile: (zone) => third[zone],
      median: (zone) => lower[zone] / 2 + upper[zone] / 2,
      percentile: (zone) => chosen[zone],
    };
    return this.methods.map((it) => derived[it] ?? resultOf(ZONE_METHODS[it][0]!));
  }

  [Symbol.dispose](): void {
    this.#samples?.[Symbol.dispose]();
  }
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

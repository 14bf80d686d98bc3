// A statistic of one map in each zone of another, and the map that shows it.
import { defineBandKernel } from "../../../engine/band_driver.ts";
import { CellBuffer, type Cells, convertCells, NULL_CELL } from "../../../grid/cells.ts";
import { Accumulators } from "../../../stats/accumulators.ts";
import type { RunningMethod } from "../../../stats/aggregates.ts";
import type { Scan } from "../../../stats/scan.ts";
import { TupleCounts } from "../../../stats/tuple_counts.ts";

/** The zones that occur, in rising order, and the value of each. NaN is null. */
export interface ZoneValues {
  readonly zones: Int32Array;
  readonly values: Float64Array;
}

/** A running aggregate, and what is made of it and of the number of cells. */
type Formula = readonly [RunningMethod, ((value: number, count: number) => number)?];

/** These have the variance of a sample, which divides by one less than the count. */
const OF_A_SAMPLE = {
  variance: ["variance", (value, n) => value * n / (n - 1)],
  stddev: ["variance", (value, n) => Math.sqrt(value * n / (n - 1))],
  skewness: ["skewness", (value, n) => value * ((n - 1) / n) ** 1.5],
  kurtosis: ["kurtosis", (value, n) => (value + 3) * ((n - 1) / n) ** 2 - 3],
} as const satisfies Record<string, Formula>;

const FORMULAS = {
  count: ["count"],
  sum: ["sum", (value, n) => n === 0 ? 0 : value],
  min: ["minimum"],
  max: ["maximum"],
  range: ["range"],
  average: ["average"],
  avedev: ["average"],
  ...OF_A_SAMPLE,
  variance2: OF_A_SAMPLE.variance,
  stddev2: OF_A_SAMPLE.stddev,
  skewness2: OF_A_SAMPLE.skewness,
  kurtosis2: OF_A_SAMPLE.kurtosis,
} as const satisfies Record<string, Formula>;

export type ZonalMethod = keyof typeof FORMULAS;

/** `scan` has zones. `translate` gives the values that its cells stand for. */
export async function zonalStatistic(
  scan: Scan,
  method: ZonalMethod,
  translate: (cells: Float64Array) => Cells = (cells) => cells,
): Promise<ZoneValues> {
  const [running, finish]: Formula = FORMULAS[method];
  const known = new TupleCounts(1);
  const [doubles, slotBuffer] = [
    new CellBuffer<Float64Array>("DCELL"),
    new CellBuffer<Int32Array>("CELL"),
  ];
  const pass = async (means?: Float64Array): Promise<Float64Array> => {
    const accumulators = new Accumulators([running, "count"]);
    await scan((cells, zones) => {
      const values = doubles.take(cells.length), slots = slotBuffer.take(cells.length);
      convertCells(translate(convertCells(cells, values)), values);
      numberZones(zones!, known, slots);
      if (means) toDistances(values, slots, means);
      accumulators.reserve(known.size);
      accumulators.add(values, { slots });
    });
    const results = accumulators.results(running, new Float64Array(known.size));
    const countAt = accumulators.resultOf("count");
    return finish ? results.map((value, slot) => finish(value, countAt(slot))) : results;
  };
  const results = await pass(method === "avedev" ? await pass() : undefined);
  const met = known.tally().values, zones = met.filter((zone) => zone !== NULL_CELL).sort();
  const values = new Float64Array(zones.length), layers = [zones];
  return { zones, values: values.map((_, i) => results[known.numberOf(layers, i)]) };
}

function numberZones(zones: Int32Array, known: TupleCounts, slots: Int32Array): void {
  const layers = [zones];
  for (let i = 0, slot = 0; i < zones.length; i++) {
    if (i === 0 || zones[i] !== zones[i - 1]) slot = known.numberOf(layers, i);
    slots[i] = slot;
  }
}

function toDistances(values: Float64Array, slots: Int32Array, means: Float64Array): void {
  for (let i = 0; i < values.length; i++) values[i] = Math.abs(values[i] - means[slots[i]]);
}

/** Gives each cell of the input the value of its zone. */
export const zoneBands = defineBandKernel(
  import.meta.url,
  "zoneBands",
  ({ zones, values }: ZoneValues) => (band) => {
    const cells = band.readIntegers(0), output = band.output(0);
    for (let i = 0, zone = NULL_CELL, value = NaN; i < cells.length; i++) {
      if (cells[i] !== zone) {
        zone = cells[i];
        value = zone === NULL_CELL ? Number.NaN : values[placeOf(zone, zones)];
      }
      output[i] = value;
    }
  },
);

function placeOf(zone: number, zones: Int32Array): number {
  // Zones are often numbered without gaps.
  let high = Math.min(zones.length - 1, zone - zones[0]);
  if (zones[high] === zone) return high;
  for (let low = 0; low < high;) {
    const middle = low + high >> 1;
    if (zones[middle] < zone) low = middle + 1;
    else high = middle;
  }
  return high;
}

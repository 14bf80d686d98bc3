// Aggregates of each cell through a series of maps. The maps are read in turn, so there may be thousands.
import { defineBandKernel, runBands } from "../../../engine/band_driver.ts";
import { bandsOf, rowsPerBand } from "../../../grid/bands.ts";
import type { Work } from "../../../parallel/work.ts";
import { Accumulators, MAX_LAYERS, partsFor } from "../../../stats/accumulators.ts";
import { type Aggregate, areEven, isRunning } from "../../../stats/aggregates.ts";
import { Sample } from "../../../stats/sample.ts";
import type { RasterView } from "../../../store/raster/raster_reader.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import { AggregateOutputs, hideMarked } from "../aggregate_outputs.ts";

export interface SeriesSettings {
  readonly aggregates: readonly Aggregate[];
  /** One for each map. */
  readonly weights: readonly number[];
  /** Values outside this are null. */
  readonly range?: readonly [low: number, high: number];
  /** Whether a cell is null wherever any map is. */
  readonly spreadsNulls: boolean;
}

/** The values that are held at once for sorting. A row with more is read again for each part of it. */
const MAX_STACKED_VALUES = 6_000_000;
const MAX_BAND_CELLS = 1 << 21;

export async function runSeries(
  work: Work,
  inputs: readonly RasterView[],
  outputs: readonly RasterWriter[],
  settings: SeriesSettings,
): Promise<void> {
  const { grid } = inputs[0], methods = settings.aggregates.map(({ method }) => method);
  const stacked = methods.every(isRunning) ? 0 : inputs.length;
  const arrays = outputs.length + partsFor(methods.filter(isRunning)).length;
  const cells = Math.min(MAX_BAND_CELLS / arrays, MAX_STACKED_VALUES / stacked);
  const bandRows = Math.min(grid.rows, rowsPerBand(grid.cols), rowsPerBand(grid.cols, cells));
  await runBands(work, {
    kernel: seriesBands,
    settings: { ...settings, bandCells: bandRows * grid.cols },
    grid,
    inputs,
    outputs,
    readsInTurn: true,
    tasks: bandsOf(grid, bandRows),
    scratchArrays: arrays + Math.min(stacked, MAX_STACKED_VALUES / (bandRows * grid.cols)),
  });
}

export const seriesBands = defineBandKernel(
  import.meta.url,
  "seriesBands",
  (settings: SeriesSettings & { bandCells: number }, layout) => {
    const { aggregates, weights, range, spreadsNulls, bandCells } = settings;
    const methods = aggregates.map(({ method }) => method);
    const running = new Accumulators(methods.filter(isRunning), bandCells);
    const stack = methods.every(isRunning) ? undefined : new Stack(weights, bandCells);
    const isNull = new Uint8Array(spreadsNulls ? bandCells : 0);
    const results = new AggregateOutputs(aggregates, layout);
    return (band) =>
      results.write(band, (outputs) => {
        running.clear();
        isNull.fill(0);
        for (let from = 0; from < band.length; from += stack?.width ?? Infinity) {
          for (let first = 0; first < weights.length; first += MAX_LAYERS) {
            const own = weights.slice(first, first + MAX_LAYERS);
            const layers = own.map((_, i) => band.readDoubles(first + i));
            layers.forEach((values, i) => {
              if (range) keepWithin(values, range[0], range[1]);
              if (spreadsNulls) markNulls(values, isNull);
              stack?.put(first + i, values, from);
            });
            if (from === 0) running.addLayers(layers, own, first);
          }
          stack?.aggregate(aggregates, outputs, from);
        }
        methods.forEach((method, i) => {
          if (isRunning(method)) running.results(method, outputs[i]);
          if (spreadsNulls) hideMarked(outputs[i], isNull);
        });
      });
  },
);

/** The values of some cells in every map. */
class Stack {
  readonly width: number;
  readonly #values: Float64Array;
  readonly #isEven: boolean;
  /** The weighted one also holds the maps of no weight, which the diversity counts. */
  readonly #samples: readonly [plain: Sample, weighted: Sample];

  constructor(private readonly weights: readonly number[], bandCells: number) {
    const depth = weights.length;
    this.width = Math.max(1, Math.min(bandCells, Math.floor(MAX_STACKED_VALUES / depth)));
    this.#values = new Float64Array(this.width * depth);
    this.#isEven = areEven(weights);
    this.#samples = [new Sample(depth), new Sample(depth, true)];
  }

  put(place: number, values: Float64Array, from: number): void {
    this.#values.set(values.subarray(from, from + this.width), place * this.width);
  }

  /** Fills in the outputs whose methods need the values in order. */
  aggregate(
    aggregates: readonly Aggregate[],
    outputs: readonly Float64Array[],
    from: number,
  ): void {
    const { width, weights } = this, values = this.#values;
    const hasZeros = weights.includes(0);
    const groups = Map.groupBy(
      aggregates.keys().filter((i) => !isRunning(aggregates[i].method)),
      (i) => !this.#isEven || (hasZeros && aggregates[i].method === "diversity"),
    );
    for (const [isWeighted, indexes] of groups) {
      const sample = this.#samples[Number(isWeighted)];
      const places = [...weights.keys().filter((place) => isWeighted || weights[place] > 0)];
      for (let cell = 0; cell < Math.min(width, outputs[0].length - from); cell++) {
        sample.clear();
        for (const place of places) sample.add(values[place * width + cell], weights[place]);
        for (const i of indexes) outputs[i][from + cell] = sample.result(aggregates[i]);
      }
    }
  }
}

function keepWithin(values: Float64Array, low: number, high: number): void {
  for (let i = 0; i < values.length; i++) if (values[i] < low || values[i] > high) values[i] = NaN;
}

function markNulls(values: Float64Array, isNull: Uint8Array): void {
  for (let i = 0; i < values.length; i++) if (values[i] !== values[i]) isNull[i] = 1;
}

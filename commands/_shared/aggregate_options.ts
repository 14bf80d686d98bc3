// What the commands that aggregate cells have in common.
import { SwardError } from "../../src/base/errors.ts";
import type { Log } from "../../src/base/log.ts";
import { counted } from "../../src/base/numbers.ts";
import type { CellType } from "../../src/grid/cells.ts";
import type { Grid } from "../../src/grid/region.ts";
import {
  type Aggregate,
  aggregateOf,
  type Method,
  ORDER_METHODS,
  RUNNING_METHODS,
} from "../../src/stats/aggregates.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import type { Store } from "../../src/store/store.ts";

export const quantileOption = {
  summary: "Quantile for method=quantile, from 0 to 1",
  type: "number",
  range: [0, 1],
} as const;

/** The values of a `method=`, with their summaries. */
export function methodValues<const Name extends Method>(...names: Name[]): Record<Name, string> {
  const summaries: Record<Method, string> = { ...RUNNING_METHODS, ...ORDER_METHODS };
  return Object.fromEntries(names.map((name) => [name, summaries[name]])) as Record<Name, string>;
}

export const WINDOW_METHODS = {
  ...methodValues("average", "median", "mode", "minimum", "maximum", "range", "stddev"),
  ...methodValues("sum", "count", "variance", "diversity"),
  interspersion: "One more than the per cent of the other cells that differ from the centre",
  ...methodValues("quart1", "quart3", "perc90", "quantile"),
};

/** One for each output. `quantile=` has a value for each, or for each that is a quantile. */
export function aggregatesOf<Name extends string>(
  options: { output: readonly string[]; method: readonly Name[]; quantile?: readonly number[] },
  log: Log,
): Aggregate<Name>[] {
  const { output, method: methods, quantile: quantiles = [] } = options;
  if (methods.length !== output.length) {
    throw new SwardError(
      `output= has ${counted(output.length, "map")} and method= has ` +
        `${counted(methods.length, "method")}. Give one method for each map.`,
    );
  }
  const wanted = methods.filter((method) => method === "quantile").length;
  const needed = methods.findLastIndex((method) => method === "quantile") + 1;
  if (wanted === 0 && quantiles.length) log.warn("quantile= is used only by method=quantile.");
  if (quantiles.length >= needed && (!wanted || quantiles.length <= methods.length)) {
    return methods.map((method, i) => aggregateOf(method, quantiles[i]));
  }
  if (quantiles.length !== wanted) {
    throw new SwardError(
      `method=quantile needs ${counted(wanted, "value")} in quantile=, not ${quantiles.length}.`,
    );
  }
  const rest = [...quantiles];
  return methods.map((method) => aggregateOf(method, method === "quantile" ? rest.shift() : 0));
}

/** The names without their mapset, once it is known that each may be written. */
export function distinctOutputs(
  store: Store,
  kind: "raster" | "raster_3d",
  names: readonly string[],
): string[] {
  const plain = names.map((name) => store.checkOutput(kind, name).name);
  const twice = plain.find((name, i) => plain.indexOf(name) < i);
  if (twice) throw new SwardError(`output= names "${twice}" twice.`);
  return plain;
}

export function writersFor(
  store: Store,
  names: readonly string[],
  grid: Grid,
  types: readonly CellType[],
): RasterWriter[] {
  return distinctOutputs(store, "raster", names).map((name, i) =>
    new RasterWriter(store, name, grid, types[i])
  );
}

export function warnIfAllNull(log: Log, writers: readonly RasterWriter[], input: string): void {
  const names = writers.filter(({ summary }) => !summary.count).map(({ item }) => `"${item.name}"`);
  if (names.length === 0) return;
  log.warn(
    `Every cell of ${names.join(", ")} is null. If the region misses the input: ` +
      `g.region raster=${input}`,
  );
}

export function warnIfVolumeIsNull(log: Log, { count }: { count: number }, input: string): void {
  if (count) return;
  log.warn(`Every cell is null. If the region misses the input: g.region raster_3d=${input}`);
}

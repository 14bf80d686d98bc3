// Running aggregates of many samples at once: of each cell of a band, or of each zone of a map.
import { apart } from "../base/hot_loops.ts";
import {
  addExtremes,
  addMoments,
  addSpreads,
  addSums,
  addWeights,
  type Batch,
  EMPTY_STATE,
  mergeExtremes,
  mergeMoments,
  mergeSums,
  type Part,
  type State,
} from "./accumulator_updates.ts";
import type { RunningMethod } from "./aggregates.ts";

/** Both, since either alone cannot tell an empty sample from an infinite value. */
const EXTREMES = ["min", "max"] as const;
const SPREAD = ["weight", "origin", "shift", "m2"] as const;
const SHAPE = [...SPREAD, "m3", "m4"] as const;
const TREND = [...SPREAD, "meanX", "xx", "xy"] as const;

const PARTS: Readonly<Record<RunningMethod, readonly Part[]>> = {
  count: ["weight"],
  sum: ["weight", "sum"],
  average: ["weight", "sum"],
  minimum: EXTREMES,
  maximum: EXTREMES,
  range: EXTREMES,
  min_raster: ["min", "minPlace"],
  max_raster: ["max", "maxPlace"],
  variance: SPREAD,
  stddev: SPREAD,
  skewness: SHAPE,
  kurtosis: SHAPE,
  slope: TREND,
  offset: TREND,
  detcoeff: TREND,
  tvalue: TREND,
};

export const MAX_LAYERS = 4;

/** A line that fits this well fits exactly, but for rounding. */
const PERFECT_FIT = 1 - 16 * Number.EPSILON;

/** The arrays that accumulators hold for these methods. */
export function partsFor(methods: readonly RunningMethod[]): Part[] {
  return [...new Set(methods.flatMap((method) => PARTS[method]))];
}

type Result = (slot: number) => number;

export class Accumulators {
  #size = 0;
  #results?: Record<RunningMethod, Result>;
  #inOrder = new Int32Array(0);
  readonly #parts: Part[];
  readonly #state = Object.fromEntries(
    Object.keys(EMPTY_STATE).map((part) => [part, new Float64Array(0)]),
  ) as State;

  /** With `hasNegativeWeights`, which only sums can take, a sample of no weight may hold values. */
  constructor(methods: readonly RunningMethod[], size = 0, readonly hasNegativeWeights = false) {
    this.#parts = partsFor(hasNegativeWeights ? [...methods, "minimum"] : methods);
    this.reserve(size);
  }

  /** Makes room for this many samples, and keeps those that there are. */
  reserve(size: number): void {
    if (size <= this.#size) return;
    size = Math.max(size, 2 * this.#size);
    for (const part of this.#parts) {
      const larger = new Float64Array(size);
      if (EMPTY_STATE[part] !== 0) larger.fill(EMPTY_STATE[part]);
      larger.set(this.#state[part]);
      this.#state[part] = larger;
    }
    this.#size = size;
    this.#results = undefined;
  }

  clear(): void {
    for (const part of this.#parts) this.#state[part].fill(EMPTY_STATE[part]);
  }

  /** Without `slots`, the first value goes to the first sample, and so on. Extremes take no weights. */
  add(values: Float64Array, settings: Partial<Omit<Batch, "values">> = {}): void {
    const { slots = this.#slotsInOrder(), weight = 1, weights, place = 0 } = settings;
    const batch = { values, slots, weight, weights, place }, state = this.#state;
    this.#addSumsAndExtremes(batch);
    if (weight === 0) return;
    if (state.m2.length) addMoments(state, batch);
    else if (state.weight.length) addWeights(state.weight, batch);
  }

  /** Adds up to `MAX_LAYERS` arrays that each have a value for every sample, a weight, and the next place. */
  addLayers(layers: readonly Float64Array[], weights: readonly number[], firstPlace: number): void {
    const state = this.#state, slots = this.#slotsInOrder();
    const isFused = state.m2.length > 0 && state.m3.length + state.xx.length === 0 &&
      !weights.includes(0);
    if (isFused) addSpreads(state, layers, weights);
    layers.forEach((values, i) => {
      const batch = { values, slots, weight: weights[i], place: firstPlace + i };
      if (isFused) this.#addSumsAndExtremes(batch);
      else this.add(values, batch);
    });
  }

  #addSumsAndExtremes(batch: Batch): void {
    const { min, max, minPlace, maxPlace, sum } = this.#state;
    if (min.length) addExtremes(min, minPlace, -1, batch);
    if (max.length) addExtremes(max, maxPlace, 1, batch);
    if (sum.length && batch.weight !== 0) addSums(sum, batch);
  }

  /** Takes over the samples of accumulators with the same methods and size. */
  copy(other: Accumulators): void {
    for (const part of this.#parts) this.#state[part].set(other.#state[part]);
  }

  /**
   * Joins to each of the first `length` samples the one `offset` further on in `other`, which may
   * be this. It is for the methods up to the variance.
   */
  merge(other: Accumulators, offset: number, length: number, weight = 1): void {
    const into = this.#state, from = other.#state;
    length = Math.min(length, this.#size - offset);
    if (into.min.length) mergeExtremes(into.min, from.min, offset, length, -1);
    if (into.max.length) mergeExtremes(into.max, from.max, offset, length, 1);
    if (into.sum.length) mergeSums(into.sum, from.sum, offset, length, weight);
    if (into.m2.length) mergeMoments(into, from, offset, length, weight);
    else if (into.weight.length) mergeSums(into.weight, from.weight, offset, length, weight);
  }

  /** The results of the first samples, as many as `into` holds. */
  results(method: RunningMethod, into: Float64Array): Float64Array {
    const { weight, sum, m2 } = this.#state;
    // The usual ones have loops of their own, since a call would put each result on the heap.
    if (method === "average") return averages(sum, weight, into);
    if (method === "variance" || method === "stddev") {
      return spreads(m2, weight, method === "stddev", into);
    }
    const resultAt = this.resultOf(method);
    for (let i = 0; i < into.length; i++) into[i] = resultAt(i);
    return into;
  }

  /** A function that gives a sample's result, or NaN. It is valid until `reserve` is called. */
  resultOf(method: RunningMethod): Result {
    // The same function each time, so that V8 can inline it.
    return (this.#results ??= this.#allResults())[method];
  }

  #allResults(): Record<RunningMethod, Result> {
    const { weight, sum, min, max, minPlace, maxPlace, origin, shift, m2, m3, m4, meanX, xx, xy } =
      this.#state;
    // An infinite value makes it NaN or infinite, depending on the order.
    const variance = (i: number): number => m2[i] < Infinity ? m2[i] / weight[i] : Number.NaN;
    const fit = (i: number): number => {
      const share = xy[i] / xx[i] * (xy[i] / m2[i]);
      return share > PERFECT_FIT ? 1 : share;
    };
    return {
      count: (i) => weight[i],
      sum: this.hasNegativeWeights
        ? (i) => min[i] <= max[i] ? sum[i] : Number.NaN
        : (i) => weight[i] === 0 ? Number.NaN : sum[i],
      average: (i) => weight[i] === 0 ? Number.NaN : sum[i] / weight[i],
      minimum: (i) => min[i] <= max[i] ? min[i] : Number.NaN,
      maximum: (i) => min[i] <= max[i] ? max[i] : Number.NaN,
      range: (i) => min[i] <= max[i] ? max[i] - min[i] : Number.NaN,
      min_raster: (i) => minPlace[i],
      max_raster: (i) => maxPlace[i],
      variance,
      stddev: (i) => m2[i] < Infinity ? Math.sqrt(m2[i] / weight[i]) : Number.NaN,
      skewness: (i) => m3[i] / m2[i] / Math.sqrt(variance(i)),
      kurtosis: (i) => m4[i] / m2[i] / variance(i) - 3,
      slope: (i) => xy[i] / xx[i],
      offset: (i) => origin[i] + shift[i] - meanX[i] * (xy[i] / xx[i]),
      detcoeff: fit,
      tvalue: (i) => Math.sqrt(fit(i) * (weight[i] - 2) / (1 - fit(i))),
    };
  }

  #slotsInOrder(): Int32Array {
    if (this.#inOrder.length < this.#size) {
      const slots = this.#inOrder = new Int32Array(this.#size);
      for (let i = 0; i < slots.length; i++) slots[i] = i;
    }
    return this.#inOrder;
  }
}

const averages = apart((sums: Float64Array, weights: Float64Array, into: Float64Array) => {
  for (let i = 0; i < into.length; i++) {
    into[i] = weights[i] === 0 ? Number.NaN : sums[i] / weights[i];
  }
  return into;
});

const spreads = apart(
  (m2: Float64Array, weights: Float64Array, isRoot: boolean, into: Float64Array) => {
    for (let i = 0; i < into.length; i++) {
      const variance = m2[i] < Infinity ? m2[i] / weights[i] : Number.NaN;
      into[i] = isRoot ? Math.sqrt(variance) : variance;
    }
    return into;
  },
);

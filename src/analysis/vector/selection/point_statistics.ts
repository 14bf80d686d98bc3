// The points in the areas of each category, and an aggregate of their values.
import { groupIntoLists, listAt, NumberList } from "../../../base/lists.ts";
import { CategoryRecords } from "../../../engine/category_records.ts";
import type { Features } from "../../../geometry/features.ts";
import type { Work } from "../../../parallel/work.ts";
import { Accumulators } from "../../../stats/accumulators.ts";
import {
  aggregateOf,
  isRunning,
  ORDER_METHODS,
  RUNNING_METHODS,
} from "../../../stats/aggregates.ts";
import { Sample } from "../../../stats/sample.ts";
import type { VectorMap } from "../../../store/vector/vector_map.ts";
import { categoriesIn, type FeatureChoice, typeCodes } from "../feature_choice.ts";
import { FigureSet } from "./figure_set.ts";

export const POINT_METHODS = {
  sum: RUNNING_METHODS.sum,
  average: RUNNING_METHODS.average,
  median: ORDER_METHODS.median,
  mode: ORDER_METHODS.mode,
  minimum: RUNNING_METHODS.minimum,
  min_cat: "Category of the first point with the least value",
  maximum: RUNNING_METHODS.maximum,
  max_cat: "Category of the first point with the greatest value",
  range: RUNNING_METHODS.range,
  stddev: RUNNING_METHODS.stddev,
  variance: RUNNING_METHODS.variance,
  diversity: ORDER_METHODS.diversity,
} as const;
export type PointMethod = keyof typeof POINT_METHODS;

function chosenIn(features: Features, index: number, { layer, accepts }: FeatureChoice): number[] {
  const all = categoriesIn(features, index, layer), chosen = accepts ? all.filter(accepts) : all;
  return chosen.length > 1 ? [...new Set(chosen)] : chosen;
}

export class PointTally {
  /** The number of points of each category of area. A zone is a place in this. */
  readonly counts = new CategoryRecords([0]);
  /** Points that were left out for want of a category, and those in an area that have no value. */
  unlabelled = 0;
  valueless = 0;
  readonly #areas: FigureSet;
  readonly #zones = new NumberList<Int32Array>(Int32Array);
  readonly #values = new NumberList<Float64Array>(Float64Array);
  readonly #categories = new NumberList<Int32Array>(Int32Array);

  constructor(map: VectorMap, private readonly choice: FeatureChoice) {
    this.#areas = new FigureSet(map, ["area"], (centroid) => {
      const categories = centroid < 0 ? [] : chosenIn(map.features(), centroid, choice);
      for (const category of categories) this.counts.indexOf(category);
      return categories.length > 0;
    });
  }

  /** A point on a boundary is in the areas on both sides, but counts once for a category. */
  async add(
    batches: Iterable<Features>,
    choice: FeatureChoice,
    valueOf: ((category: number) => number) | undefined,
    work: Work,
  ): Promise<void> {
    const codes = typeCodes(choice.types);
    for (const points of batches) {
      const { types, starts, x, y } = points;
      for (let i = 0; i < types.length; i++) {
        if (!codes.has(types[i])) continue;
        const categories = chosenIn(points, i, choice);
        if (categories.length) this.#addPoint(x[starts[i]], y[starts[i]], categories, valueOf);
        else if (categoriesIn(points, i, choice.layer).length === 0) this.unlabelled++;
      }
      await work.checkpoint();
    }
  }

  /** By zone; NaN where there is no value. */
  results(method: PointMethod): Float64Array {
    const results = new Float64Array(this.counts.size);
    const slots = this.#zones.view(), values = this.#values.view();
    const byZone = groupIntoLists(results.length, (add) => slots.forEach((it, i) => add(it, i)));
    const ofEach = (result: (members: Int32Array, zone: number) => number): Float64Array =>
      results.map((_, zone) => {
        const members = listAt(byZone, zone);
        return members.length ? result(members, zone) : Number.NaN;
      });
    if (isRunning(method)) {
      const accumulators = new Accumulators([method], results.length);
      accumulators.add(values, { slots });
      const resultOf = accumulators.resultOf(method);
      return ofEach((_, zone) => resultOf(zone));
    }
    if (method === "min_cat" || method === "max_cat") {
      const sign = method === "min_cat" ? 1 : -1;
      const better = (a: number, b: number): number => sign * values[b] < sign * values[a] ? b : a;
      return ofEach((members) => this.#categories.values[members.reduce(better)]);
    }
    const largest = ofEach(({ length }) => length).reduce((most, it) => it > most ? it : most, 0);
    const sample = new Sample(largest), aggregate = aggregateOf(method);
    return ofEach((members) => {
      sample.clear();
      for (const i of members) sample.add(values[i], 1);
      return sample.result(aggregate);
    });
  }

  #addPoint(
    x: number,
    y: number,
    categories: number[],
    valueOf?: (category: number) => number,
  ): void {
    const areas = this.#areas, zones: number[] = [];
    for (const item of areas.at(x, y)) {
      for (const category of chosenIn(areas.features, areas.labels[item], this.choice)) {
        const zone = this.counts.find(category);
        if (!zones.includes(zone)) zones.push(zone);
      }
    }
    for (const zone of zones) this.counts.values[zone]++;
    if (!valueOf || zones.length === 0) return;
    let hasValue = false;
    for (const category of categories) {
      const value = valueOf(category);
      if (Number.isNaN(value)) continue;
      hasValue = true;
      for (const zone of zones) {
        this.#zones.push(zone);
        this.#values.push(value);
        this.#categories.push(category);
      }
    }
    if (!hasValue) this.valueless++;
  }
}

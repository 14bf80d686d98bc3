// The aggregates that need the values of a sample in order.
import { type Aggregate, rankOfQuantile, valueAtRank } from "./aggregates.ts";
import { diversity } from "./order_statistics.ts";
import { TaggedValues } from "./tagged_values.ts";

/** One sample at a time: `clear`, `add` each value, and ask for any results. */
export class Sample {
  #count = 0;
  #isSorted = false;
  readonly #sorted: TaggedValues;
  /** By tag. */
  readonly #weights: Float64Array;

  constructor(capacity: number, private readonly isWeighted = false) {
    this.#sorted = new TaggedValues(capacity);
    this.#weights = new Float64Array(isWeighted ? capacity : 0);
  }

  clear(): void {
    this.#count = 0;
    this.#isSorted = false;
  }

  /** NaN is null, and is passed over. */
  add(value: number, weight: number): void {
    if (value !== value) return;
    const at = this.#count++;
    this.#sorted.values[at] = value;
    this.#sorted.tags[at] = at;
    if (this.isWeighted) this.#weights[at] = weight;
  }

  /** A quantile, the mode or the diversity. Of no values, the last is 0 and the others are NaN. */
  result({ method, fraction }: Aggregate<string>): number {
    const count = this.#count, { values } = this.#sorted;
    if (count === 0) return method === "diversity" ? 0 : Number.NaN;
    if (!this.#isSorted) this.#sorted.sort(count);
    this.#isSorted = true;
    if (fraction === undefined) {
      return method === "mode" ? this.#mode() : diversity(values, 0, count);
    }
    if (this.isWeighted) return this.#weightedQuantile(fraction);
    const rank = rankOfQuantile(fraction, count);
    return valueAtRank(rank, values[Math.floor(rank)], values[Math.ceil(rank)]);
  }

  #mode(): number {
    const { values, tags } = this.#sorted;
    let best = NaN, most = 0;
    for (let i = 0, run = 0; i < this.#count; i++) {
      if (i > 0 && values[i] !== values[i - 1]) run = 0;
      run += this.isWeighted ? this.#weights[tags[i]] : 1;
      if (run <= most) continue;
      best = values[i];
      most = run;
    }
    return best;
  }

  /** The first value at which the weights add up to that fraction of their total. */
  #weightedQuantile(fraction: number): number {
    const { values, tags } = this.#sorted, weights = this.#weights;
    let total = 0;
    for (let i = 0; i < this.#count; i++) total += weights[tags[i]];
    for (let i = 0, reached = 0; i < this.#count; i++) {
      reached += weights[tags[i]];
      if (reached > 0 && reached >= total * fraction) return values[i];
    }
    return NaN;
  }
}

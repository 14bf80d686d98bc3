import { NumberList } from "../base/lists.ts";

/**
 * A few numbers for each category, in flat arrays. A million take 30 MB, where a `Map` takes 150.
 *
 *     const at = totals.placeOf(category);
 *     totals.values[at] += size;
 */
export class CategoryRecords implements Iterable<[category: number, values: number[]]> {
  readonly #categories = new NumberList<Int32Array>(Int32Array, 64, true);
  readonly #values = new NumberList<Float64Array>(Float64Array, 64, true);
  /** A hash table of indexes plus 1, kept at most half full. */
  #slots = new Int32Array(128);

  /** A new category's record is a copy of `initial`. */
  constructor(private readonly initial: readonly number[] = []) {}

  get size(): number {
    return this.#categories.length;
  }

  /** Adding a category may replace this array, so ask for it after `placeOf`. */
  get values(): Float64Array {
    return this.#values.values;
  }

  /** In the order in which they were added. */
  get categories(): Int32Array {
    return this.#categories.view();
  }

  /** A category's place in `categories`, or -1. */
  find(category: number): number {
    return this.#slots[this.#slotOf(category)] - 1;
  }

  /** A category's place in `categories`, to which it is added if it is new. */
  indexOf(category: number): number {
    const slot = this.#slotOf(category);
    if (this.#slots[slot] > 0) return this.#slots[slot] - 1;
    this.#categories.push(category);
    for (const value of this.initial) this.#values.push(value);
    this.#slots[slot] = this.size;
    if (2 * this.size > this.#slots.length) {
      this.#slots = new Int32Array(2 * this.#slots.length);
      this.categories.forEach((it, index) => this.#slots[this.#slotOf(it)] = index + 1);
    }
    return this.size - 1;
  }

  /** Where a category's record starts in `values`. It is added if it is new. */
  placeOf(category: number): number {
    return this.indexOf(category) * this.initial.length;
  }

  /** By rising category. */
  *[Symbol.iterator](): Generator<[category: number, values: number[]]> {
    for (const category of this.categories.toSorted()) {
      const at = this.placeOf(category);
      yield [category, this.initial.map((_, i) => this.values[at + i])];
    }
  }

  #slotOf(category: number): number {
    const slots = this.#slots, categories = this.#categories.values, mask = slots.length - 1;
    let slot = Math.imul(category, 0x9e3779b1) >>> Math.clz32(mask);
    while (slots[slot] > 0 && categories[slots[slot] - 1] !== category) slot = slot + 1 & mask;
    return slot;
  }
}

import { NumberList, release } from "../base/lists.ts";

const MAX_LOAD = 2 / 3;

/** Numbers points from 0 as they are first met. Only exactly equal coordinates are one point. */
export class PointIndex {
  readonly x: NumberList<Float64Array>;
  readonly y: NumberList<Float64Array>;
  /** A hash table of point numbers plus 1. */
  #slots: Int32Array;
  readonly #pair = new Float64Array(2);
  readonly #words = new Int32Array(this.#pair.buffer);

  constructor(expected = 0) {
    this.x = new NumberList<Float64Array>(Float64Array, 2 * expected + 64);
    this.y = new NumberList<Float64Array>(Float64Array, 2 * expected + 64);
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(expected / MAX_LOAD + 16)));
  }

  /** Frees what is needed to add points. */
  close(): void {
    release(this.#slots);
  }

  get count(): number {
    return this.x.length;
  }

  numberOf(x: number, y: number): number {
    const slot = this.#slotOf(x, y);
    if (this.#slots[slot]) return this.#slots[slot] - 1;
    this.x.push(x);
    this.y.push(y);
    this.#slots[slot] = this.count;
    if (this.count > MAX_LOAD * this.#slots.length) {
      const { length } = this.#slots;
      release(this.#slots);
      this.#slots = new Int32Array(4 * length);
      for (let i = 0; i < this.count; i++) {
        this.#slots[this.#slotOf(this.x.values[i], this.y.values[i])] = i + 1;
      }
    }
    return this.count - 1;
  }

  #slotOf(x: number, y: number): number {
    const [slots, words] = [this.#slots, this.#words];
    // Adding 0 makes -0 hash as 0, which it equals.
    this.#pair[0] = x + 0;
    this.#pair[1] = y + 0;
    let hash = 0;
    for (let i = 0; i < 4; i++) {
      hash = Math.imul(hash ^ words[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let slot = hash & slots.length - 1;; slot = slot + 1 & slots.length - 1) {
      const point = slots[slot] - 1;
      if (point < 0 || (this.x.values[point] === x && this.y.values[point] === y)) return slot;
    }
  }
}

import { SwardError } from "../base/errors.ts";
import { formatCount } from "../base/numbers.ts";

/** Past this, the table and the report made from it would not fit in memory. */
const MAX_TUPLES = 20_000_000;

/** Tuples as plain data: the values of each, side by side, and its cells and their area. */
export interface Tally {
  readonly values: Int32Array;
  readonly counts: Float64Array;
  readonly areas: Float64Array;
}

/** Counts the cells that have each combination of values in some integer maps. */
export class TupleCounts {
  /** Tuples are numbered in the order in which they were first met. */
  size = 0;
  /** The `width` values of each tuple. */
  values: Int32Array;
  counts = new Float64Array(64);
  areas = new Float64Array(64);
  /** A hash table, at most half full, of tuple numbers plus one. */
  #slots = new Int32Array(128);

  constructor(readonly width: number) {
    this.values = new Int32Array(64 * width);
  }

  /**
   * Adds the cells from `from` up to `to`, each of one area. It goes from east to west, which puts
   * the tuples in the order that decides ties in GRASS's sorted report.
   */
  add(layers: readonly Int32Array[], from: number, to: number, cellArea = 0): void {
    const { width } = this;
    for (let end = to, start = to; end > from; end = start) {
      start = from;
      for (let layer = 0; layer < width && start < end - 1; layer++) {
        const cells = layers[layer];
        const value = cells[end - 1];
        let first = end - 1;
        while (first > start && cells[first - 1] === value) first--;
        start = first;
      }
      const tuple = this.numberOf(layers, start);
      this.counts[tuple] += end - start;
      this.areas[tuple] += (end - start) * cellArea;
    }
  }

  /** Adds what was counted in later cells. */
  merge({ values, counts, areas }: Tally): void {
    // Value `i` of a tuple is then at the same index of view `i`.
    const layers = Array.from({ length: this.width }, (_, layer) => values.subarray(layer));
    for (let i = 0; i < counts.length; i++) {
      const tuple = this.numberOf(layers, i * this.width);
      this.counts[tuple] += counts[i];
      this.areas[tuple] += areas[i];
    }
  }

  tally(): Tally {
    const { size, width, values, counts, areas } = this;
    return {
      values: values.subarray(0, size * width),
      counts: counts.subarray(0, size),
      areas: areas.subarray(0, size),
    };
  }

  /** The number of the tuple that the layers have in a cell. A new tuple gets the next. */
  numberOf(layers: readonly Int32Array[], cell: number): number {
    const { width, values } = this;
    const slots = this.#slots;
    let hash = 0;
    for (let layer = 0; layer < width; layer++) hash = mix(hash, layers[layer][cell]);
    for (let slot = hash & slots.length - 1;; slot = slot + 1 & slots.length - 1) {
      const tuple = slots[slot] - 1;
      if (tuple < 0) return this.#insert(layers, cell, slot);
      let layer = 0;
      while (layer < width && values[tuple * width + layer] === layers[layer][cell]) layer++;
      if (layer === width) return tuple;
    }
  }

  #insert(layers: readonly Int32Array[], cell: number, slot: number): number {
    if (this.size === MAX_TUPLES) {
      throw new SwardError(
        `There are more than ${formatCount(MAX_TUPLES)} different values to count. ` +
          "Use fewer maps or classes, or a smaller region.",
      );
    }
    const tuple = this.size++;
    layers.forEach((cells, layer) => this.values[tuple * this.width + layer] = cells[cell]);
    this.#slots[slot] = tuple + 1;
    if (this.size === this.counts.length) this.#grow();
    return tuple;
  }

  #grow(): void {
    const { width, size, values, counts, areas } = this;
    (this.values = new Int32Array(2 * values.length)).set(values);
    (this.counts = new Float64Array(2 * size)).set(counts);
    (this.areas = new Float64Array(2 * size)).set(areas);
    const slots = this.#slots = new Int32Array(4 * size);
    for (let tuple = 0; tuple < size; tuple++) {
      let slot = 0;
      for (let layer = 0; layer < width; layer++) slot = mix(slot, values[tuple * width + layer]);
      while (slots[slot &= slots.length - 1] !== 0) slot++;
      slots[slot] = tuple + 1;
    }
  }
}

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ product >>> 15;
}

import type { SQLOutputValue } from "node:sqlite";

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);
const TAGS = { null: 1, integer: 2, real: 3, text: 4, blob: 5 };

/**
 * 64 bits that tell one set of rows from another, whatever their order. Undo steps store them, so
 * the formula is a part of the state folder's format. It is no defence against a deliberate change.
 */
export class RowDigest {
  count = 0;
  #sumLow = 0;
  #sumHigh = 0;
  #low = 0;
  #high = 0;

  /** Adds the values from index `first` on. Integers are bigints. */
  add(row: readonly SQLOutputValue[], first = 0): void {
    this.#low = 0x243f6a88;
    this.#high = 0x13198a2e;
    for (let i = first; i < row.length; i++) this.#addValue(row[i]);
    this.#mix(row.length - first);
    this.#sumLow = (this.#sumLow + this.#low) | 0;
    this.#sumHigh = (this.#sumHigh + this.#high) | 0;
    this.count++;
  }

  toString(): string {
    return `${this.count}:${this.#sumLow >>> 0}:${this.#sumHigh >>> 0}`;
  }

  #addValue(value: SQLOutputValue): void {
    if (value === null) return this.#mix(TAGS.null);
    if (typeof value === "string") {
      for (let i = 0; i < value.length; i++) this.#mix(value.charCodeAt(i));
      return this.#mix(TAGS.text + (value.length << 3));
    }
    if (typeof value === "object") {
      for (let i = 0; i < value.length; i++) this.#mix(value[i]);
      return this.#mix(TAGS.blob + (value.length << 3));
    }
    double[0] = Number(value);
    this.#mix(halves[0]);
    this.#mix(halves[1]);
    if (typeof value === "number") return this.#mix(TAGS.real);
    if (!Number.isSafeInteger(double[0])) this.#mix(Number(value & 0xffffn));
    this.#mix(TAGS.integer);
  }

  #mix(word: number): void {
    const low = Math.imul(this.#low ^ word, 0x9e3779b1);
    const high = Math.imul(this.#high + word | 0, 0x85ebca6b);
    this.#low = low ^ (low >>> 15) ^ (high << 7);
    this.#high = high ^ (high >>> 13) ^ (low >>> 19);
  }
}

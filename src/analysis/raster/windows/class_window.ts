// The mode, diversity and interspersion of a sliding window, from a histogram of the block's values.
import type { Aggregate } from "../../../stats/aggregates.ts";
import type { TaggedValues } from "../../../stats/tagged_values.ts";
import type { Block } from "./blocks.ts";
import { type Footprint, membersOf } from "./footprint.ts";
import type { Move, SlidingWindow } from "./sliding_windows.ts";

const NONE = -1;

export class ClassWindow implements SlidingWindow {
  /** Of each cell of the block: the rank of its value among the different ones, or `NONE`. */
  readonly #classes: Int32Array;
  readonly #values: Float64Array;
  readonly #counts: Int32Array;
  readonly #members: Int32Array;
  readonly #centre: number;
  readonly #holdsCentre: boolean;
  #classCount = 0;
  #count = 0;
  #diversity = 0;
  /** `NONE` once a cell of that class has left, until it is looked for again. */
  #mode = NONE;

  constructor(footprint: Footprint, { values: { length }, stride }: Block) {
    this.#classes = new Int32Array(length);
    this.#values = new Float64Array(length);
    this.#counts = new Int32Array(length);
    this.#members = membersOf(footprint, stride).offsets;
    this.#centre = footprint.reach * (stride + 1);
    this.#holdsCentre = this.#members.includes(this.#centre);
  }

  reset({ values, tags }: TaggedValues, count: number): void {
    const classes = this.#classes.fill(NONE);
    let last = NONE;
    for (let i = 0; i < count; i++) {
      if (i === 0 || values[i] !== values[i - 1]) this.#values[++last] = values[i];
      classes[tags[i]] = last;
    }
    this.#counts.fill(0, 0, this.#classCount = last + 1);
    this.#count = this.#diversity = 0;
    this.#mode = NONE;
  }

  move(corner: number, { entering, leaving }: Move): void {
    const classes = this.#classes, counts = this.#counts;
    for (let i = 0; i < leaving.length; i++) {
      const own = classes[corner + leaving[i]];
      if (own === NONE) continue;
      this.#count--;
      if (--counts[own] === 0) this.#diversity--;
      if (own === this.#mode) this.#mode = NONE;
    }
    for (let i = 0; i < entering.length; i++) {
      const own = classes[corner + entering[i]];
      if (own === NONE) continue;
      this.#count++;
      if (counts[own]++ === 0) this.#diversity++;
      if (this.#mode !== NONE && this.#beats(own, this.#mode)) this.#mode = own;
    }
  }

  result({ method }: Aggregate<string>, corner: number): number {
    if (method === "diversity") return this.#diversity;
    if (method === "interspersion") {
      return this.#interspersion(this.#classes[corner + this.#centre]);
    }
    if (this.#count === 0) return NaN;
    if (this.#mode === NONE) this.#mode = this.#findMode(corner);
    return this.#values[this.#mode];
  }

  /** One more than the per cent of the other cells that differ from the centre; 0 if there are none. */
  #interspersion(centre: number): number {
    if (centre === NONE) return NaN;
    const others = this.#count - (this.#holdsCentre ? 1 : 0);
    return others && Math.floor(100 * (this.#count - this.#counts[centre]) / others + 1.5);
  }

  /** Goes through the block's classes or the window's cells, whichever are fewer. */
  #findMode(corner: number): number {
    const members = this.#members, byClass = this.#classCount <= members.length;
    let mode = 0;
    for (let i = 0; i < Math.min(this.#classCount, members.length); i++) {
      const own = byClass ? i : this.#classes[corner + members[i]];
      if (own !== NONE && this.#beats(own, mode)) mode = own;
    }
    return mode;
  }

  #beats(one: number, other: number): boolean {
    const lead = this.#counts[one] - this.#counts[other];
    return lead > 0 || (lead === 0 && one < other);
  }
}

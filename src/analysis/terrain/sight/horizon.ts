// The skyline of the cells that have been passed so far, within one wedge of the view.
//
// A place `u` cells out along the wedge's axis and `v` to the side has the heading `v / u`, and the
// bearing `atan(v / u)`. A cell's outline runs straight, in bearing and elevation angle, from its
// first corner to its centre and on to its last corner. Headings are cut into narrow bins. Each has a
// floor, which the skyline is nowhere below, and all outlines that rise above it. So the bins decide
// only how long an answer takes. A hillside's outlines slant too much for a level floor, so a bin has a
// ramp too, which is a slanting one. Seen from on an even slope, outlines all but coincide, and neither
// covers them. Those that a bin has no room for go into a tree, which is slower but never scans them.
import { Segment, SegmentTree } from "./segment_tree.ts";

/** The numbers that a bin keeps of an outline. TOP is its highest angle within the bin. */
const TOP = 0, FIRST = 1, CENTRE = 2, LAST = 3, ANGLE = 4, RATE_BEFORE = 5, RATE_AFTER = 6;
const STRIDE = 7;
const NONE = -1;
const MAX_ENTRIES_IN_BIN = 12;
/** Far more than any rounding of an angle. */
const MARGIN = 1e-12;

/** The headings and gradients of a cell's two outermost corners and its centre. */
export class Outline {
  first = 0.5;
  centre = 0.5;
  last = 0.5;
  firstGradient = 0.5;
  centreGradient = 0.5;
  lastGradient = 0.5;
}

export class Horizon {
  /** How many outlines went into the tree. */
  overflow = 0;
  readonly #tree: SegmentTree;
  /** For each bin, the highest angle of those. */
  readonly #treeTops: Float64Array;
  readonly #counts: Uint8Array;
  readonly #floors: Float64Array;
  /** For each bin, the angle of its ramp at its first edge, and how fast that rises. */
  readonly #ramps: Float64Array;
  readonly #rampRates: Float64Array;
  /** The bearings between bins. */
  readonly #edges: Float64Array;
  readonly #binsPerHeading: number;
  /** Each bin has a linked list of entries. So have the entries that are free. */
  readonly #heads: Int32Array;
  #next = new Int32Array(0);
  #free = NONE;
  #outlines = new Float64Array(0);

  constructor(
    private readonly start: number,
    private readonly end: number,
    private readonly bins: number,
  ) {
    this.#binsPerHeading = bins / (end - start);
    this.#floors = new Float64Array(bins).fill(-Infinity);
    this.#edges = new Float64Array(bins + 1)
      .map((_, bin) => Math.atan(start + bin / this.#binsPerHeading));
    this.#heads = new Int32Array(bins).fill(NONE);
    this.#counts = new Uint8Array(bins);
    this.#treeTops = this.#floors.slice();
    this.#ramps = this.#floors.slice();
    this.#rampRates = new Float64Array(bins);
    // No two headings of cells are nearer than this.
    const finest = 1 / this.#binsPerHeading ** 2, depth = Math.log2((end - start) / finest);
    this.#tree = new SegmentTree(this.#edges[0] - MARGIN, this.#edges[bins] + MARGIN, depth);
  }

  /** A line that grazes the skyline, or only touches the corner of a cell, gets past. */
  hides(heading: number, gradient: number): boolean {
    const bin = this.#binOf(heading), floor = this.#floors[bin];
    if (angleBound(gradient) < floor) return true;
    const angle = Math.atan(gradient), outlines = this.#outlines;
    if (angle < floor) return true;
    let bearing = Number.NaN;
    for (let entry = this.#heads[bin]; entry !== NONE; entry = this.#next[entry]) {
      const at = entry * STRIDE;
      if (outlines[at + TOP] <= angle) continue;
      if (bearing !== bearing) bearing = Math.atan(heading);
      if (bearing <= outlines[at + FIRST] || bearing >= outlines[at + LAST]) continue;
      const offset = bearing - outlines[at + CENTRE];
      const rate = outlines[at + (offset < 0 ? RATE_BEFORE : RATE_AFTER)];
      if (outlines[at + ANGLE] + rate * offset > angle) return true;
    }
    return this.#treeTops[bin] > angle && this.#tree.isAbove(Math.atan(heading), angle);
  }

  add(outline: Outline): void {
    if (outline.last <= this.start || outline.first >= this.end) return;
    const { firstGradient, centreGradient, lastGradient } = outline, floors = this.#floors;
    const bound = angleBound(Math.max(firstGradient, centreGradient, lastGradient));
    const lastBin = this.#binOf(outline.last);
    for (let bin = this.#binOf(outline.first); bin <= lastBin; bin++) {
      if (bound > floors[bin]) return this.#raise(outline, bin, lastBin);
    }
  }

  #raise(outline: Outline, firstBin: number, lastBin: number): void {
    const floors = this.#floors, edges = this.#edges;
    const first = Math.atan(outline.first), last = Math.atan(outline.last);
    const centre = Math.atan(outline.centre), angle = Math.atan(outline.centreGradient);
    const before = (Math.atan(outline.firstGradient) - angle) / (first - centre);
    const after = (Math.atan(outline.lastGradient) - angle) / (last - centre);
    let overflows = false;
    for (let bin = firstBin; bin <= lastBin; bin++) {
      const start = edges[bin] - MARGIN, end = edges[bin + 1] + MARGIN;
      const from = (start > first ? start : first) - centre,
        to = (end < last ? end : last) - centre;
      const one = angle + (from < 0 ? before : after) * from;
      const other = angle + (to < 0 ? before : after) * to;
      let top = one > other ? one : other, bottom = one > other ? other : one;
      if (from < 0 && to > 0) {
        if (angle > top) top = angle;
        if (angle < bottom) bottom = angle;
      }
      if (!(top > floors[bin])) continue;
      const ramp = this.#ramps[bin], rate = this.#rampRates[bin], shift = centre - start;
      const isUnderRamp = one < ramp + rate * (shift + from) &&
        other < ramp + rate * (shift + to) &&
        !(from < 0 && to > 0 && angle >= ramp + rate * shift);
      if (isUnderRamp) continue;
      if (first < start && end < last) {
        const ownRate = (other - one) / (end - start);
        const dip = from < 0 && to > 0 ? Math.min(0, angle - one - ownRate * shift) : 0;
        const own = one + dip - MARGIN;
        const raisesRamp = own - ramp > (rate - ownRate) * (end - start) / 2;
        if (raisesRamp) this.#ramps[bin] = own, this.#rampRates[bin] = ownRate;
        if (raisesRamp || bottom > floors[bin]) {
          if (bottom > floors[bin]) floors[bin] = bottom;
          this.#dropCovered(bin);
        }
        if (!(top > floors[bin])) continue;
      }
      if (this.#counts[bin] === MAX_ENTRIES_IN_BIN) {
        this.#treeTops[bin] = Math.max(this.#treeTops[bin], top);
        overflows = true;
        continue;
      }
      const at = this.#newEntry(bin) * STRIDE, outlines = this.#outlines;
      outlines[at + TOP] = top;
      outlines[at + FIRST] = first;
      outlines[at + CENTRE] = centre;
      outlines[at + LAST] = last;
      outlines[at + ANGLE] = angle;
      outlines[at + RATE_BEFORE] = before;
      outlines[at + RATE_AFTER] = after;
    }
    if (!overflows) return;
    this.overflow++;
    this.#tree.add(new Segment(first, centre + MARGIN / 100, centre, angle, before));
    this.#tree.add(new Segment(centre, last, centre, angle, after));
  }

  #dropCovered(bin: number): void {
    const outlines = this.#outlines, next = this.#next, floor = this.#floors[bin];
    let kept = NONE, free = this.#free;
    for (let entry = this.#heads[bin]; entry !== NONE;) {
      const following = next[entry];
      const at = entry * STRIDE;
      if (outlines[at + TOP] > floor && !this.#isUnderRamp(at, bin)) {
        next[entry] = kept, kept = entry;
      } else next[entry] = free, free = entry, this.#counts[bin]--;
      entry = following;
    }
    this.#heads[bin] = kept;
    this.#free = free;
  }

  /** A ramp is a little under its own outline, so that one is kept. */
  #isUnderRamp(at: number, bin: number): boolean {
    const outlines = this.#outlines, start = this.#edges[bin] - MARGIN, rate = this.#rampRates[bin];
    const centre = outlines[at + CENTRE], end = this.#edges[bin + 1] + MARGIN;
    const gap = outlines[at + ANGLE] - this.#ramps[bin] - rate * (centre - start);
    const from = Math.max(start, outlines[at + FIRST]) - centre;
    const to = Math.min(end, outlines[at + LAST]) - centre;
    return gap + (outlines[at + (from < 0 ? RATE_BEFORE : RATE_AFTER)] - rate) * from < 0 &&
      gap + (outlines[at + (to < 0 ? RATE_BEFORE : RATE_AFTER)] - rate) * to < 0 &&
      (gap < 0 || from >= 0 || to <= 0);
  }

  #newEntry(bin: number): number {
    if (this.#free === NONE) this.#grow();
    const entry = this.#free;
    this.#counts[bin]++;
    this.#free = this.#next[entry];
    this.#next[entry] = this.#heads[bin];
    return this.#heads[bin] = entry;
  }

  #grow(): void {
    const next = this.#next, outlines = this.#outlines, size = 2 * next.length + 4 * this.bins;
    this.#next = new Int32Array(size).map((_, entry) => entry + 1 < size ? entry + 1 : NONE);
    this.#next.set(next);
    this.#outlines = new Float64Array(size * STRIDE);
    this.#outlines.set(outlines);
    this.#free = next.length;
  }

  #binOf(heading: number): number {
    const place = (heading - this.start) * this.#binsPerHeading;
    return place <= 0 ? 0 : place >= this.bins ? this.bins - 1 : place | 0;
  }
}

/** Above the gradient's angle, and much cheaper. It settles most hidden cells. */
function angleBound(gradient: number): number {
  return (gradient < 0 ? gradient * (1 - gradient * gradient * (1 / 3)) : gradient) + MARGIN;
}

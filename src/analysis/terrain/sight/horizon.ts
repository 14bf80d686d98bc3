// The skyline of the cells that have been passed so far, within one wedge of the view.
//
// A place `u` cells out along the wedge's axis and `v` to the side has the heading `v / u`, and the
// bearing `atan(v / u)`. A cell's outline runs straight, in bearing and elevation angle, from its
// first corner to its centre and on to its last corner. Headings are cut into narrow bins. Each has a
// floor, which the skyline is nowhere below, and all outlines that rise above it. So the bins decide
// only how long an answer takes.

/** The numbers that are kept of an outline. TOP is its highest angle within the bin. */
const [TOP, FIRST, CENTRE, LAST, ANGLE, RATE_BEFORE, RATE_AFTER, STRIDE] = [0, 1, 2, 3, 4, 5, 6, 7];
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
  readonly #floors: Float64Array;
  /** The bearings between bins. */
  readonly #edges: Float64Array;
  readonly #binsPerHeading: number;
  /** The outlines of bin `b` start at `b * #room`, and take `#used[b]` numbers. */
  #outlines: Float64Array;
  #room = 8 * STRIDE;
  readonly #used: Int32Array;

  constructor(private readonly start: number, private readonly end: number, private readonly bins: number) {
    this.#binsPerHeading = bins / (end - start);
    this.#floors = new Float64Array(bins).fill(-Infinity);
    this.#edges = new Float64Array(bins + 1)
      .map((_, bin) => Math.atan(start + bin / this.#binsPerHeading));
    this.#outlines = new Float64Array(bins * this.#room);
    this.#used = new Int32Array(bins);
  }

  /** A line that grazes the skyline, or only touches the corner of a cell, gets past. */
  hides(heading: number, gradient: number): boolean {
    const bin = this.#binOf(heading), floor = this.#floors[bin];
    if (angleBound(gradient) < floor) return true;
    const angle = Math.atan(gradient), outlines = this.#outlines;
    if (angle < floor) return true;
    let bearing = Number.NaN;
    for (let at = bin * this.#room, end = at + this.#used[bin]; at < end; at += STRIDE) {
      if (outlines[at + TOP] <= angle) continue;
      if (bearing !== bearing) bearing = Math.atan(heading);
      if (bearing <= outlines[at + FIRST] || bearing >= outlines[at + LAST]) continue;
      const offset = bearing - outlines[at + CENTRE];
      const rate = outlines[at + (offset < 0 ? RATE_BEFORE : RATE_AFTER)];
      if (outlines[at + ANGLE] + rate * offset > angle) return true;
    }
    return false;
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
    for (let bin = firstBin; bin <= lastBin; bin++) {
      const start = edges[bin] - MARGIN, end = edges[bin + 1] + MARGIN;
      const from = (start > first ? start : first) - centre, to = (end < last ? end : last) - centre;
      const one = angle + (from < 0 ? before : after) * from;
      const other = angle + (to < 0 ? before : after) * to;
      let top = one > other ? one : other, bottom = one > other ? other : one;
      if (from < 0 && to > 0) {
        if (angle > top) top = angle;
        if (angle < bottom) bottom = angle;
      }
      if (bottom > floors[bin] && first < start && end < last) {
        floors[bin] = bottom;
        this.#dropCovered(bin);
      }
      if (!(top > floors[bin])) continue;
      if (this.#used[bin] === this.#room) this.#grow();
      const outlines = this.#outlines, at = bin * this.#room + this.#used[bin];
      this.#used[bin] += STRIDE;
      outlines[at + TOP] = top;
      outlines[at + FIRST] = first;
      outlines[at + CENTRE] = centre;
      outlines[at + LAST] = last;
      outlines[at + ANGLE] = angle;
      outlines[at + RATE_BEFORE] = before;
      outlines[at + RATE_AFTER] = after;
    }
  }

  #dropCovered(bin: number): void {
    const outlines = this.#outlines, floor = this.#floors[bin], start = bin * this.#room;
    let end = start + this.#used[bin];
    for (let at = end - STRIDE; at >= start; at -= STRIDE) {
      if (outlines[at + TOP] > floor) continue;
      end -= STRIDE;
      if (at < end) { for (let i = 0; i < STRIDE; i++) outlines[at + i] = outlines[end + i]; }
    }
    this.#used[bin] = end - start;
  }

  #grow(): void {
    const old = this.#outlines, room = this.#room;
    this.#room = 2 * room;
    this.#outlines = new Float64Array(2 * old.length);
    for (let at = 0; at < old.length; at += room) {
      this.#outlines.set(old.subarray(at, at + room), 2 * at);
    }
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

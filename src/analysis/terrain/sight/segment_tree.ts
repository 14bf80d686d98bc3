// The highest of many segments at any bearing, in logarithmic time: a Li Chao tree with small buckets.

/** Between `first` and `last`, both left out, its height is `angle + rate * (bearing - centre)`. */
export class Segment {
  constructor(
    readonly first: number,
    readonly last: number,
    readonly centre: number,
    readonly angle: number,
    readonly rate: number,
  ) {}

  at(bearing: number): number {
    return this.angle + this.rate * (bearing - this.centre);
  }
}

const BUCKET = 8;

export class SegmentTree {
  /** Of the segments that span this node, the highest in the middle. */
  #best: Segment | undefined;
  /** In a leaf, the other segments that rise above that one somewhere. */
  #others: Segment[] = [];
  #left: SegmentTree | undefined;
  #right: SegmentTree | undefined;

  /** It is halved at most `depth` times, since many segments may end at one bearing. */
  constructor(
    private readonly start: number,
    private readonly end: number,
    private readonly depth: number,
  ) {}

  isAbove(bearing: number, angle: number): boolean {
    if (this.#best && this.#best.at(bearing) > angle) return true;
    if (this.#left) {
      return (bearing < this.#left.end ? this.#left : this.#right!).isAbove(bearing, angle);
    }
    for (const other of this.#others) {
      if (other.first < bearing && bearing < other.last && other.at(bearing) > angle) return true;
    }
    return false;
  }

  add(segment: Segment): void {
    const { start, end } = this, middle = (start + end) / 2;
    if (segment.last <= start || segment.first >= end) return;
    const spans = segment.first < start && end < segment.last;
    if (spans && (!this.#best || segment.at(middle) > this.#best.at(middle))) {
      const beaten = this.#best;
      this.#best = segment;
      if (!beaten) return;
      segment = beaten;
    }
    const best = this.#best;
    const from = Math.max(start, segment.first), to = Math.min(end, segment.last);
    const risesFirst = !best || segment.at(from) > best.at(from);
    const risesLast = !best || segment.at(to) > best.at(to);
    if (!risesFirst && !risesLast) return;
    if (this.#left) {
      if (!spans || risesFirst) this.#left.add(segment);
      if (!spans || risesLast) this.#right!.add(segment);
    } else if (this.#others.push(segment) > BUCKET && this.depth > 0) {
      this.#left = new SegmentTree(start, middle, this.depth - 1);
      this.#right = new SegmentTree(middle, end, this.depth - 1);
      for (const other of this.#others.splice(0)) this.add(other);
    }
  }
}

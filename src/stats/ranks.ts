// Finds the values at given ranks exactly, in memory that does not grow with the number of cells.
// Each pass over the cells narrows the span of values around a rank with a histogram, until the
// span holds one value, or so few cells that they can be kept and sorted.
import { type Cells, nullMarkOf } from "../grid/cells.ts";
import { eachRun, type Scan } from "./scan.ts";

export interface RankQuery {
  readonly count: number;
  readonly min: number;
  readonly max: number;
  /** Places among the zone's sorted values, from 0. */
  readonly ranks: readonly number[];
}

export interface RankBudget {
  /** Cells that are kept in one pass: of one span, and of all. */
  readonly spanCells: number;
  readonly cells: number;
  /** Histogram bins of all spans in one pass. */
  readonly bins: number;
}

/** The `count` values from `min` to `max`, which `below` values of their zone come before. */
interface Span extends RankQuery {
  readonly zone: number;
  readonly below: number;
}

const BUDGET: RankBudget = { spanCells: 1 << 18, cells: 1 << 22, bins: 1 << 20 };
const [MIN_BINS, USUAL_BINS, MAX_BINS] = [8, 1 << 12, 1 << 16];

/** For each zone, the value at each of its ranks. */
export async function valuesAtRanks(
  scan: Scan,
  queries: ReadonlyMap<number, RankQuery>,
  budget = BUDGET,
): Promise<Map<number, Map<number, number>>> {
  const found = new Map(queries.keys().map((zone) => [zone, new Map<number, number>()]));
  const isOpen = ({ zone, min, max, ranks }: Span): boolean => {
    if (min === max) ranks.forEach((rank) => found.get(zone)!.set(rank, min));
    return min < max;
  };
  let spans = Array.from(queries, ([zone, query]): Span => ({
    ...query,
    ranks: query.ranks.toSorted((a, b) => a - b),
    zone,
    below: 0,
  })).filter(isOpen);
  for (let isFirst = true; spans.length > 0; isFirst = false) {
    const sieves = sievesFor(spans, budget, isFirst);
    const groups = Map.groupBy(sieves, (sieve) => sieve.span.zone);
    const byZone = new Map(groups.entries().map(([zone, own]) => [zone, new SieveRow(own)]));
    await scan((cells, zones) =>
      eachRun(cells.length, zones, (zone, from, to) => byZone.get(zone)?.sift(cells, from, to))
    );
    spans = sieves.flatMap((sieve) => sieve.narrowed()).filter(isOpen);
  }
  return found;
}

function sievesFor(spans: readonly Span[], budget: RankBudget, isFirst: boolean): Sieve[] {
  let room = budget.cells;
  const isKept = spans.map(({ count }) => {
    const fits = count <= Math.min(budget.spanCells, room);
    if (fits) room -= count;
    return fits || count <= 3 * MIN_BINS;
  });
  const share = Math.floor(budget.bins / isKept.filter((kept) => !kept).length);
  return spans.map((span, i) => {
    // No more bins than are needed, so that they stay in the processor's cache.
    const wanted = Math.min(MAX_BINS, Math.max(USUAL_BINS, Math.floor(span.count / USUAL_BINS)));
    return new Sieve(span, isKept[i] ? 0 : Math.max(MIN_BINS, Math.min(wanted, share)), isFirst);
  });
}

/** The sieves of one zone. They are in rising order, and do not overlap. */
class SieveRow {
  /** Equal stretches from the first sieve to the last, marked where there is one. Most cells miss. */
  readonly #marks: Uint8Array;
  readonly #scale: number;

  constructor(private readonly sieves: readonly Sieve[]) {
    const [{ min }, { max, span }] = [sieves[0], sieves.at(-1)!];
    const stretches = Math.min(USUAL_BINS, Math.floor(span.below / MIN_BINS));
    const scale = stretches / (max - min);
    this.#scale = Number.isFinite(scale) ? scale : 0;
    this.#marks = new Uint8Array(stretches + 1);
    const placeOf = (value: number): number => (value - min) * this.#scale | 0;
    for (const sieve of sieves) this.#marks.fill(1, placeOf(sieve.min), placeOf(sieve.max) + 1);
  }

  sift(cells: Cells, from: number, to: number): void {
    const { sieves } = this;
    const nullMark = nullMarkOf(cells);
    const marks = this.#marks, scale = this.#scale;
    const last = sieves.length - 1;
    const min = sieves[0].min, max = sieves[last].max;
    for (let i = from; i < to; i++) {
      const value = cells[i];
      if (!(value >= min && value <= max) || value === nullMark) continue;
      if (marks[(value - min) * scale | 0] === 0) continue;
      let low = 0;
      for (let high = last; low < high;) {
        const middle = (low + high) >> 1;
        if (sieves[middle].max < value) low = middle + 1;
        else high = middle;
      }
      if (value >= sieves[low].min) sieves[low].add(value);
    }
  }
}

/** Takes the values of a span in one pass. With no bins it keeps them. */
class Sieve {
  readonly min: number;
  readonly max: number;
  /** The values, or the count, lowest and highest value of each bin. */
  readonly #data: Float64Array;
  #filled = 0;
  readonly #scale: number = 0;
  /**
   * Bins of equal width suit most maps. Where they were not enough, bins go by the bits of a value,
   * which bounds the passes whatever outliers and infinities there are.
   */
  readonly #bits?: DataView;

  constructor(readonly span: Span, private readonly bins: number, isFirst: boolean) {
    [this.min, this.max] = [span.min, span.max];
    this.#data = new Float64Array(bins ? 3 * bins : span.count);
    if (!bins) return;
    const evenScale = bins / (this.max - this.min);
    if (!isFirst || evenScale === 0 || evenScale === Infinity) {
      this.#bits = new DataView(new ArrayBuffer(16));
      this.#bits.setFloat64(8, Math.abs(this.min));
    }
    this.#scale = bins / this.#distance(this.max);
  }

  add(value: number): void {
    const data = this.#data;
    if (!this.bins) {
      data[this.#filled++] = value;
      return;
    }
    const at = 3 * Math.min(this.bins - 1, this.#distance(value) * this.#scale | 0);
    if (data[at]++ === 0) data[at + 1] = data[at + 2] = value;
    else if (value < data[at + 1]) data[at + 1] = value;
    else if (value > data[at + 2]) data[at + 2] = value;
  }

  /** Smaller spans that hold the same ranks. */
  narrowed(): Span[] {
    const { zone, ranks } = this.span;
    const data = this.#data;
    let { below } = this.span;
    if (!this.bins) {
      data.sort();
      return ranks.map((rank) => {
        const value = data[rank - below];
        return { zone, below: rank, count: 1, min: value, max: value, ranks: [rank] };
      });
    }
    const spans: Span[] = [];
    for (let at = 0, next = 0; at < data.length; below += data[at], at += 3) {
      const first = next;
      while (next < ranks.length && ranks[next] < below + data[at]) next++;
      if (next === first) continue;
      const [count, min, max] = data.subarray(at, at + 3);
      spans.push({ zone, below, count, min, max, ranks: ranks.slice(first, next) });
    }
    return spans;
  }

  /** How far a value is above the span's lowest. It never falls as the value rises. */
  #distance(value: number): number {
    const bits = this.#bits;
    if (!bits) return value - this.min;
    bits.setFloat64(0, Math.abs(value));
    const [sign, minSign] = [value < 0 ? -1 : 1, this.min < 0 ? -1 : 1];
    return (sign * bits.getUint32(0) - minSign * bits.getUint32(8)) * 2 ** 32 +
      (sign * bits.getUint32(4) - minSign * bits.getUint32(12));
  }
}

// The values of many zones, put aside band by band and then sorted for some zones at a time.
import { NumberList } from "../../../base/lists.ts";
import { Spool } from "../../../engine/spool.ts";
import { CellBuffer } from "../../../grid/cells.ts";
import { sortPresent } from "../../../stats/order_statistics.ts";
import { valuesAtRanks } from "../../../stats/ranks.ts";
import type { IoContext } from "../../../store/io_context.ts";

export interface Samples {
  readonly zones: Int32Array;
  /** NaN is null. */
  readonly values: Float64Array;
}

const MAX_HELD_VALUES = 1 << 22;

export class ZoneSamples implements Disposable {
  readonly #spool: Spool;
  readonly #bands: { offset: number; length: number }[] = [];
  readonly #counts: Float64Array;
  readonly #firstBands: Int32Array;
  readonly #lastBands: Int32Array;
  /** The zones as they were first met. Those that are near in this order lie in the same bands. */
  readonly #order = new NumberList<Int32Array>(Int32Array);
  readonly #zones = new CellBuffer<Int32Array>("CELL");
  readonly #values = new CellBuffer<Float64Array>("DCELL");

  constructor(
    private readonly context: IoContext,
    zoneCount: number,
    private readonly maxHeld = MAX_HELD_VALUES,
  ) {
    this.#spool = new Spool(context.store);
    this.#counts = new Float64Array(zoneCount);
    [this.#firstBands, this.#lastBands] = [new Int32Array(zoneCount), new Int32Array(zoneCount)];
  }

  add({ zones, values }: Samples): void {
    const band = this.#bands.push({ offset: this.#spool.append(zones), length: zones.length }) - 1;
    this.#spool.append(values);
    for (let i = 0; i < zones.length; i++) {
      const zone = zones[i];
      if (values[i] !== values[i]) continue;
      this.#lastBands[zone] = band;
      if (this.#counts[zone]++ > 0) continue;
      this.#firstBands[zone] = band;
      this.#order.push(zone);
    }
  }

  /** For each of the ranks that `ranksOf` gives for a number of values, that of each zone, or NaN. */
  async valuesAtRanks(ranksOf: (count: number) => number[]): Promise<Float64Array[]> {
    const counts = this.#counts, order = this.#order.view();
    const results = ranksOf(1).map(() => new Float64Array(counts.length).fill(NaN));
    // Where the next value of each zone in hand goes.
    const places = new Int32Array(counts.length).fill(-1), held = new Float64Array(this.maxHeld);
    for (let first = 0, end = 0; first < order.length; first = end) {
      if (counts[order[first]] > held.length) {
        const zone = order[end++], ranks = ranksOf(counts[zone]);
        const found = await this.#sift(zone, ranks);
        ranks.forEach((rank, i) => results[i][zone] = found.get(rank)!);
        continue;
      }
      for (let used = 0; end < order.length && used + counts[order[end]] <= held.length; end++) {
        places[order[end]] = used;
        used += counts[order[end]];
      }
      const group = order.subarray(first, end);
      await this.#eachBand(group, (values, zones) => {
        for (let i = 0; i < zones.length; i++) {
          if (places[zones[i]] >= 0 && values[i] === values[i]) {
            held[places[zones[i]]++] = values[i];
          }
        }
      });
      for (const zone of group) {
        const own = held.subarray(places[zone] - counts[zone], places[zone]);
        ranksOf(sortPresent(own)).forEach((rank, i) => results[i][zone] = own[rank]);
        places[zone] = -1;
      }
    }
    return results;
  }

  [Symbol.dispose](): void {
    this.#spool[Symbol.dispose]();
  }

  /** For a zone that has too many values to hold. */
  async #sift(zone: number, ranks: number[]): Promise<Map<number, number>> {
    const scan = (visit: (values: Float64Array, zones: Int32Array) => void) =>
      this.#eachBand([zone], visit);
    const query = { count: this.#counts[zone], min: Infinity, max: -Infinity, ranks };
    await scan((values, zones) => {
      for (let i = 0; i < zones.length; i++) {
        if (zones[i] === zone && values[i] < query.min) query.min = values[i];
        if (zones[i] === zone && values[i] > query.max) query.max = values[i];
      }
    });
    return (await valuesAtRanks(scan, new Map([[zone, query]]))).get(zone)!;
  }

  #eachBand(
    group: ArrayLike<number> & Iterable<number>,
    visit: (values: Float64Array, zones: Int32Array) => void,
  ): Promise<void> {
    let last = 0;
    for (const zone of group) last = Math.max(last, this.#lastBands[zone]);
    const bands = this.#bands.slice(this.#firstBands[group[0]], last + 1);
    return this.context.work.each(bands, ({ offset, length }) => {
      const zones = this.#spool.read(offset, this.#zones.take(length));
      visit(this.#spool.read(offset + zones.byteLength, this.#values.take(length)), zones);
    });
  }
}

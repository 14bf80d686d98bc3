// Points at random in a rectangle or in areas. A seed gives those that GRASS draws.
import { SwardError } from "../../../base/errors.ts";
import { Figure } from "../../../geometry/relate/figure.ts";
import { relate } from "../../../geometry/relate/matrix.ts";
import type { Bounds } from "../../../grid/region.ts";
import { fillDraws } from "../../../mapcalc/random.ts";
import type { Work } from "../../../parallel/work.ts";
import type { FigureSet } from "../selection/figure_set.ts";

/** `share` is from 0 to 1, for a height. `item` is the area that the point is in, or -1. */
export type PointSink = (x: number, y: number, share: number, item: number) => void;

/** Draws a place, and gives its area, or undefined for a miss. */
type Attempt = () => number | undefined;

const DRAWS_AT_ONCE = 3 * 4096;
const ATTEMPTS_BETWEEN_PAUSES = 4096;
/** Areas that cover less than this share of their common box are drawn from by their own boxes. */
const SPARSE = 1e-3;
const MAX_MISSES_IN_A_ROW = 2e7;

export class RandomPoints {
  readonly #draws = new Float64Array(DRAWS_AT_ONCE);
  #drawn = 0;
  #attempts = 0;
  #x = 0;
  #y = 0;
  #share = 0;

  constructor(
    private readonly seed: number,
    private readonly region: Bounds,
    private readonly sink: PointSink,
    private readonly work: Work,
  ) {}

  inRegion(count: number): Promise<void> {
    return this.#repeat(count, () => (this.#drawIn(this.region), -1));
  }

  /** `count` in each of the items. */
  async inEach(count: number, areas: FigureSet, items: readonly number[]): Promise<void> {
    for (const item of items) {
      const figure = areas.figure(item), box = this.#clipped(figure);
      await this.#repeat(count, () => {
        this.#drawIn(box);
        return figure.covers(this.#x, this.#y) ? item : undefined;
      });
    }
  }

  /** `count` in all the items together, evenly by area. */
  inAll(count: number, areas: FigureSet, items: readonly number[]): Promise<void> {
    const all = { west: Infinity, south: Infinity, east: -Infinity, north: -Infinity };
    for (let item = 0; item < areas.count; item++) {
      const { west, south, east, north } = areas.figure(item);
      all.west = Math.min(all.west, west), all.east = Math.max(all.east, east);
      all.south = Math.min(all.south, south), all.north = Math.max(all.north, north);
    }
    const box = this.#clipped(all);
    let total = 0;
    const totals = Float64Array.from(
      items,
      (it) => total += sizeOf(this.#clipped(areas.figure(it))),
    );
    if (total >= SPARSE * sizeOf(box)) {
      return this.#repeat(count, () => (this.#drawIn(box), areas.at(this.#x, this.#y).at(0)));
    }
    return this.#repeat(count, () => {
      const item = items[firstAbove(totals, this.#next() * total)], figure = areas.figure(item);
      this.#drawIn(this.#clipped(figure));
      return figure.covers(this.#x, this.#y) ? item : undefined;
    });
  }

  async #repeat(count: number, attempt: Attempt): Promise<void> {
    for (let made = 0, misses = 0; made < count;) {
      if (++this.#attempts % ATTEMPTS_BETWEEN_PAUSES === 0) await this.work.checkpoint();
      const item = attempt();
      if (item !== undefined) {
        this.sink(this.#x, this.#y, this.#share, item);
        made++, misses = 0;
      } else if (++misses === MAX_MISSES_IN_A_ROW) {
        throw new SwardError("An area is too thin to hit. Leave it out with cats= or where=.");
      }
    }
  }

  #drawIn({ west, south, east, north }: Bounds): void {
    this.#x = this.#next() * (west - east) + east;
    this.#y = this.#next() * (north - south) + south;
    this.#share = this.#next();
  }

  #next(): number {
    const at = this.#drawn % DRAWS_AT_ONCE;
    if (at === 0) fillDraws([this.#draws], this.seed, this.#drawn / DRAWS_AT_ONCE, DRAWS_AT_ONCE);
    this.#drawn++;
    return this.#draws[at];
  }

  #clipped({ west, south, east, north }: Bounds): Bounds {
    const { region } = this;
    return {
      west: Math.max(west, region.west),
      south: Math.max(south, region.south),
      east: Math.min(east, region.east),
      north: Math.min(north, region.north),
    };
  }
}

/** The areas that have some of their interior in a rectangle. */
export function areasIn({ west, south, east, north }: Bounds, areas: FigureSet): number[] {
  const frame = new Figure().clear(2)
    .addPath([west, west, east, east, west], [south, north, north, south, south]);
  return Array.from(areas.labels.keys()).filter((item) => {
    const figure = areas.figure(item);
    return frame.boxHolds(figure) || relate(figure, frame)[0] === 2;
  });
}

function sizeOf({ west, south, east, north }: Bounds): number {
  return (east - west) * (north - south);
}

function firstAbove(rising: Float64Array, value: number): number {
  let low = 0, high = rising.length - 1;
  while (low < high) {
    const middle = low + high >> 1;
    if (rising[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

import { runBands } from "../../../engine/band_driver.ts";
import { NULL_CELL } from "../../../grid/cells.ts";
import { ewResolution, isLatLong, nsResolution } from "../../../grid/region.ts";
import type { Work } from "../../../parallel/work.ts";
import { TupleCounts } from "../../../stats/tuple_counts.ts";
import { type Crs, ellipsoidOfCrs, metresPerUnit } from "../../../store/project/crs.ts";
import { tallyBands } from "./band_tally.ts";
import { type CellClass, type Classification, classLookup } from "./classes.ts";

/** The cells that are in one class of each map. */
export interface ClassTotal {
  readonly categories: readonly CellClass[];
  /** Square metres, if they were asked for. */
  readonly area?: number;
  readonly count: number;
  readonly percent: number;
}

export interface TotalSettings {
  /** Leave out the cells where any map is null, or where all are. */
  readonly skipNulls?: "any" | "all";
  readonly sort?: "asc" | "desc";
  /** Given if areas are wanted. */
  readonly crs?: Crs;
}

/** How far GRASS's base for percentages may be from the true one, and still be used for print. */
const BASE_TOLERANCE = 0.01;

/** The totals in the order of the report. Going through them holds only one at a time. */
export class ClassTotals implements Iterable<ClassTotal> {
  readonly #tally: TupleCounts;
  readonly #order: Uint32Array;
  readonly #lookups: ((number: number) => CellClass)[];
  readonly #hasAreas: boolean;
  readonly #cells: number;
  /**
   * The number of cells that GRASS's "approximate" percentages are of: it leaves out the first cell
   * of each combination. Where that shows, this is the true number.
   */
  readonly printedBase: number;
  /** For each map, whether its classes are ranges of reals. */
  readonly hasRanges: readonly boolean[];

  constructor(
    tally: TupleCounts,
    classifications: readonly Classification[],
    settings: TotalSettings,
  ) {
    const { size, width, values, counts } = tally;
    const { skipNulls, sort } = settings;
    const byValues = (a: number, b: number): number => {
      for (let i = 0; i < width; i++) {
        const [x, y] = [values[a * width + i], values[b * width + i]];
        if (x !== y) return x === NULL_CELL ? 1 : y === NULL_CELL ? -1 : x - y;
      }
      return 0;
    };
    const direction = sort === "asc" ? 1 : -1;
    const all = Uint32Array.from({ length: size }, (_, tuple) => tuple)
      .sort(sort ? (a, b) => direction * (counts[a] - counts[b]) || b - a : byValues);
    this.#order = all.filter((tuple) => {
      let nulls = 0;
      for (let i = 0; i < width; i++) if (values[tuple * width + i] === NULL_CELL) nulls++;
      return !skipNulls || nulls < (skipNulls === "any" ? 1 : width);
    });
    const cellsOf = (tuples: Uint32Array): number =>
      tuples.reduce((sum, tuple) => sum + counts[tuple], 0);
    this.#cells = cellsOf(skipNulls === "any" ? this.#order : all);
    const base = cellsOf(all) - size - (skipNulls === "any" ? counts[all[size - 1]] : 0);
    const isNear = Math.abs(base - this.#cells) <= BASE_TOLERANCE * this.#cells;
    this.printedBase = isNear ? base : this.#cells;
    this.hasRanges = classifications.map(({ kind }) => kind !== "values");
    this.#tally = tally;
    this.#lookups = classifications.map(classLookup);
    this.#hasAreas = settings.crs !== undefined;
  }

  get totals(): ClassTotal[] {
    return [...this];
  }

  toJSON(): ClassTotal[] {
    return this.totals;
  }

  *[Symbol.iterator](): Generator<ClassTotal> {
    const { width, values, counts, areas } = this.#tally;
    for (const tuple of this.#order) {
      yield {
        categories: this.#lookups.map((classOf, i) => classOf(values[tuple * width + i])),
        ...this.#hasAreas && { area: areas[tuple] },
        count: counts[tuple],
        percent: 100 * counts[tuple] / this.#cells,
      };
    }
  }
}

export async function classTotals(
  classifications: readonly Classification[],
  settings: TotalSettings,
  work: Work,
): Promise<ClassTotals> {
  const { grid } = classifications[0].view;
  const { crs } = settings;
  const ellipsoid = crs && isLatLong(grid) ? ellipsoidOfCrs(crs) : undefined;
  const tally = new TupleCounts(classifications.length);
  await runBands(work, {
    kernel: tallyBands,
    settings: { classifications, ellipsoid },
    grid,
    inputs: classifications.map(({ view }) => view),
    reduce: (part) => tally.merge(part),
  });
  if (crs && !ellipsoid) {
    const cellArea = nsResolution(grid) * ewResolution(grid) * metresPerUnit(crs) ** 2;
    tally.areas = tally.counts.map((count) => repeatedSum(cellArea, count));
  }
  return new ClassTotals(tally, classifications, settings);
}

/**
 * What adding a positive `term` up `count` times gives, which is how GRASS comes by the last digits
 * of an area. Between two powers of two, every addition rounds alike, so those are made at once.
 */
export function repeatedSum(term: number, count: number): number {
  let [sum, power] = [0, term > 0 ? 2 ** Math.floor(Math.log2(term)) : Infinity];
  while (count-- > 0) {
    const before = sum;
    sum += term;
    while (power <= before && power < Infinity) power *= 2;
    const step = sum - before;
    if (!(step > 0)) break;
    if (sum + term - sum !== step) continue;
    const leaps = Math.max(0, Math.min(count, Math.floor((power - sum) / step) - 1));
    sum += leaps * step;
    count -= leaps;
  }
  return sum;
}

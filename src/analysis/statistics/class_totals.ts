import { bandsOf } from "../../grid/bands.ts";
import { NULL_CELL } from "../../grid/cells.ts";
import { latLongCellArea } from "../../grid/ellipsoid.ts";
import { ewResolution, type Grid, isLatLong, nsResolution } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import { type Crs, ellipsoidOfCrs, metresPerUnit } from "../../store/crs.ts";
import { type CellClass, type Classing, classLookup, readClasses } from "./classes.ts";
import { TupleCounts } from "./tuple_counts.ts";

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

  constructor(tally: TupleCounts, classings: readonly Classing[], settings: TotalSettings) {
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
    this.hasRanges = classings.map(({ kind }) => kind !== "values");
    this.#tally = tally;
    this.#lookups = classings.map(classLookup);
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
  classings: readonly Classing[],
  settings: TotalSettings,
  work: Work,
): Promise<ClassTotals> {
  const { grid } = classings[0].view;
  const areaInRow = settings.crs && cellAreas(grid, settings.crs);
  const tally = new TupleCounts(classings.length);
  await work.run({
    kernel: readClasses,
    setup: classings,
    tasks: bandsOf(grid),
    cells: grid.rows * grid.cols * classings.length,
    consume(layers, { firstRow, rowCount }) {
      for (let row = 0; row < rowCount; row++) {
        tally.add(layers, row * grid.cols, (row + 1) * grid.cols, areaInRow?.(firstRow + row));
      }
    },
  });
  return new ClassTotals(tally, classings, settings);
}

/** Square metres of a cell in each row. */
function cellAreas(grid: Grid, crs: Crs): (row: number) => number {
  if (isLatLong(grid)) {
    const ellipsoid = ellipsoidOfCrs(crs);
    return (row) => latLongCellArea(ellipsoid, grid, row);
  }
  const area = nsResolution(grid) * ewResolution(grid) * metresPerUnit(crs) ** 2;
  return () => area;
}

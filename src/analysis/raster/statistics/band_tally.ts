// Counts the combinations of classes in one band.
import { defineBandKernel } from "../../../engine/band_driver.ts";
import { CellBuffer, NULL_CELL } from "../../../grid/cells.ts";
import { type Ellipsoid, latLongCellArea } from "../../../grid/ellipsoid.ts";
import { type Tally, TupleCounts } from "../../../stats/tuple_counts.ts";
import { type Classification, classReader } from "./classes.ts";

/** With no more possible combinations than this, each has a counter of its own. */
const MAX_COUNTERS = 1 << 20;
const LONG_RUN = 8;

/** `ellipsoid` is given when the cells' areas differ from row to row, and are wanted. */
export const tallyBands = defineBandKernel(
  import.meta.url,
  "tallyBands",
  (
    { classifications, ellipsoid }: {
      classifications: readonly Classification[];
      ellipsoid?: Ellipsoid;
    },
    { grid },
  ) => {
    const readers = classifications.map(classReader);
    const counters = Counters.for(classifications);
    return (band): Tally => {
      const layers = readers.map((read) => read(band));
      const areas = Array.from(
        { length: band.rowCount },
        (_, row) => ellipsoid ? latLongCellArea(ellipsoid, grid, band.firstRow + row) : 0,
      );
      const isPatchy = hasLongRuns(layers, grid.cols);
      const counted = isPatchy ? undefined : counters?.tally(layers, grid.cols, areas);
      if (counted) return counted;
      const tuples = new TupleCounts(layers.length);
      areas.forEach((area, row) =>
        tuples.add(layers, row * grid.cols, (row + 1) * grid.cols, area)
      );
      return tuples.tally();
    };
  },
);

/** Judges by the first row. Runs are counted fastest as a whole, as `TupleCounts` does it. */
function hasLongRuns(layers: readonly Int32Array[], cols: number): boolean {
  let changes = 0;
  for (const cells of layers) {
    for (let col = 1; col < cols; col++) if (cells[col] !== cells[col - 1]) changes++;
  }
  return changes * LONG_RUN < cols;
}

/** Gives what `TupleCounts` gives, without hashing. A combination's key has a digit for each map. */
class Counters {
  readonly #keys = new CellBuffer<Int32Array>("CELL");
  readonly #seen = new CellBuffer<Int32Array>("CELL");
  readonly #counts: Int32Array;
  readonly #areas: Float64Array;

  /** The last digit of each radix stands for null. */
  private constructor(private readonly digits: { first: number; radix: number }[], size: number) {
    this.#counts = new Int32Array(size);
    this.#areas = new Float64Array(size);
  }

  static for(classifications: readonly Classification[]): Counters | undefined {
    const digits = classifications.map(({ numbers: [first, last] }) => ({
      first,
      radix: last - first + 2,
    }));
    const size = digits.reduce((product, { radix }) => product * radix, 1);
    return size <= MAX_COUNTERS ? new Counters(digits, size) : undefined;
  }

  /** Undefined if a cell is outside the range that its map's files state. */
  tally(layers: readonly Int32Array[], cols: number, rowAreas: number[]): Tally | undefined {
    const keys = this.#keys.take(layers[0].length).fill(0);
    const fits = this.digits.every(({ first, radix }, i) =>
      addDigit(keys, layers[i], first, radix)
    );
    if (!fits) return undefined;
    const seen = this.#seen.take(keys.length);
    let size = 0;
    rowAreas.forEach((area, row) => {
      size = countKeys(keys, row * cols, (row + 1) * cols, this.#counts, seen, size);
      for (let i = row * cols; area && i < (row + 1) * cols; i++) this.#areas[keys[i]] += area;
    });
    const width = layers.length;
    const values = new Int32Array(size * width);
    const [counts, areas] = [new Float64Array(size), new Float64Array(size)];
    for (let tuple = 0; tuple < size; tuple++) {
      let key = seen[tuple];
      counts[tuple] = this.#counts[key];
      areas[tuple] = this.#areas[key];
      this.#counts[key] = this.#areas[key] = 0;
      for (let layer = width - 1; layer >= 0; layer--) {
        const { first, radix } = this.digits[layer];
        values[tuple * width + layer] = key % radix === radix - 1 ? NULL_CELL : first + key % radix;
        key = key / radix | 0;
      }
    }
    return { values, counts, areas };
  }
}

function addDigit(keys: Int32Array, cells: Int32Array, first: number, radix: number): boolean {
  const last = first + radix - 2;
  for (let i = 0; i < cells.length; i++) {
    const value = cells[i];
    if (value === NULL_CELL) keys[i] = keys[i] * radix + radix - 1;
    else if (value >= first && value <= last) keys[i] = keys[i] * radix + (value - first);
    else return false;
  }
  return true;
}

/** Adds new keys to the `size` that are in `seen`, and gives how many there are then. */
function countKeys(
  keys: Int32Array,
  from: number,
  to: number,
  counts: Int32Array,
  seen: Int32Array,
  size: number,
): number {
  for (let i = to - 1; i >= from; i--) if (counts[keys[i]]++ === 0) seen[size++] = keys[i];
  return size;
}

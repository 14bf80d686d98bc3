// Cuts rows into runs of cells that are alike, and finds the runs of the row above that each joins.
import { bytesOf, fillFrom } from "../../../base/streams.ts";
import { defineBandKernel } from "../../../engine/band_driver.ts";
import type { Band } from "../../../grid/bands.ts";
import { CellBuffer, NULL_CELL } from "../../../grid/cells.ts";

export interface Likeness {
  readonly hasDiagonals: boolean;
  /** From 0 to 1. With 0, only equal cells are alike. */
  readonly threshold: number;
  /** For each input, its highest value less its lowest. */
  readonly spans: readonly number[];
  /** Whether the nulls of a single input form clumps too. */
  readonly clumpsNulls?: boolean;
}

/** In place of the number of a run's links. */
export const NULL_RUN = -1;

/** The mean square of two cells' differences, each as a share of its map's span. NaN for a null. */
export function differenceOf(
  layers: readonly Float64Array[],
  spans: readonly number[],
): (a: number, b: number) => number {
  return (a, b) => {
    let sum = 0;
    for (let layer = 0; layer < layers.length; layer++) {
      const cells = layers[layer];
      if (cells[a] !== cells[b]) sum += ((cells[a] - cells[b]) / spans[layer]) ** 2;
    }
    return sum / layers.length;
  };
}

/**
 * Gives, for each run in turn: the column after its last, the number of its links, and those. A link
 * is the index of a run in the row above. It is complemented if the clump of the lower run is the
 * one that keeps its place in the numbering, as GRASS has it.
 */
export const runsOfBands = defineBandKernel(
  import.meta.url,
  "runsOfBands",
  ({ hasDiagonals, threshold, spans, clumpsNulls }: Likeness, { inputs, grid: { cols } }) => {
    const isPlain = inputs.length === 1 && inputs[0].type === "CELL" && threshold === 0;
    let [ends, endsAbove] = [new Int32Array(cols), new Int32Array(cols)];
    let words = new Int32Array(0);
    return (band) => {
      const extra = band.firstRow > 0 ? 1 : 0, reach = hasDiagonals ? 1 : 0;
      const rows = { firstRow: band.firstRow - extra, rowCount: band.rowCount + extra, depth: 0 };
      const plain = isPlain ? band.reader(0).readIntegers(rows) : undefined;
      const layers = isPlain ? [] : inputs.map((_, i) => band.reader(i).readDoubles(rows));
      const areAlike = alikeTest(plain, layers, threshold, spans);
      if (words.length < 5 * band.length) words = new Int32Array(5 * band.length);
      let size = 0;
      for (let row = 0; row < rows.rowCount; row++) {
        const base = row * cols;
        [ends, endsAbove] = [endsAbove, ends];
        for (let start = 0, end = 0, run = 0, upper = 0; start < cols; start = end) {
          end = start + 1;
          if (plain) end = endOfRun(plain, base + start, base + cols) - base;
          else while (end < cols && areAlike(base + end - 1, base + end)) end++;
          ends[run++] = end;
          if (row < extra) continue;
          const cell = base + start, head = size;
          const isNull = !clumpsNulls &&
            (plain ? plain[cell] === NULL_CELL : hasNull(layers, cell));
          size += 2;
          while (row > 0 && endsAbove[upper] <= start - reach) upper++;
          for (let other = upper; row > 0 && !isNull; other++) {
            const from = other > 0 ? endsAbove[other - 1] : 0, to = endsAbove[other];
            if (from >= Math.min(cols, end + reach)) break;
            // Runs of equal cells need one comparison, and others one for each pair that touches.
            const first = Math.max(start, from - reach);
            let col = first, isLinked = threshold === 0 && areAlike(cell, base - cols + from);
            for (; threshold > 0 && !isLinked && col < Math.min(end, to + reach); col++) {
              for (let up = Math.max(from, col - reach); up <= col + reach && up < to; up++) {
                isLinked ||= areAlike(base + col, base - cols + up);
              }
            }
            const isAtStart = threshold > 0 ? col === start + 1 : first === start;
            if (isLinked) words[size++] = isAtStart ? ~other : other;
          }
          words[head] = end;
          words[head + 1] = isNull ? NULL_RUN : size - head - 2;
        }
      }
      return words.slice(0, size);
    };
  },
);

/** Where a band's runs are in a file, as pairs of an end and a value. */
export interface StoredRuns extends Band {
  /** In bytes. */
  readonly offset: number;
  /** In numbers. */
  readonly length: number;
}

export const paintRuns = defineBandKernel(
  import.meta.url,
  "paintRuns",
  ({ path, bands }: { path: string; bands: readonly StoredRuns[] }, { grid: { cols } }) => {
    const buffers = [0, 1].map(() => new CellBuffer<Int32Array>("CELL"));
    return (band) => {
      const { offset, length } = bands[band.firstRow / bands[0].rowCount];
      const runs = buffers[0].take(length), cells = buffers[1].take(band.length);
      using file = Deno.openSync(path);
      file.seekSync(offset, Deno.SeekMode.Start);
      fillFrom(file, bytesOf(runs));
      for (let at = 0, base = 0, i = 0; at < length; at += 2) {
        for (const end = base + runs[at], value = runs[at + 1]; i < end; i++) cells[i] = value;
        if (runs[at] === cols) base = i;
      }
      band.write(0, cells);
    };
  },
);

function endOfRun(cells: Int32Array, start: number, limit: number): number {
  const value = cells[start];
  let end = start + 1;
  while (end < limit && cells[end] === value) end++;
  return end;
}

function hasNull(layers: readonly Float64Array[], cell: number): boolean {
  for (const cells of layers) if (cells[cell] !== cells[cell]) return true;
  return false;
}

/** Two nulls are alike, so that they make one run. */
function alikeTest(
  plain: Int32Array | undefined,
  layers: readonly Float64Array[],
  threshold: number,
  spans: readonly number[],
): (a: number, b: number) => boolean {
  if (plain) return (a, b) => plain[a] === plain[b];
  const difference = differenceOf(layers, spans), limit = threshold * threshold;
  const areEqual = (a: number, b: number): boolean => {
    for (const cells of layers) if (cells[a] !== cells[b]) return false;
    return true;
  };
  return (a, b) =>
    (threshold > 0 ? difference(a, b) <= limit : areEqual(a, b)) ||
    (hasNull(layers, a) && hasNull(layers, b));
}

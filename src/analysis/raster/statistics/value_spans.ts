// Which values a map holds, as spans.
import { defineBandKernel, runBands } from "../../../engine/band_driver.ts";
import { type Cells, NULL_CELL, nullMarkOf } from "../../../grid/cells.ts";
import type { Work } from "../../../parallel/work.ts";
import { type Classification, classLookup, classReader } from "./classes.ts";

const SLOTS = 1 << 16;

export interface ValueSpan {
  readonly min: number;
  readonly max: number;
}

export interface ValueSpans {
  readonly has_nulls: boolean;
  /** In rising order. */
  readonly ranges: readonly ValueSpan[];
}

/** A span for each value, or each step of reals, that occurs. With `joins`, one for each run of them. */
export async function spansOfClasses(
  classification: Classification,
  joins: boolean,
  work: Work,
): Promise<ValueSpans> {
  const found = new Set<number>();
  await runBands(work, {
    kernel: classBands,
    settings: classification,
    grid: classification.view.grid,
    inputs: [classification.view],
    reduce: (numbers) => numbers.forEach((number) => found.add(number)),
  });
  const hasNulls = found.delete(NULL_CELL), classOf = classLookup(classification);
  const ranges: { min: number; max: number }[] = [];
  let previous = NaN;
  for (const category of Int32Array.from(found).sort()) {
    const { range } = classOf(category);
    const { from: min, to: max } = range ?? { from: category, to: category };
    if (joins && category === previous + 1) ranges.at(-1)!.max = max;
    else ranges.push({ min, max });
    previous = category;
  }
  return { has_nulls: hasNulls, ranges };
}

/** Gives the numbers of classes, but for most of those that this thread has given before. */
export const classBands = defineBandKernel(
  import.meta.url,
  "classBands",
  (classification: Classification) => {
    const read = classReader(classification, 0);
    // No slot starts with a number that belongs in it.
    const recent = new Int32Array(SLOTS).fill(1, 0, 1);
    return (band) => newNumbers(read(band), recent);
  },
);

function newNumbers(numbers: Int32Array, recent: Int32Array): number[] {
  const added: number[] = [];
  let hasNulls = false;
  for (let i = 0; i < numbers.length; i++) {
    const number = numbers[i], slot = number & (SLOTS - 1);
    if (recent[slot] === number) continue;
    if (number === NULL_CELL) hasNulls = true;
    else added.push(recent[slot] = number);
  }
  return hasNulls ? [...added, NULL_CELL] : added;
}

/** For integers, a span each for negative values, 0 and positive values. For reals, one span. */
export async function spansBySign({ view, kind }: Classification, work: Work): Promise<ValueSpans> {
  const found: ValueSpan[][] = [[], [], []];
  let hasNulls = false;
  await runBands(work, {
    kernel: signBands,
    settings: kind === "values",
    grid: view.grid,
    inputs: [view],
    reduce(band) {
      hasNulls ||= band.hasNulls;
      band.spans.forEach((span, i) => span.min <= span.max && found[i].push(span));
    },
  });
  const ranges = (kind === "values" ? found : [found.flat()]).filter((spans) => spans.length)
    .map((spans) =>
      spans.reduce((a, b) => ({ min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) }))
    );
  return { has_nulls: hasNulls, ranges };
}

export const signBands = defineBandKernel(
  import.meta.url,
  "signBands",
  (asIntegers: boolean) => (band) => endsBySign(asIntegers ? band.readIntegers(0) : band.read(0)),
);

function endsBySign(cells: Cells): { hasNulls: boolean; spans: ValueSpan[] } {
  const nullMark = nullMarkOf(cells);
  const mins = new Float64Array(3).fill(Infinity), maxes = new Float64Array(3).fill(-Infinity);
  // The span of the last cell's sign, within which a cell adds nothing.
  let hasNulls = false, low = NaN, high = NaN;
  for (let i = 0; i < cells.length; i++) {
    const value = cells[i];
    if (value >= low && value <= high) continue;
    const sign = value > 0 ? 2 : value < 0 ? 0 : 1;
    if (value !== value || value === nullMark) hasNulls = true;
    else {
      low = mins[sign] = Math.min(mins[sign], value);
      high = maxes[sign] = Math.max(maxes[sign], value);
    }
  }
  return { hasNulls, spans: Array.from(mins, (min, sign) => ({ min, max: maxes[sign] })) };
}

// Which values a map holds, as spans.
import { defineBandKernel, runBands } from "../../../engine/band_driver.ts";
import { type Cells, nullMarkOf } from "../../../grid/cells.ts";
import type { Work } from "../../../parallel/work.ts";
import { classTotals } from "./class_totals.ts";
import type { Classification } from "./classes.ts";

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
  const ranges: { min: number; max: number }[] = [];
  let hasNulls = false, previous = NaN;
  for (
    const { categories: [{ category, range }] } of await classTotals([classification], {}, work)
  ) {
    if (category === null) {
      hasNulls = true;
      continue;
    }
    const { from: min, to: max } = range ?? { from: category, to: category };
    if (joins && category === previous + 1) ranges.at(-1)!.max = max;
    else ranges.push({ min, max });
    previous = category;
  }
  return { has_nulls: hasNulls, ranges };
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
  let hasNulls = false;
  for (let i = 0; i < cells.length; i++) {
    const value = cells[i], sign = value > 0 ? 2 : value < 0 ? 0 : 1;
    if (value !== value || value === nullMark) hasNulls = true;
    else {
      if (value < mins[sign]) mins[sign] = value;
      if (value > maxes[sign]) maxes[sign] = value;
    }
  }
  return { hasNulls, spans: Array.from(mins, (min, sign) => ({ min, max: maxes[sign] })) };
}

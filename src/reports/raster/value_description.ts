// The lines of r.describe.
import type { ValueSpan, ValueSpans } from "../../analysis/raster/statistics/value_spans.ts";
import { formatFixed } from "../../base/numbers.ts";

interface DescriptionLayout {
  /** Undefined if nulls are not reported. */
  readonly nullText?: string;
  readonly isReal: boolean;
  readonly isRangeOnly: boolean;
  readonly isOnePerLine: boolean;
}

const LINE_WIDTH = 78;

export function descriptionLines(
  { has_nulls, ranges }: ValueSpans,
  { nullText, isReal, isRangeOnly, isOnePerLine }: DescriptionLayout,
): Iterable<string> {
  const nulls = has_nulls && nullText !== undefined ? [nullText] : [];
  if (isRangeOnly && !isReal) {
    const words = ({ min, max }: ValueSpan): string[] =>
      min === max ? [`${min}`] : isOnePerLine ? [`${min}`, `${max}`] : [`${min} thru ${max}`];
    return [...ranges.flatMap(words), ...nulls];
  }
  const realDash = !isOnePerLine && ranges[0]?.min < 0 ? " thru " : "-";
  const words = ranges.flatMap(({ min, max }) => {
    if (isReal) return formatFixed(min, 6) + realDash + formatFixed(max, 6);
    if (min === max) return `${min}`;
    return max === min + 1 ? [`${min}`, `${max}`] : `${min}${min < 0 ? " thru " : "-"}${max}`;
  });
  return isOnePerLine ? [...nulls, ...words] : filledLines(words, nulls);
}

/** As in GRASS, `first` does not count towards the width. */
function* filledLines(words: readonly string[], [first]: readonly string[]): Generator<string> {
  let line = first === undefined ? "" : `${first} `, width = 0;
  for (const word of words) {
    if (width + word.length + 1 > LINE_WIDTH) {
      yield line;
      [line, width] = ["", 0];
    }
    line += `${word} `;
    width += word.length + 1;
  }
  yield line;
}

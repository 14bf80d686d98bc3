import { SwardError } from "./errors.ts";

/** Both ends are included. */
export type ValueRange = readonly [low: number, high: number];

const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
const RANGE = new RegExp(String.raw`^(${NUMBER}|\*)(?:\s*-\s*(${NUMBER}|\*))?$`);

/** Reads a list such as `1,3,7-9` or `-5--2`; `*` leaves an end open. */
export function parseRanges(list: string | readonly string[], option: string): ValueRange[] {
  return [list].flat().join(",").split(",").map((item) => {
    const [, first, last = first] = RANGE.exec(item.trim()) ?? [];
    if (first === undefined) {
      throw new SwardError(`${option}= takes values and ranges such as 1,3,7-9, not "${item}".`);
    }
    const low = first === "*" ? -Infinity : Number(first);
    const high = last === "*" ? Infinity : Number(last);
    return [Math.min(low, high), Math.max(low, high)];
  });
}

export function inRanges(ranges: readonly ValueRange[], value: number): boolean {
  for (let i = 0; i < ranges.length; i++) {
    if (value >= ranges[i][0] && value <= ranges[i][1]) return true;
  }
  return false;
}

/** As `inRanges`, for a list that may hold very many single values. */
export function rangeTest(ranges: readonly ValueRange[]): (value: number) => boolean {
  const singles = new Set(ranges.filter(([low, high]) => low === high).map(([low]) => low));
  const spans = ranges.filter(([low, high]) => low !== high);
  return (value) => singles.has(value) || inRanges(spans, value);
}

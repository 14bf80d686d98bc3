// Colour tables that are stretched by a logarithm or by a map's histogram, or made from the latter.
import { colorLookup } from "./color_lookup.ts";
import {
  type Color,
  type ColorRule,
  type ColorTable,
  orderedRule,
  rampThrough,
  rgb,
  spanOf,
  withoutHidden,
} from "./colors.ts";

/** The values of an integer map in rising order, each with its number of cells. */
export type ValueCounts = readonly (readonly [value: number, count: number])[];

type Stop = [value: number, color: Color];

const LOG_STEPS = 100;
const MAX_RANDOM_COLORS = 1024;

/** Spreads the colours by the logarithm. A table that reaches 0 is first moved to start at 1. */
export function logScaled(table: ColorTable): ColorTable {
  const { min, max } = spanOfTable(table);
  return withRules(table, rampThrough(logStops(table, min, max)));
}

/** Spreads the colours by the logarithm of the size, the same on both sides of 0. */
export function absoluteLogScaled(table: ColorTable): ColorTable {
  const { min, max } = spanOfTable(table);
  const sizes = [Math.abs(min), Math.abs(max)];
  const smallest = min * max <= 0 ? 0 : Math.min(...sizes);
  const rules = rampThrough(logStops(table, smallest, Math.max(...sizes)));
  const mirrored = (rule: ColorRule): ColorRule =>
    orderedRule({ ...rule, low: -rule.low, high: -rule.high });
  return withRules(table, rules.flatMap((rule) => [rule, mirrored(rule)]));
}

/** Gives each colour about as many cells of an integer map. */
export function equalized(table: ColorTable, counts: ValueCounts): ColorTable {
  const total = counts.reduce((sum, [, count]) => sum + count, 0);
  const colorAt = colorAtShare(table);
  let below = 0;
  return throughChanges(
    table,
    counts.map(([value, count]): Stop => {
      below += count;
      return [value, colorAt(below - count / 2, total)];
    }),
  );
}

/** As `equalized`, for cells that were counted in bins. Bin `i` starts at `edgeOf(i)`. */
export function equalizedByBins(
  table: ColorTable,
  counts: Float64Array,
  edgeOf: (bin: number) => number,
): ColorTable {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const colorAt = colorAtShare(table);
  let below = 0;
  return throughChanges(
    table,
    Array.from(counts, (count, bin): Stop => {
      below += count;
      return [edgeOf(bin), colorAt(below - count, total)];
    }),
  );
}

export function equalizedGreys(counts: ValueCounts): ColorTable {
  const cellsPerGrey = counts.reduce((sum, [, count]) => sum + count, 0) / 256;
  let below = 0;
  return greySteps(counts, (_, count) => ((below += count) - count / 2) / cellsPerGrey);
}

export function logGreys(counts: ValueCounts, min: number, max: number): ColorTable {
  const shift = min > 0 ? 0 : 1 - min;
  const [low, high] = [Math.log(min + shift), Math.log(max + shift)];
  return greySteps(counts, (value) => 255 * (Math.log(value + shift) - low) / (high - low));
}

/** Unrelated colours for neighbouring values. They are the same on every run, so a replay agrees. */
export function scatteredColors(min: number, max: number): ColorTable {
  const length = Math.min(MAX_RANDOM_COLORS, max - min + 1);
  const cyclicRules = Array.from({ length }, (_, i): ColorRule => {
    let bits = Math.imul(i + 1, 0x9e3779b1);
    bits = Math.imul(bits ^ bits >>> 15, 0x85ebca6b);
    const color = (bits ^ bits >>> 13) & 0xffffff;
    return { low: i + 1, high: i + 1, lowColor: color, highColor: color };
  });
  return { rules: [], cyclicRules };
}

function spanOfTable({ rules, cyclicRules = [] }: ColorTable): { min: number; max: number } {
  return spanOf([...rules, ...cyclicRules]);
}

/** The colour that lies `part / whole` of the way through a table. */
function colorAtShare(table: ColorTable): (part: number, whole: number) => Color {
  const { min, max } = spanOfTable(table);
  const colorOf = colorLookup(table);
  return (part, whole) => colorOf(Math.min(max, min + (max - min) * part / whole));
}

function logStops(table: ColorTable, from: number, to: number): Stop[] {
  const colorAt = colorAtShare(table);
  const shift = from > 0 ? 0 : 1 - from;
  const [low, high] = [Math.log(from + shift), Math.log(to + shift)];
  return Array.from({ length: LOG_STEPS + 1 }, (_, i): Stop => {
    const value = Math.exp(low + (high - low) * i / LOG_STEPS) - shift;
    const isEnd = i === 0 || i === LOG_STEPS || from === to;
    return [isEnd ? (i === 0 ? from : to) : value, colorAt(i, LOG_STEPS)];
  });
}

/** Ramps through the stops at which the colour changes, and on to the last stop. */
function throughChanges(table: ColorTable, stops: readonly Stop[]): ColorTable {
  const changes = stops.filter(([, color], i) => color !== stops[i - 1]?.[1] || !stops[i + 1]);
  return withRules(table, rampThrough(changes));
}

function withRules({ nullColor, defaultColor }: ColorTable, rules: ColorRule[]): ColorTable {
  return { rules: withoutHidden(rules), nullColor, defaultColor };
}

function greySteps(
  counts: ValueCounts,
  greyOf: (value: number, count: number) => number,
): ColorTable {
  const steps = counts.map(([value, count]): Stop => {
    const grey = Math.min(255, Math.trunc(greyOf(value, count)) || 0);
    return [value, rgb(grey, grey, grey)];
  }).filter(([, color], i, all) => color !== all[i - 1]?.[1]);
  const rules = steps.map(([low, color], i): ColorRule => {
    const high = steps[i + 1] ? steps[i + 1][0] - 1 : counts.at(-1)![0];
    return { low, high, lowColor: color, highColor: color };
  });
  return { rules };
}

// The heights at which contours are drawn.
import { SwardError } from "../../../base/errors.ts";
import { formatCount } from "../../../base/numbers.ts";
import type { MapRange } from "../../../store/raster/value_range.ts";

const MAX_LEVELS = 1_000_000;
/** Of a step. Nearer than this, two levels differ only by rounding. */
const SLACK = 1e-9;

/**
 * The levels within a map's range, from `first` in steps and then `last` itself, as GRASS has them.
 * Without those, the ends are the multiples of the step that are nearest to the ends of the range.
 */
export function steppedLevels(
  range: MapRange,
  step: number,
  first?: number,
  last?: number,
): number[] {
  // Three steps of 0.1 make 0.3, and three from -0.3 make 0.
  const levelAt = (start: number, steps: number): number => {
    const level = start + steps * step, size = Math.max(Math.abs(start), Math.abs(level), step);
    return Number(level.toFixed(Math.max(0, Math.min(100, 14 - Math.floor(Math.log10(size)))))) + 0;
  };
  const [lowest, highest] = [
    Math.ceil(range.min / step - SLACK),
    Math.floor(range.max / step + SLACK),
  ];
  const ends = [
    first ?? Math.min(levelAt(0, lowest), last ?? Infinity),
    last ?? Math.max(levelAt(0, highest), first ?? -Infinity),
  ];
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const skipped = Math.max(0, Math.floor((range.min - low) / step));
  const count = Math.ceil((Math.min(high, range.max + step) - low) / step - SLACK) - skipped;
  if (!(count <= MAX_LEVELS)) {
    throw new SwardError(
      `step=${step} gives over ${formatCount(MAX_LEVELS)} levels, in a map that runs from ` +
        `${range.min} to ${range.max}.`,
    );
  }
  const levels = Array.from({ length: Math.max(0, count) }, (_, i) => levelAt(low, skipped + i));
  return levelsWithin(range, [...levels, high]);
}

export function levelsWithin({ min, max }: MapRange, levels: readonly number[]): number[] {
  return levels.filter((level) => level >= min && level <= max);
}

/** Distinct levels in rising order. */
export class Ladder {
  readonly levels: Float64Array;
  /** For each level, the categories of its lines: its places in the user's list, from 1. */
  readonly categories: number[][];
  /** For each level, whether a cell that equals it counts as above it. */
  readonly #tiesAreAbove: Uint8Array;

  constructor(listed: readonly number[], { min, max }: MapRange) {
    const places = Map.groupBy(listed.keys(), (i) => listed[i]);
    this.levels = Float64Array.from(places.keys()).sort();
    this.categories = Array.from(this.levels, (level) => places.get(level)!.map((i) => i + 1));
    // As in GRASS a tie falls away from 0, but the map's lowest and highest ground is outlined too.
    this.#tiesAreAbove = Uint8Array.from(
      this.levels,
      (level) => Number(level === max || (level > 0 && level !== min)),
    );
  }

  /** How many levels a height is above. `guess` is tried first. */
  rungOf(height: number, guess: number): number {
    const { levels } = this;
    let low = 0, high = levels.length;
    const isAboveLast = guess === 0 || height > levels[guess - 1];
    if (isAboveLast && (guess === high || height < levels[guess])) return guess;
    while (low < high) {
      const middle = low + high >> 1, level = levels[middle];
      if (height > level || (height === level && this.#tiesAreAbove[middle])) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

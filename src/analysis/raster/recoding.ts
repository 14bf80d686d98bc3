// Gives each range of values a new value, or stretches it over a new range.
import { defineBandKernel } from "../../engine/band_driver.ts";
import { type Interval, intervalLookup } from "../../grid/intervals.ts";

export interface RecodeRule extends Interval {
  readonly newLow: number;
  readonly newHigh: number;
}

interface RecodeSettings {
  /** A later rule wins. */
  readonly rules: readonly RecodeRule[];
  /** Otherwise an integer output is truncated. */
  readonly rounds?: boolean;
}

export const recodeBands = defineBandKernel(
  import.meta.url,
  "recodeBands",
  ({ rules, rounds = false }: RecodeSettings) => {
    const ruleAt = intervalLookup(rules);
    return (band) => {
      const cells = band.readDoubles(0);
      recode(cells, ruleAt, rounds);
      band.write(0, cells);
    };
  },
);

function recode(
  cells: Float64Array,
  ruleAt: (value: number) => RecodeRule | undefined,
  rounds: boolean,
): void {
  for (let i = 0; i < cells.length; i++) {
    const value = cells[i];
    if (value !== value) continue;
    const rule = ruleAt(value);
    const result = rule ? recoded(rule, value) : NaN;
    cells[i] = rounds ? Math.floor(result + 0.5) : result;
  }
}

function recoded({ low, high, newLow, newHigh }: RecodeRule, value: number): number {
  if (newLow === newHigh || low === high) return newLow;
  return (value - low) / (high - low) * (newHigh - newLow) + newLow;
}

/**
 * The rules of a reclass that stretches whole numbers over a new range, each labelled with the old
 * values that it stands for.
 */
export function rescalingRules({ low, high, newLow, newHigh }: RecodeRule) {
  const scale = low === high ? 0 : (newHigh - newLow) / (high - low);
  const valueOf = (old: number): number => Math.floor(scale * (old - low) + newLow + 0.5);
  const rules: { ranges: [number, number][]; value: number; label: string }[] = [];
  for (let first = low, last = low; last <= high; last++) {
    const value = valueOf(last);
    if (last < high && valueOf(last + 1) === value) continue;
    const label = first === last ? `${first}` : `${first} thru ${last}`;
    rules.push({ ranges: [[first, last]], value, label });
    first = last + 1;
  }
  return rules;
}

import { intervalLookup } from "../grid/intervals.ts";
import { type Color, type ColorRule, type ColorTable, spanOf, WHITE } from "./colors.ts";

/** A function that gives the colour of a value; NaN is null. */
export function colorLookup(table: ColorTable): (value: number) => Color {
  const { rules, cyclicRules = [], defaultColor = WHITE, shift = 0 } = table;
  const { nullColor = defaultColor } = table;
  const [fixed, cyclic] = [intervalLookup(rules), intervalLookup(cyclicRules)];
  const { min, max } = spanOf([...rules, ...cyclicRules]);
  const cycle = spanOf(cyclicRules);
  return (value) => {
    if (Number.isNaN(value)) return nullColor;
    if (shift && value >= min && value <= max) value = wrap(value + shift, min, max);
    if (table.inverted && value >= min && value <= max) {
      // A rounding must not take the lowest or the highest value out of the table.
      value = Math.max(min, Math.min(max, min + max - value));
    }
    let rule = fixed(value);
    if (!rule && cyclicRules.length) rule = cyclic(value = wrap(value, cycle.min, cycle.max));
    return rule ? interpolate(rule, value) : defaultColor;
  };
}

function wrap(value: number, min: number, max: number): number {
  const period = max - min + 1;
  return value - Math.floor((value - min) / period) * period;
}

function interpolate({ low, high, lowColor, highColor }: ColorRule, value: number): Color {
  if (low === high || lowColor === highColor) return lowColor;
  let color = 0;
  for (let shift = 0; shift <= 16; shift += 8) {
    const from = lowColor >> shift & 255;
    const to = highColor >> shift & 255;
    color |= (Math.trunc((value - low) * (to - from) / (high - low)) + from) << shift;
  }
  return color;
}

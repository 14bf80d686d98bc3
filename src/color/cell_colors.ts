import { colorLookup } from "./color_lookup.ts";
import type { Color, ColorTable } from "./colors.ts";

const SLOTS = 1 << 16;

/** As `colorLookup`, but it remembers whole numbers, of which a map seldom has many. */
export function cellColors(table: ColorTable): (value: number) => Color {
  const lookup = colorLookup(table);
  const values = new Float64Array(SLOTS).fill(NaN);
  const colors = new Int32Array(SLOTS);
  return (value) => {
    const slot = value & (SLOTS - 1);
    if (values[slot] !== value) {
      values[slot] = value;
      colors[slot] = lookup(value);
    }
    return colors[slot];
  };
}

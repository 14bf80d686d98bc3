// Fields of the reports that have a line for each class, point or cell.
import { formatGeneral } from "../../base/numbers.ts";
import { channelsOf, type Color } from "../../color/colors.ts";

const POWERS_OF_TEN = Float64Array.from({ length: 17 }, (_, i) => Number(`1e${i}`));

/** `formatGeneral`, with short cuts for the usual values, since a listing has millions. */
export function quickGeneral(value: number, digits: number): string {
  const size = Math.abs(value);
  if (!(size >= 0.001 && size < POWERS_OF_TEN[digits - 1])) return formatGeneral(value, digits);
  if (Number.isInteger(value)) return `${value}`;
  if (digits <= 8 && Math.fround(value) === value) {
    let decimals = 0;
    while (size * POWERS_OF_TEN[decimals] < POWERS_OF_TEN[digits - 1]) decimals++;
    // A float times so small a power of ten is exact, so a half is seen as one.
    const scaled = size * POWERS_OF_TEN[decimals];
    let kept = Math.round(scaled);
    if (kept - scaled === 0.5 && kept % 2) kept--;
    return `${Math.sign(value) * kept / POWERS_OF_TEN[decimals]}`;
  }
  // Only a value with few binary places can be an exact half, on which C and JavaScript differ.
  if (Number.isInteger(value * 2 ** 20)) return formatGeneral(value, digits);
  const text = value.toPrecision(digits);
  return text.endsWith("0") && text.includes(".") ? text.replace(/\.?0+$/, "") : text;
}

/** As in `030:155:008`. */
export function colorText(color: Color): string {
  return channelsOf(color).map((channel) => `${channel}`.padStart(3, "0")).join(":");
}

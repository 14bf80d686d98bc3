import { formatFixed } from "../base/numbers.ts";

/** With six decimals. One that is undefined is `-nan`, which is how GRASS prints 0 / 0. */
export function formatStatistic(value: number): string {
  return Number.isNaN(value) ? "-nan" : formatFixed(value, 6);
}

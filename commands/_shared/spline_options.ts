// What the commands that fit a spline with tension share.
import { SwardError } from "../../src/base/errors.ts";

export const splineOptions = {
  tension: { summary: "Tension of the spline", type: "number", default: "40." },
  smooth: { summary: "Smoothing of the spline", type: "number" },
  segmax: { summary: "Most points in a segment", type: "integer" },
  npmin: { summary: "Least points for a segment's spline; above segmax=", type: "integer" },
} as const;

type Numbers = Readonly<Record<string, number | undefined>>;

export function checkSigns(positive: Numbers, notNegative: Numbers): void {
  for (const [name, value = 1] of Object.entries(positive)) {
    if (!(value > 0)) throw new SwardError(`${name}= must be above 0.`);
  }
  for (const [name, value = 0] of Object.entries(notNegative)) {
    if (!(value >= 0)) throw new SwardError(`${name}= cannot be negative.`);
  }
}

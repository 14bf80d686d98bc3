// The columns of numbers in r.report's tables.
import type { Amount } from "../../analysis/raster/statistics/class_tree.ts";
import { formatExponent, formatFixed } from "../../base/numbers.ts";

/** The two lines of each heading, and for an area, what a square metre is in it. */
const UNITS = {
  miles: { heads: ["square", "miles"], factor: 1 / 2589988.110336 },
  meters: { heads: ["square", "meters"], factor: 1 },
  kilometers: { heads: ["square  ", "kilometers"], factor: 1e-6 },
  acres: { heads: ["", "acres"], factor: 1 / 4046.8564224 },
  hectares: { heads: ["", "hectares"], factor: 1e-4 },
  cells: { heads: ["cell", "count"], factor: 0 },
  percent: { heads: ["%  ", "cover"], factor: 0 },
} as const;

export type Unit = keyof typeof UNITS;
export const UNIT_NAMES = Object.keys(UNITS) as Unit[];

const AREA_WIDTH = 10;
const MAX_DECIMALS = 6;
const SCIENTIFIC_DIGITS = 5;

export interface UnitColumn {
  readonly width: number;
  readonly heads: readonly string[];
  textOf(part: Amount, whole: Amount): string;
}

/** A percentage is of the area of `whole`. */
export function amountIn(unit: Unit, part: Amount, whole: Amount): number {
  if (unit === "cells") return part.cells;
  return unit === "percent" ? 100 * part.area / whole.area || 0 : part.area * UNITS[unit].factor;
}

/** A column in which `total` fits. */
export function unitColumn(unit: Unit, total: Amount, isScientific: boolean): UnitColumn {
  const most = amountIn(unit, total, total);
  const [least, format] = unit === "cells"
    ? [5, String]
    : unit === "percent"
    ? [6, (value: number) => formatFixed(value, 2)]
    : [AREA_WIDTH, areaFormat(most, isScientific)];
  const width = Math.max(least, format(most).length);
  return {
    width,
    heads: UNITS[unit].heads.map((head) => head.padStart(width)),
    textOf: (part, whole) => format(amountIn(unit, part, whole)).padStart(width),
  };
}

function areaFormat(most: number, isScientific: boolean): (value: number) => string {
  let decimals = MAX_DECIMALS;
  while (decimals > 0 && grouped(most, decimals).length > AREA_WIDTH) decimals--;
  const overflows = grouped(most, decimals).length > AREA_WIDTH;
  return isScientific && overflows ? scientific : (value) => grouped(value, decimals);
}

/** With commas between thousands, from 10,000 up. */
function grouped(value: number, decimals: number): string {
  return formatFixed(value, decimals)
    .replace(/^\d{5,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** C's `%#.5g`. */
function scientific(value: number): string {
  const text = formatExponent(value, SCIENTIFIC_DIGITS - 1), exponent = Number(text.split("e")[1]);
  if (exponent < -4 || exponent >= SCIENTIFIC_DIGITS) return text;
  const decimals = SCIENTIFIC_DIGITS - 1 - exponent;
  return formatFixed(value, decimals) + (decimals ? "" : ".");
}

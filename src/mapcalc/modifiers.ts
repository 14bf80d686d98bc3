// Reading a map through its labels (`@map`) or its colours (`#map`, `r#map` and so on).
import { colorLookup } from "../color/color_lookup.ts";
import type { Color, ColorTable } from "../color/colors.ts";
import { CellBuffer, type Cells } from "../grid/cells.ts";
import { labelLookup, type Labels } from "../store/raster/labels.ts";
import type { Modifier } from "./syntax.ts";

/** What a modifier looks values up in, as plain data. */
export type ModifierTable =
  | { readonly labels: Labels }
  | { readonly colors: ColorTable; readonly weights: readonly number[] };

/** The weights of red, green and blue; what is added to their sum; and what divides it. */
const WEIGHTS = {
  "r#": [1, 0, 0, 0, 1],
  "g#": [0, 1, 0, 0, 1],
  "b#": [0, 0, 1, 0, 1],
  "i#": [1, 1, 1, 0, 3],
  "y#": [306, 601, 117, 512, 1024],
  "#": [181, 833, 11, 512, 1024],
} as const;

export function translationFor(
  modifier: Modifier,
  map: { labels(): Labels; colors(): ColorTable },
): ModifierTable | undefined {
  if (modifier === "") return undefined;
  return modifier === "@"
    ? { labels: map.labels() }
    : { colors: map.colors(), weights: WEIGHTS[modifier] };
}

/** A function from cells, with NaN for null, to what the modifier makes of them. */
export function translator(translation: ModifierTable): (cells: Float64Array) => Cells {
  const translate = "labels" in translation
    ? labelNumber(translation.labels)
    : brightness(translation.colors, translation.weights);
  const buffer = new CellBuffer("DCELL");
  return (cells) => {
    const result = buffer.take(cells.length);
    for (let i = 0; i < cells.length; i++) {
      result[i] = cells[i] === cells[i - 1] ? result[i - 1] : translate(cells[i]);
    }
    return result;
  };
}

function labelNumber(labels: Labels): (value: number) => number {
  const labelOf = labelLookup(labels);
  return (value) => value === value ? parseFloat(labelOf(value)) : Number.NaN;
}

function brightness(colors: ColorTable, weights: readonly number[]): (value: number) => number {
  const colorOf = colorLookup(colors);
  return (value) => greyOf(colorOf(value), weights);
}

/** By default, as `#map` gives it. */
export function greyOf(color: Color, weights: readonly number[] = WEIGHTS["#"]): number {
  const sum = weights[0] * (color >> 16) + weights[1] * (color >> 8 & 255) +
    weights[2] * (color & 255);
  return Math.trunc((sum + weights[3]) / weights[4]);
}

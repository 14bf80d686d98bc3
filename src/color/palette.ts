// Colours as cell values: a few levels each of red, green and blue, with red counting fastest.
import { type Color, type ColorRule, type ColorTable, rgb } from "./colors.ts";

export interface Palette {
  readonly levels: readonly [red: number, green: number, blue: number];
  /** Take the nearest level, and not that of an equal share of the intensities. */
  readonly takesClosest?: boolean;
}

export const USUAL_PALETTE: Palette = { levels: [32, 32, 32] };

/** For red, green and blue, the level of each intensity from 0 to 255. */
export function levelTables({ levels, takesClosest }: Palette): Int32Array[] {
  return levels.map((count) =>
    Int32Array.from({ length: 256 }, (_, intensity) => {
      if (!takesClosest || count === 1) return intensity * count >> 8;
      return (intensity + Math.floor(128 / (count - 1))) * (count - 1) >> 8;
    })
  );
}

export function intensityOf(level: number, count: number): number {
  return count === 1 ? 0 : Math.floor(level * 255 / (count - 1));
}

/** A function that gives the cell value of a colour. */
export function paletteLookup(palette: Palette): (color: Color) => number {
  const [red, green, blue] = levelTables(palette), [reds, greens] = palette.levels;
  return (color) =>
    (blue[color & 255] * greens + green[color >> 8 & 255]) * reds + red[color >> 16];
}

export function paletteColors({ levels: [reds, greens, blues] }: Palette): ColorTable {
  const rules = Array.from({ length: greens * blues }, (_, index): ColorRule => {
    const green = intensityOf(index % greens, greens);
    const blue = intensityOf(Math.floor(index / greens), blues);
    const [lowColor, highColor] = [0, reds - 1]
      .map((level) => rgb(intensityOf(level, reds), green, blue));
    return { low: index * reds, high: (index + 1) * reds - 1, lowColor, highColor };
  });
  return { rules };
}

/** A colour under a light from 0 to 255, or brighter. */
export function shaded(color: Color, light: number): Color {
  return rgb(lit(color >> 16, light), lit(color >> 8 & 255, light), lit(color & 255, light));
}

function lit(intensity: number, light: number): number {
  return Math.min(255, intensity * light / 255 | 0);
}

import { VIRIDIS_HEX } from "./viridis.ts";

/** A colour as 0xRRGGBB. */
export type Color = number;

/** A linear ramp of colour over an interval of values. */
export interface ColorRule {
  readonly low: number;
  readonly high: number;
  readonly lowColor: Color;
  readonly highColor: Color;
}

/** Where rules overlap, the later one wins. */
export interface ColorTable {
  readonly rules: readonly ColorRule[];
  /** Rules that repeat over and over, for values under none of `rules`. */
  readonly cyclicRules?: readonly ColorRule[];
  readonly nullColor?: Color;
  /** The colour of values under no rule. */
  readonly defaultColor?: Color;
  readonly inverted?: boolean;
  readonly shift?: number;
}

export const WHITE: Color = 0xffffff;

/** The names that GRASS accepts for colours. */
export const NAMED_COLORS: Readonly<Record<string, Color>> = {
  white: 0xffffff,
  black: 0x000000,
  red: 0xff0000,
  green: 0x00ff00,
  blue: 0x0000ff,
  yellow: 0xffff00,
  magenta: 0xff00ff,
  cyan: 0x00ffff,
  aqua: 0x6480ff,
  grey: 0x808080,
  gray: 0x808080,
  orange: 0xff8000,
  brown: 0xb44d19,
  purple: 0x8000ff,
  violet: 0x8000ff,
  indigo: 0x0080ff,
};

export function rgb(red: number, green: number, blue: number): Color {
  return red << 16 | green << 8 | blue;
}

export function channelsOf(color: Color): [red: number, green: number, blue: number] {
  return [color >> 16 & 255, color >> 8 & 255, color & 255];
}

export function formatColor(color: Color): string {
  return channelsOf(color).join(":");
}

/** Reads `R:G:B`, `#RRGGBB` or a name. */
export function parseColor(text: string): Color | undefined {
  const word = text.trim().toLowerCase();
  if (Object.hasOwn(NAMED_COLORS, word)) return NAMED_COLORS[word];
  if (/^#[0-9a-f]{6}$/.test(word)) return parseInt(word.slice(1), 16);
  const channels = /^(\d+)[,:; ]+(\d+)[,:; ]+(\d+)$/.exec(word)?.slice(1).map(Number);
  if (!channels || channels.some((channel) => channel > 255)) return undefined;
  return rgb(channels[0], channels[1], channels[2]);
}

/** One ramp between each two neighbouring stops. */
export function rampThrough(stops: readonly (readonly [number, Color])[]): ColorRule[] {
  const pairs = stops.length === 1 ? [stops[0], stops[0]] : stops;
  return pairs.slice(1).map(([high, highColor], i) => {
    const [low, lowColor] = pairs[i];
    return orderedRule({ low, high, lowColor, highColor });
  });
}

export function orderedRule(rule: ColorRule): ColorRule {
  if (rule.low <= rule.high) return rule;
  return { low: rule.high, high: rule.low, lowColor: rule.highColor, highColor: rule.lowColor };
}

/** The table of a map that has none: viridis over its range. */
export function defaultColors(min: number, max: number): ColorTable {
  const stops = Array.from({ length: 256 }, (_, i): [number, Color] => [
    i === 255 ? max : min + (max - min) * i / 255,
    parseInt(VIRIDIS_HEX.slice(i * 6, i * 6 + 6), 16),
  ]);
  return { rules: rampThrough(stops) };
}

export function spanOf(rules: readonly ColorRule[]): { min: number; max: number } {
  return {
    min: rules.reduce((min, rule) => Math.min(min, rule.low), Infinity),
    max: rules.reduce((max, rule) => Math.max(max, rule.high), -Infinity),
  };
}

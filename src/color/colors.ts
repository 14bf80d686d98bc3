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

/** A colour at a value, or at a percentage of a map's range. */
export interface ColorStop {
  readonly value: number;
  readonly isPercent: boolean;
  readonly color: Color;
}

/** Where rules overlap, the later one wins. */
export interface ColorTable {
  readonly rules: readonly ColorRule[];
  /** Rules that repeat over and over, for values under none of `rules`. */
  readonly cyclicRules?: readonly ColorRule[];
  /** Without this, null has the default colour. */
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

/** The rule with its ends in rising order. One with no width takes the mean of its two colours. */
export function orderedRule(rule: ColorRule): ColorRule {
  const { low, high, lowColor, highColor } = rule;
  if (low < high) return rule;
  if (low > high) return { low: high, high: low, lowColor: highColor, highColor: lowColor };
  const [a, b] = [channelsOf(lowColor), channelsOf(highColor)];
  const mean = rgb((a[0] + b[0]) >> 1, (a[1] + b[1]) >> 1, (a[2] + b[2]) >> 1);
  return { low, high, lowColor: mean, highColor: mean };
}

/** The ramps through stops, for a map with this range. */
export function rulesThrough(stops: readonly ColorStop[], min: number, max: number): ColorRule[] {
  const placed = stops.map(({ value, isPercent, color }): [number, Color] => {
    if (!isPercent) return [value, color];
    // At 100% the sum could fall short by a rounding, and leave the highest cell with no colour.
    return [value === 100 ? max : min + (max - min) * (value / 100), color];
  });
  return withoutHidden(rampThrough(placed));
}

/** Stops at equal steps over a map's range, placed to a thousandth of a per cent as in GRASS. */
export function evenStops(colors: readonly Color[]): ColorStop[] {
  return colors.map((color, i) => ({
    value: Number((100 * i / (colors.length - 1)).toFixed(3)),
    isPercent: true,
    color,
  }));
}

export function viridisStops(): ColorStop[] {
  return evenStops(VIRIDIS_HEX.match(/.{6}/g)!.map((hex) => parseInt(hex, 16)));
}

/** The table of a map that has none: viridis over its range. */
export function defaultColors(min: number, max: number): ColorTable {
  return { rules: rulesThrough(viridisStops(), min, max) };
}

/** Leaves out each rule that a later one covers wholly. */
export function withoutHidden(rules: readonly ColorRule[]): ColorRule[] {
  const lows = Float64Array.from(rules, (rule) => rule.low + 0).sort();
  const ranks = new Map(Array.from(lows, (low, index) => [low, index + 1]));
  // A Fenwick tree: how far up the later rules reach that start at or below each rank.
  const reach = new Float64Array(lows.length + 1).fill(-Infinity);
  return rules.toReversed().filter(({ low, high }) => {
    const rank = ranks.get(low)!;
    for (let at = rank; at > 0; at -= at & -at) if (reach[at] >= high) return false;
    for (let at = rank; at < reach.length; at += at & -at) reach[at] = Math.max(reach[at], high);
    return true;
  }).reverse();
}

export function spanOf(rules: readonly ColorRule[]): { min: number; max: number } {
  return {
    min: rules.reduce((min, rule) => Math.min(min, rule.low), Infinity),
    max: rules.reduce((max, rule) => Math.max(max, rule.high), -Infinity),
  };
}

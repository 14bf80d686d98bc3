// The rules that r.colors reads and r.colors.out writes.
import { formatGeneral, parseNumber } from "../../base/numbers.ts";
import {
  type Color,
  type ColorStop,
  type ColorTable,
  formatColor,
  parseColor,
  WHITE,
  withoutHidden,
} from "../../color/colors.ts";
import { noRules, ruleLines } from "./rule_lines.ts";

export interface ColorRules {
  readonly stops: readonly ColorStop[];
  readonly nullColor?: Color;
  readonly defaultColor?: Color;
}

export function parseColorRules(content: string, file: string): ColorRules {
  const stops: ColorStop[] = [];
  let nullColor: Color | undefined;
  let defaultColor: Color | undefined;
  for (const { text, fail } of ruleLines(content, file)) {
    const [place, ...words] = text.split(/\s+/);
    if (words.length === 0) fail("give a value, a space and a colour, as in: 100 255:0:0");
    const color = parseColor(withoutRemark(words.join(" "))) ??
      fail("a colour is R:G:B from 0 to 255, #RRGGBB, or a name such as blue");
    if (/^nv$/i.test(place)) nullColor = color;
    else if (/^default$/i.test(place)) defaultColor = color;
    else {
      const isPercent = place.endsWith("%");
      const value = parseNumber(isPercent ? place.slice(0, -1) : place) ??
        fail("a rule starts with a number such as 2.5, a percentage, nv or default");
      if (isPercent && (value < 0 || value > 100)) fail("a percentage is from 0 to 100");
      stops.push({ value, isPercent, color });
    }
  }
  if (stops.length === 0) throw noRules(file, "100 255:0:0");
  return { stops, nullColor, defaultColor };
}

/** As in GRASS, anything may follow a colour that is given in numbers. A name needs a # first. */
function withoutRemark(text: string): string {
  return /^(\d+[,:; ]+\d+[,:; ]+\d+|#[0-9a-f]{6}\b)/i.exec(text)?.[0] ??
    text.replace(/(?<=.)#.*/, "");
}

/** The stops of a table, as percentages of `range` if that is given. */
export function rulesOfTable(
  table: ColorTable,
  range?: { min: number; max: number },
): Required<ColorRules> {
  const { rules, cyclicRules = [], defaultColor = WHITE, nullColor = defaultColor } = table;
  const placed = (value: number): number =>
    !range
      ? value
      : range.max > range.min
      ? 100 * (value - range.min) / (range.max - range.min)
      : 0;
  const stops = [...withoutHidden(cyclicRules), ...withoutHidden(rules)]
    .flatMap(({ low, high, lowColor, highColor }) => [[low, lowColor], [high, highColor]])
    .filter(([value, color], i, all) => value !== all[i - 1]?.[0] || color !== all[i - 1][1])
    .map(([value, color]) => ({ value: placed(value), isPercent: range !== undefined, color }));
  return { stops, nullColor, defaultColor };
}

export function formatColorRules(
  { stops, nullColor, defaultColor }: Required<ColorRules>,
): string[] {
  return [
    ...stops.map(({ value, isPercent, color }) =>
      `${formatGeneral(value)}${isPercent ? "%" : ""} ${formatColor(color)}`
    ),
    `nv ${formatColor(nullColor)}`,
    `default ${formatColor(defaultColor)}`,
  ];
}

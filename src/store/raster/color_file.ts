// The `colr` file of a raster or vector, and the `color` file of a 3D raster.
import { parseNumber } from "../../base/numbers.ts";
import {
  channelsOf,
  type Color,
  type ColorRule,
  type ColorTable,
  formatColor,
  orderedRule,
  rgb,
  spanOf,
} from "../../color/colors.ts";

export function parseColorFile(text: string): ColorTable {
  const [first, ...lines] = text.split("\n").map((line) => line.trim());
  if (!first.startsWith("%")) return parseOldList(first, lines);
  const rules: ColorRule[] = [];
  const cyclicRules: ColorRule[] = [];
  const table: { -readonly [Key in keyof ColorTable]: ColorTable[Key] } = { rules, cyclicRules };
  let isCyclic = false;
  for (const line of lines) {
    const stops = line.split(/\s+/).map((word) => word.split(":"));
    const [[key, ...channels], [highKey, ...highChannels] = stops[0]] = stops;
    const [low, high] = [parseNumber(key), parseNumber(highKey)];
    const [lowColor, highColor] = [colorOf(channels), colorOf(highChannels)];
    if (line === "%%") isCyclic = !isCyclic;
    else if (line === "invert") table.inverted = true;
    else if (key === "shift") table.shift = parseNumber(channels[0] ?? "");
    else if (key === "nv") table.nullColor = lowColor;
    else if (key === "*") table.defaultColor = lowColor;
    else if (low !== undefined && high !== undefined) {
      (isCyclic ? cyclicRules : rules).push(orderedRule({ low, high, lowColor, highColor }));
    }
  }
  return table;
}

export function formatColorFile(table: ColorTable): string {
  const { rules, cyclicRules = [], nullColor, defaultColor } = table;
  const { min, max } = spanOf([...rules, ...cyclicRules]);
  return [
    min <= max ? `% ${min} ${max}` : "% 0 0",
    ...table.shift ? [`shift:${table.shift}`] : [],
    ...table.inverted ? ["invert"] : [],
    ...nullColor === undefined ? [] : [`nv:${colorText(nullColor)}`],
    ...defaultColor === undefined ? [] : [`*:${colorText(defaultColor)}`],
    ...cyclicRules.length ? ["%%", ...cyclicRules.map(ruleText), "%%"] : [],
    ...rules.map(ruleText),
    "",
  ].join("\n");
}

function ruleText({ low, high, lowColor, highColor }: ColorRule): string {
  const start = `${low}:${colorText(lowColor)}`;
  return low === high ? start : `${start} ${high}:${colorText(highColor)}`;
}

function colorText(color: Color): string {
  const [red, green, blue] = channelsOf(color);
  return red === green && red === blue ? String(red) : formatColor(color);
}

function colorOf(words: readonly string[], scale = 1): Color {
  const [red = 0, green = red, blue = red] = words.map((word) =>
    Math.min(255, Math.max(0, Math.trunc((parseNumber(word) ?? 0) * scale)))
  );
  return rgb(red, green, blue);
}

/** Before GRASS 4: a colour for each category, after `#FIRST` and the colour of 0, or as fractions. */
function parseOldList(first: string, lines: readonly string[]): ColorTable {
  const start = first.startsWith("#") ? parseNumber(first.slice(1)) ?? 1 : undefined;
  const rules = lines.filter((line) => line !== "").map((line, index): ColorRule => {
    const color = colorOf(line.split(/\s+/), start === undefined ? 256 : 1);
    const value = index === 0 || start === undefined ? index : start + index - 1;
    return { low: value, high: value, lowColor: color, highColor: color };
  });
  return { rules };
}

// One set of labels, colours and integer rules for a map that was made in tiles.
import { type ColorRule, type ColorTable, rulesThrough, spanOf } from "../color/colors.ts";
import type { Label, Labels } from "../store/raster/labels.ts";
import type { Quantization } from "../store/raster/quantization.ts";

export class JoinedLegend {
  labels?: Labels;
  quantization?: Quantization;
  readonly #tables = new Map<string, ColorTable>();

  /** Each value keeps the first label that a tile gives it. */
  addLabels(labels: Labels): void {
    const known = this.labels ?? labels;
    // The order of intervals matters, and the longer list has more of it.
    const [most, rest] = labels.entries.length > known.entries.length
      ? [labels.entries, known.entries]
      : [known.entries, labels.entries];
    const keyOf = ({ low, high }: Label): string => `${low}:${high}`;
    const keys = new Set(most.map(keyOf));
    this.labels = {
      ...known,
      highest: Math.max(known.highest ?? 0, labels.highest ?? 0),
      entries: [...most, ...rest.filter((label) => !keys.has(keyOf(label)))],
    };
  }

  addColors(table: ColorTable): void {
    this.#tables.set(JSON.stringify(table), table);
  }

  /** A single rule that each tile has fitted to its own values is widened to hold them all. */
  addQuantization(other: Quantization): void {
    const known = this.quantization;
    if (known === undefined || typeof known === "string") this.quantization = other;
    else if (typeof other !== "string" && known.length === 1 && other.length === 1) {
      const [lowest, highest] = [
        other[0].low < known[0].low ? other[0] : known[0],
        other[0].high > known[0].high ? other[0] : known[0],
      ];
      this.quantization = [{ ...highest, low: lowest.low, lowCell: lowest.lowCell }];
    }
  }

  /**
   * Tables differ when a command has fitted them to each tile's values: by stretching the whole
   * table, or by moving its two ends. `isGuess` is for any other difference.
   */
  colors(): { table?: ColorTable; isGuess: boolean } {
    const tables = [...this.#tables.values()].map((table) => ({ table, ...spanOf(table.rules) }));
    if (tables.length <= 1) return { table: tables[0]?.table, isGuess: false };
    const lowest = tables.reduce((a, b) => b.min < a.min ? b : a);
    const highest = tables.reduce((a, b) => b.max > a.max ? b : a);
    if (lowest === highest) return { table: lowest.table, isGuess: false };
    const [low, high] = [lowest.table.rules, highest.table.rules];
    const rules = stretched(low, high) ?? spliced(low, high);
    return { table: { ...highest.table, rules: rules ?? high }, isGuess: !rules };
  }
}

/** The ramp from the start of one table to the end of the other, if both are that same ramp. */
function stretched(low: readonly ColorRule[], high: readonly ColorRule[]): ColorRule[] | undefined {
  const stopsOf = (rules: readonly ColorRule[]) => {
    const { min, max } = spanOf(rules);
    const ends = [
      [rules[0]?.low, rules[0]?.lowColor],
      ...rules.map((it) => [it.high, it.highColor]),
    ];
    return ends.map(([value, color]) => ({
      value: Number((100 * (value - min) / (max - min)).toFixed(6)),
      isPercent: true,
      color,
    }));
  };
  // A tile with one value has a table of no width, which shows nothing of the ramp.
  const [stops, other = stops] = [low, high].map(stopsOf)
    .filter((stops) => stops.every(({ value }) => Number.isFinite(value)));
  if (!stops || JSON.stringify(stops) !== JSON.stringify(other)) return undefined;
  return rulesThrough(stops, spanOf(low).min, spanOf(high).max);
}

/** The start of one table and the end of the other, if they have a rule in common. */
function spliced(low: readonly ColorRule[], high: readonly ColorRule[]): ColorRule[] | undefined {
  const places = new Map(high.map((rule, at) => [JSON.stringify(rule), at]));
  const common = low.findIndex((rule) => places.has(JSON.stringify(rule)));
  if (common < 0) return undefined;
  return [...low.slice(0, common), ...high.slice(places.get(JSON.stringify(low[common])))];
}

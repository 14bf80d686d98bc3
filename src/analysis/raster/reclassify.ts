import { SwardError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { formatCount } from "../../base/numbers.ts";
import type { ValueRange } from "../../base/ranges.ts";
import { NULL_CELL } from "../../grid/cells.ts";
import { type Label, labelLookup, withoutRepeats } from "../../store/raster/labels.ts";
import { quantizer } from "../../store/raster/quantization.ts";
import type { RasterMap } from "../../store/raster/raster_map.ts";
import type { ReclassTable } from "../../store/raster/reclass_table.ts";

export interface ReclassRules {
  /** A later rule wins. `value` is `NULL_CELL` for null. */
  readonly rules: readonly { ranges: ValueRange[]; value: number; label: string }[];
  /** What becomes of the values under no rule. */
  readonly others?: "kept" | { readonly value: number; readonly label: string };
}

/** A table is stored entry by entry, so a longer one keeps only the values that the map holds. */
const MAX_UNCLIPPED_SPAN = 1 << 20;

/** The table that the rules make for a map, and the labels of its new values. */
export function reclassify(
  map: RasterMap,
  { rules, others }: ReclassRules,
): { table: ReclassTable; labels: Label[]; highest: number } {
  const held = integerRange(map);
  const [first, last] = spanOfTable(rules.flatMap((rule) => rule.ranges), held, !!others);
  const values = new Int32Array(last - first + 1).fill(NULL_CELL);
  const labels: Label[] = [];
  const isRuled = new Uint8Array(values.length);
  for (const { ranges, value, label } of rules) {
    for (const [low, high] of ranges) {
      const [from, to] = [Math.max(0, low - first), Math.max(0, high - first + 1)];
      values.fill(value, from, to);
      isRuled.fill(1, from, to);
    }
    if (label && value !== NULL_CELL) labels.push({ low: value, high: value, text: label });
  }
  let highest = 0;
  if (others && held) {
    const labelOf = labelLookup(map.labels());
    const targets = new Set(rules.map(({ value }) => value));
    for (let old = held[0]; old <= held[1]; old++) {
      const value = others === "kept" ? old : others.value;
      if (!isRuled[old - first]) values[old - first] = value;
      // A value that a rule produces has a new meaning, and so loses its old label.
      if (others === "kept" ? targets.has(old) : isRuled[old - first]) continue;
      highest = Math.max(highest, value);
      const text = others === "kept" ? labelOf(old) : "";
      if (text) labels.push({ low: old, high: old, text });
    }
    if (others !== "kept" && others.label && others.value !== NULL_CELL) {
      labels.push({ low: others.value, high: others.value, text: others.label });
    }
  }
  return { table: { first, values }, labels: withoutRepeats(labels), highest };
}

function integerRange(map: RasterMap): ValueRange | undefined {
  const range = map.range();
  if (!range || map.type === "CELL") return range && [range.min, range.max];
  const toCell = quantizer(map.view(map.grid, { masked: false }).quantization);
  const ends = [toCell(range.min), toCell(range.max)];
  if (ends.includes(NULL_CELL)) {
    throw new SwardError(
      `"${map.item.name}" holds values that cannot be read as integers. Classify it with r.mapcalc.`,
    );
  }
  return [Math.min(...ends), Math.max(...ends)];
}

function spanOfTable(
  ranges: readonly ValueRange[],
  held: ValueRange | undefined,
  coversMap: boolean,
): ValueRange {
  const all = held && coversMap ? [...ranges, held] : ranges;
  let first = all.reduce((min, [low]) => Math.min(min, low), Infinity);
  let last = all.reduce((max, [, high]) => Math.max(max, high), -Infinity);
  if (last - first >= MAX_UNCLIPPED_SPAN) {
    const [min, max] = held ?? [0, 0];
    [first, last] = [Math.max(first, min), Math.min(last, max)];
  }
  if (last - first < LIMITS.reclassEntries) return first <= last ? [first, last] : [0, 0];
  throw new SwardError(
    `The rules span ${formatCount(last - first + 1)} values of the map, and the limit is ` +
      `${formatCount(LIMITS.reclassEntries)}. Classify it with r.mapcalc.`,
  );
}

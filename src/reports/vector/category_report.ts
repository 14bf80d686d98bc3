// How many categories each layer and kind of feature has, and their range.
import { FEATURE_NAMES, type Features } from "../../geometry/features.ts";

const KINDS = ["point", "line", "boundary", "centroid", "area", "face", "kernel", "all"] as const;
type Kind = typeof KINDS[number];

export interface CategoryRange {
  readonly layer: number;
  readonly type: Kind;
  count: number;
  min: number;
  max: number;
}

/** Layers come in the order in which they are met. Areas are counted if their centroids are given. */
export function categoryRanges(
  features: Features,
  isChosen: (feature: number) => boolean,
  centroidOf: Int32Array = new Int32Array(),
): CategoryRange[] {
  const { types, categoryStarts, layers, categories } = features;
  const byLayer = new Map<number, CategoryRange[]>();
  const tally = (feature: number, kind: Kind): void => {
    for (let at = categoryStarts[feature]; at < categoryStarts[feature + 1]; at++) {
      const layer = layers[at];
      if (!byLayer.has(layer)) {
        byLayer.set(
          layer,
          KINDS.map((type) => ({ layer, type, count: 0, min: Infinity, max: -Infinity })),
        );
      }
      const range = byLayer.get(layer)![KINDS.indexOf(kind)];
      range.count++;
      range.min = Math.min(range.min, categories[at]);
      range.max = Math.max(range.max, categories[at]);
    }
  };
  types.forEach((type, i) => {
    if (!isChosen(i)) return;
    tally(i, FEATURE_NAMES[type - 1]);
    tally(i, "all");
  });
  for (const centroid of centroidOf) {
    if (centroid && isChosen(centroid - 1)) tally(centroid - 1, "area");
  }
  return [...byLayer.values()].flat().filter(({ count }) => count > 0);
}

export function rangeTables(
  ranges: readonly CategoryRange[],
  tables: Readonly<Record<number, string>>,
): string[] {
  const line = (kind: string, ...fields: (string | number)[]): string =>
    kind.padEnd(9) + fields.map((field, i) => `${field}`.padStart(i ? 10 : 7)).join(" ");
  return [...Map.groupBy(ranges, ({ layer }) => layer)].flatMap(([layer, found]) => [
    layer in tables ? `Layer/table: ${layer}/${tables[layer]}` : `Layer: ${layer}`,
    line("type", "count", "min", "max"),
    ...KINDS.map((kind) => {
      const { count = 0, min = 0, max = 0 } = found.find(({ type }) => type === kind) ?? {};
      return line(kind, count, min, max);
    }),
  ]);
}

/** GRASS 8.2 prints the boundaries' lowest category in place of the centroids', and so does this. */
export function shellMinimum(range: CategoryRange, ranges: readonly CategoryRange[]): number {
  if (range.type !== "centroid") return range.min;
  return ranges.find(({ layer, type }) => layer === range.layer && type === "boundary")?.min ?? 0;
}

// The categories of features, apart from their coordinates.
import { NumberList } from "../../base/lists.ts";
import type { Features, FeaturesBuilder, Labels } from "../../geometry/features.ts";
import { ALL_LAYERS } from "../../store/vector/vector_map.ts";

/** Each feature's categories in one layer or all, after `convert`, with none twice. */
export function relabelled(
  { types, categoryStarts, layers, categories }: Features,
  layer: number,
  convert: (category: number, type: number) => number | undefined = (category) => category,
): Labels {
  const starts = new Uint32Array(categoryStarts.length);
  const [inLayers, kept] = [0, 1].map(() => new NumberList<Int32Array>(Int32Array, layers.length));
  for (let i = 0; i < types.length; i++) {
    for (let at = categoryStarts[i]; at < categoryStarts[i + 1]; at++) {
      if (layers[at] !== layer && layer !== ALL_LAYERS) continue;
      const category = convert(categories[at], types[i]);
      let own = starts[i];
      while (
        own < kept.length && (kept.values[own] !== category || inLayers.values[own] !== layers[at])
      ) own++;
      if (category === undefined || own < kept.length) continue;
      inLayers.push(layers[at]);
      kept.push(category);
    }
    starts[i + 1] = kept.length;
  }
  return { categoryStarts: starts, layers: inLayers.view(), categories: kept.view() };
}

export function hasCategory({ categoryStarts }: Labels, feature: number): boolean {
  return categoryStarts[feature] < categoryStarts[feature + 1];
}

export function copyCategories(output: FeaturesBuilder, labels: Labels, feature: number): void {
  for (let at = labels.categoryStarts[feature]; at < labels.categoryStarts[feature + 1]; at++) {
    output.addCategory(labels.layers[at], labels.categories[at]);
  }
}

/** In any order. Neither may have one twice. */
export function haveSameCategories(labels: Labels, one: number, other: number): boolean {
  const { categoryStarts: starts, layers, categories } = labels, end = starts[other + 1];
  if (starts[one + 1] - starts[one] !== end - starts[other]) return false;
  for (let at = starts[one]; at < starts[one + 1]; at++) {
    let match = starts[other];
    while (match < end && (categories[match] !== categories[at] || layers[match] !== layers[at])) {
      match++;
    }
    if (match === end) return false;
  }
  return true;
}

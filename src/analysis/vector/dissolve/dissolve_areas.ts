// Areas joined by their categories, from the stored topology.
import { NumberList, release } from "../../../base/lists.ts";
import {
  copyPath,
  FEATURE,
  type Features,
  FeaturesBuilder,
  type Labels,
} from "../../../geometry/features.ts";
import { addJoined, mergeAreas } from "../../../geometry/planar/mod.ts";
import type { Areas } from "../../../geometry/topology.ts";
import { ALL_LAYERS } from "../../../store/vector/vector_map.ts";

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

/**
 * Neighbours that have all their categories in common become one area, with the first of their
 * centroids. An area is kept if `isChosen` passes its centroid. No feature may have a category twice.
 */
export function dissolveAreas(
  features: Features,
  areas: Areas,
  isChosen: (centroid: number) => boolean = (centroid) => hasCategory(features, centroid),
): Features {
  const { types } = features;
  const centroidOf = new Int32Array(areas.centroidOf.length + 1);
  areas.centroidOf.forEach((id, area) => centroidOf[area + 1] = id && isChosen(id - 1) ? id : 0);
  const { rootOf, left, right } = mergeAreas(
    types.length,
    areas,
    (one, other) =>
      centroidOf[one] > 0 && centroidOf[other] > 0 &&
      haveSameCategories(features, centroidOf[one] - 1, centroidOf[other] - 1),
  );
  const output = new FeaturesBuilder(features.z !== undefined);
  addJoined(
    output,
    features,
    (i) => left[i] !== right[i] && (centroidOf[left[i]] > 0 || centroidOf[right[i]] > 0),
  );
  rootOf.forEach((root, id) => {
    if (root === id) return;
    centroidOf[root] = Math.min(centroidOf[root], centroidOf[id]);
    centroidOf[id] = 0;
  });
  for (const id of centroidOf.sort()) {
    if (id === 0) continue;
    copyCategories(output, features, id - 1);
    copyPath(output, features, id - 1, FEATURE.centroid);
  }
  release(centroidOf, rootOf, left, right);
  return output.finish();
}

function haveSameCategories(labels: Labels, one: number, other: number): boolean {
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

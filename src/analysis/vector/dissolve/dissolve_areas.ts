// Areas joined by their categories, from the stored topology.
import { release } from "../../../base/lists.ts";
import { copyPath, FEATURE, type Features, FeaturesBuilder } from "../../../geometry/features.ts";
import { addJoined, mergeAreas } from "../../../geometry/planar/mod.ts";
import type { Areas } from "../../../geometry/topology.ts";
import { copyCategories, hasCategory, haveSameCategories } from "../labels.ts";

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

import { listAt } from "../../base/lists.ts";
import { BOX_LENGTH, featureBoxes } from "../../geometry/boxes.ts";
import { firstCategory } from "../../geometry/features.ts";
import type { VectorMap } from "../../store/vector/vector_map.ts";

/** The box around the features and areas of these categories, if there are any. */
export function extentOfCategories(map: VectorMap, layer: number, chosen: ReadonlySet<number>) {
  const features = map.features(), { outlines, centroidOf } = map.areas();
  const boxes = featureBoxes(features);
  const box = {
    west: Infinity,
    south: Infinity,
    east: -Infinity,
    north: -Infinity,
    bottom: Infinity,
    top: -Infinity,
  };
  const include = (feature: number): void => {
    const at = BOX_LENGTH * feature;
    box.west = Math.min(box.west, boxes[at]);
    box.south = Math.min(box.south, boxes[at + 1]);
    box.east = Math.max(box.east, boxes[at + 3]);
    box.north = Math.max(box.north, boxes[at + 4]);
    box.bottom = Math.min(box.bottom, boxes[at + 2]);
    box.top = Math.max(box.top, boxes[at + 5]);
  };
  const accepts = (category: number): boolean => chosen.has(category);
  const isChosen = (feature: number): boolean =>
    firstCategory(features, feature, layer, accepts) !== undefined;
  features.types.forEach((_, feature) => isChosen(feature) && include(feature));
  centroidOf.forEach((centroid, area) => {
    if (!centroid || !isChosen(centroid - 1)) return;
    for (const boundary of listAt(outlines, area)) include(Math.abs(boundary) - 1);
  });
  return box.west <= box.east ? box : undefined;
}

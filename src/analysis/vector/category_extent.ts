import { listAt, ListsBuilder } from "../../base/lists.ts";
import { enclosingBoxes, featureBoxes } from "../../geometry/boxes.ts";
import { firstCategory } from "../../geometry/features.ts";
import type { VectorMap } from "../../store/vector/vector_map.ts";

/** The box around the features and areas of these categories, if there are any. */
export function extentOfCategories(map: VectorMap, layer: number, chosen: ReadonlySet<number>) {
  const features = map.features(), { outlines, centroidOf } = map.areas();
  const accepts = (category: number): boolean => chosen.has(category);
  const isChosen = (feature: number): boolean =>
    firstCategory(features, feature, layer, accepts) !== undefined;
  const ids = new ListsBuilder();
  features.types.forEach((_, feature) => isChosen(feature) && ids.items.push(feature + 1));
  centroidOf.forEach((centroid, area) => {
    if (centroid && isChosen(centroid - 1)) ids.items.append(listAt(outlines, area));
  });
  ids.endList();
  const [west, south, bottom, east, north, top] = enclosingBoxes(
    featureBoxes(features),
    ids.finish(),
  );
  return west <= east ? { west, south, east, north, bottom, top } : undefined;
}

// The features of chosen categories, with the boundaries that their areas need.
import {
  categoriesAt,
  type Category,
  FEATURE,
  featureAt,
  featureName,
  type Features,
  FeaturesBuilder,
} from "../../geometry/features.ts";
import { ringsOfArea } from "../../geometry/ring.ts";
import { type Areas, buildTopology } from "../../geometry/topology.ts";
import { ALL_LAYERS, type VectorMap } from "../../store/vector/vector_map.ts";
import { chosenCategory, type FeatureChoice } from "./feature_choice.ts";

export interface Extraction extends FeatureChoice {
  /** One category for all that is chosen. */
  readonly newCategory?: number;
  /** Neighbours for whose categories this gives the same value become one area, with all their centroids. */
  readonly dissolveBy?: (category: number) => unknown;
}

export function extract(map: VectorMap, extraction: Extraction): Features {
  const { layer, types, accepts, newCategory, dissolveBy } = extraction;
  const features = map.features();
  const categoryOf = (feature: number) => chosenCategory(features, feature, extraction);
  const keptCategories = (feature: number): Category[] => {
    const all = categoriesAt(features, feature);
    if (layer === ALL_LAYERS) return all;
    const kept = all.filter(([it, category]) => it === layer && (accepts?.(category) ?? true));
    return newCategory !== undefined && kept.length ? [[layer, newCategory]] : kept;
  };
  const withAreas = types.includes("area");
  const inAreas = withAreas
    ? partsOfAreas(features, map.areas(), categoryOf, dissolveBy)
    : undefined;

  const builder = new FeaturesBuilder(features.z !== undefined);
  features.types.forEach((type, i) => {
    // Beside areas, a centroid that is in none is left out.
    const standsAlone = types.includes(featureName(type)) &&
      !(withAreas && type === FEATURE.centroid);
    const role = inAreas?.[i] ?? UNUSED;
    if (role === NEEDED || (role === UNUSED && standsAlone && categoryOf(i) !== undefined)) {
      builder.add({ ...featureAt(features, i), categories: keptCategories(i) });
    }
  });
  return builder.finish();
}

const [UNUSED, NEEDED, DISSOLVED] = [0, 1, 2];

/** For each feature, what it is to the chosen areas. */
function partsOfAreas(
  { types }: Features,
  areas: Areas,
  categoryOf: (feature: number) => number | undefined,
  dissolveBy: Extraction["dissolveBy"],
): Uint8Array {
  const roles = new Uint8Array(types.length);
  const groupBeside: unknown[] = [];
  for (let area = 0; area < areas.centroidOf.length; area++) {
    const centroid = areas.centroidOf[area] - 1;
    const category = centroid < 0 ? undefined : categoryOf(centroid);
    if (category === undefined) continue;
    roles[centroid] = NEEDED;
    const group = dissolveBy?.(category);
    for (const ring of ringsOfArea(areas, area)) {
      for (const id of ring) {
        const boundary = Math.abs(id) - 1;
        const isInner = dissolveBy && roles[boundary] === NEEDED && groupBeside[boundary] === group;
        roles[boundary] = isInner ? DISSOLVED : NEEDED;
        if (dissolveBy) groupBeside[boundary] = group;
      }
    }
  }
  return roles;
}

/** An area made of several keeps the first of their centroids. */
export function withoutSpareCentroids(features: Features): Features {
  const { areaOfCentroid } = buildTopology(features);
  return featuresWhere(features, (i) => areaOfCentroid[i] >= 0);
}

export function featuresWhere(features: Features, isKept: (feature: number) => boolean): Features {
  const builder = new FeaturesBuilder(features.z !== undefined);
  features.types.forEach((_, i) => isKept(i) && builder.add(featureAt(features, i)));
  return builder.finish();
}

/** The categories that features of these kinds have in a layer, in rising order. */
export function categoriesOfTypes(
  features: Features,
  layer: number,
  types: readonly string[],
): number[] {
  const found = new Set<number>();
  features.types.forEach((type, i) => {
    const isArea = type === FEATURE.centroid && types.includes("area");
    if (!isArea && !types.includes(featureName(type))) return;
    for (const [it, category] of categoriesAt(features, i)) if (it === layer) found.add(category);
  });
  return [...found].sort((a, b) => a - b);
}

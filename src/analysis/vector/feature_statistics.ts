// Statistics of an attribute over features, and of the distances between them.
import { SwardError } from "../../base/errors.ts";
import { NumberList } from "../../base/lists.ts";
import { FEATURE, type Features } from "../../geometry/features.ts";
import { nearestPoints } from "../../geometry/proximity/nearest_points.ts";
import type { Work } from "../../parallel/work.ts";
import { Moments } from "../../stats/moments.ts";
import type { VectorMap } from "../../store/vector/vector_map.ts";
import type { GeometrySet } from "./distance/geometry_set.ts";
import { categoriesIn, typeCodes } from "./feature_choice.ts";
import { measureAreas, measureFeatures, type Survey } from "./measures.ts";

/** NaN for NULL, and undefined for a category that has no row. */
export type Attribute = (category: number) => number | undefined;

/** A value for each category of each chosen feature. */
export function featureValues(map: VectorMap, { layer, types }: Survey, attribute: Attribute) {
  const values = new NumberList<Float64Array>(Float64Array, 64, true),
    counts = { nmissing: 0, nnull: 0 };
  const kinds = new Set<"points" | "lines" | "areas">();
  const take = (features: Features, index: number, kind: "points" | "lines" | "areas"): void => {
    for (const category of categoriesIn(features, index, layer)) {
      const value = attribute(category);
      if (value === undefined) counts.nmissing++;
      else if (value !== value) counts.nnull++;
      else values.push(value), kinds.add(kind);
    }
  };
  const codes = typeCodes(types);
  let hasCentroids = false;
  for (const features of map.batches()) {
    hasCentroids ||= features.types.includes(FEATURE.centroid);
    features.types.forEach((type, i) =>
      codes.has(type) &&
      take(features, i, type === FEATURE.line || type === FEATURE.boundary ? "lines" : "points")
    );
  }
  if (hasCentroids && types.includes("area")) {
    for (const id of map.areas().centroidOf) if (id) take(map.features(), id - 1, "areas");
  }
  return { values: values.view(), kinds: [...kinds], ...counts };
}

/** With the length of the lines, or the size of the areas, as weights. */
export function weightedSums(
  map: VectorMap,
  survey: Survey,
  kinds: readonly string[],
  attribute: Attribute,
) {
  if (kinds.length > 1 || kinds[0] === "points") {
    throw new SwardError(
      `-w weighs either lines or areas, and here are ${kinds.join(" and ")}. Choose with type=.`,
    );
  }
  const sizes = kinds[0] === "areas"
    ? measureAreas({ ...survey, features: map.features() }, map.areas(), "area")
    : measureFeatures({ ...survey, mapUnit: 1 }, map.batches(), "length");
  let sum = 0, sumOfSizes = 0, weights = 0;
  for (const [category, size] of sizes()) {
    const value = attribute(category) ?? NaN, [weight] = size!;
    if (value === value) {
      sum += weight * value, sumOfSizes += weight * Math.abs(value), weights += weight;
    }
  }
  return { sum, mean: sum / weights, mean_abs: sumOfSizes / weights };
}

/** Of each pair of the items that are apart. The others count as null. */
export async function pairDistances(
  work: Work,
  set: GeometrySet,
  items: readonly number[],
): Promise<Moments> {
  const [moments, distances] = [new Moments(), new Float64Array(items.length)];
  const geometries = items.map((item) => set.geometry(item));
  await work.each([...geometries.keys()], (one) => {
    for (let other = 0; other < one; other++) {
      distances[other] = nearestPoints(geometries[one], geometries[other], Infinity)!.distance ||
        Number.NaN;
    }
    moments.add(distances, 0, one);
  });
  return moments;
}

/** As in GRASS, skewness and kurtosis are measured against the spread of a sample. */
export function spreadOf({ count, mean, variance, skewness, kurtosis }: Moments) {
  const [stddev, shrink] = [Math.sqrt(variance), (count - 1) / count];
  const ofSample = variance * count / (count - 1);
  return {
    population_stddev: stddev,
    population_variance: variance,
    population_coeff_variation: stddev / Math.abs(mean),
    sample_stddev: Math.sqrt(ofSample),
    sample_variance: ofSample,
    kurtosis: (kurtosis + 3) * shrink ** 2 - 3,
    skewness: skewness * shrink ** 1.5,
  };
}

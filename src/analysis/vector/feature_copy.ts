// Copying features between flat arrays, with no object for each.
import {
  type Category,
  copyPath,
  FEATURE,
  type Features,
  FeaturesBuilder,
  type FeatureType,
  type Labels,
} from "../../geometry/features.ts";

/** An empty builder with as many dimensions as these features have. */
export function builderLike({ z }: Pick<Features, "z">): FeaturesBuilder {
  return new FeaturesBuilder(z !== undefined);
}

export function copyCategories(output: FeaturesBuilder, labels: Labels, index: number): void {
  const { categoryStarts, layers, categories } = labels;
  for (let at = categoryStarts[index]; at < categoryStarts[index + 1]; at++) {
    output.addCategory(layers[at], categories[at]);
  }
}

export function copyFeature(
  output: FeaturesBuilder,
  features: Features,
  index: number,
  type: number = features.types[index],
): void {
  copyCategories(output, features, index);
  copyPath(output, features, index, type as FeatureType);
}

export function copyVertex(output: FeaturesBuilder, { x, y, z }: Features, vertex: number): void {
  output.addVertex(x[vertex], y[vertex], z?.[vertex]);
}

export function isLinear(type: number): boolean {
  return type === FEATURE.line || type === FEATURE.boundary;
}

/** Each once, in the order in which they first come. */
export function distinctCategories(categories: readonly Category[]): Category[] {
  return [...new Map(categories.map((it) => [it.join(), it])).values()];
}

/** In map units, with the climb in a 3D map. */
export function pathLength({ starts, x, y, z }: Features, index: number): number {
  let length = 0;
  for (let at = starts[index] + 1; at < starts[index + 1]; at++) {
    const climb = z ? z[at] - z[at - 1] : 0;
    length += Math.sqrt((x[at] - x[at - 1]) ** 2 + (y[at] - y[at - 1]) ** 2 + climb ** 2);
  }
  return length;
}

// Which features `layer=`, `type=`, `cats=` and `where=` choose, and by which categories.
import {
  FEATURE,
  type Features,
  type FeatureTypeName,
  firstCategory,
  type Labels,
} from "../../geometry/features.ts";
import { ALL_LAYERS } from "../../store/vector/vector_map.ts";

export type ChosenType = FeatureTypeName | "area";

export interface FeatureChoice {
  readonly layer: number;
  readonly types: readonly ChosenType[];
  readonly accepts?: (category: number) => boolean;
}

/** The category by which a feature is chosen, if it is. With all layers, each is chosen by 0. */
export function chosenCategory(
  features: Features,
  index: number,
  { layer, accepts }: FeatureChoice,
): number | undefined {
  return layer === ALL_LAYERS ? 0 : firstCategory(features, index, layer, accepts);
}

/** A feature's categories in one layer, or in all. */
export function categoriesIn(features: Labels, index: number, layer: number): number[] {
  const { categoryStarts, layers, categories } = features, found = [];
  for (let at = categoryStarts[index]; at < categoryStarts[index + 1]; at++) {
    if (layers[at] === layer || layer === ALL_LAYERS) found.push(categories[at]);
  }
  return found;
}

/** The codes of the kinds of feature among these names. */
export function typeCodes(names: readonly string[]): Set<number> {
  return new Set(
    Object.entries(FEATURE).flatMap(([name, code]) => names.includes(name) ? code : []),
  );
}

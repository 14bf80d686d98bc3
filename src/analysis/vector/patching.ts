// Several maps' features in one.
import { CategoryRecords } from "../../engine/category_records.ts";
import {
  copyPath,
  FEATURE,
  type Features,
  FeaturesBuilder,
  type FeatureType,
} from "../../geometry/features.ts";
import type { Bounds } from "../../grid/region.ts";
import { checkedCategory } from "./recategorize.ts";

/** Adds the features, with `shift` added to their categories in layer 1. */
export function appendFeatures(output: FeaturesBuilder, features: Features, shift: number): void {
  const { types, categoryStarts, layers, categories } = features;
  for (let i = 0; i < types.length; i++) {
    for (let at = categoryStarts[i]; at < categoryStarts[i + 1]; at++) {
      const isShifted = layers[at] === 1 && shift > 0;
      output.addCategory(
        layers[at],
        isShifted ? checkedCategory(categories[at] + shift) : categories[at],
      );
    }
    copyPath(output, features, i, types[i] as FeatureType);
  }
}

/** Finds the categories that features of several maps have. */
export class CategoryClashes {
  /** By layer and category, the first map that has it, or -1 once another does. */
  readonly #owners = new Map<number, CategoryRecords>();
  readonly counts: Map<number, number> = new Map();

  add(map: number, { layers, categories }: Features, exceptLayer?: number): void {
    layers.forEach((layer, at) => {
      if (layer === exceptLayer) return;
      if (!this.#owners.has(layer)) this.#owners.set(layer, new CategoryRecords([Number.NaN]));
      const owners = this.#owners.get(layer)!, place = owners.placeOf(categories[at]);
      const owner = owners.values[place];
      if (owner === map || owner === -1) return;
      owners.values[place] = Number.isNaN(owner) ? map : -1;
      if (owner >= 0) this.counts.set(layer, (this.counts.get(layer) ?? 0) + 1);
    });
  }
}

/** An area for each box, numbered from 1, with a boundary for each side. */
export function boxAreas(boxes: readonly (Bounds | undefined)[]): Features {
  const output = new FeaturesBuilder();
  boxes.forEach((box, i) => {
    if (!box) return;
    const { west, south, east, north } = box;
    const [x, y] = [[west, east, east, west, west], [south, south, north, north, south]];
    for (let side = 0; side < 4; side++) {
      output.addVertex(x[side], y[side]);
      output.addVertex(x[side + 1], y[side + 1]);
      output.endFeature(FEATURE.boundary);
    }
    output.addVertex((west + east) / 2, (south + north) / 2);
    output.addCategory(1, i + 1);
    output.endFeature(FEATURE.centroid);
  });
  return output.finish();
}

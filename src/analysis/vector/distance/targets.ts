// Finds the features of a map that are near a figure.
import { BOX_LENGTH, boxSearch, enclosingBoxes, featureBoxes } from "../../../geometry/boxes.ts";
import { type Approach, approachOf, type Figure } from "../../../geometry/proximity/approach.ts";
import { BoxTree } from "../../../geometry/proximity/box_tree.ts";
import type { FigureSet } from "./figure_set.ts";

export interface Limits {
  readonly least: number;
  readonly most: number;
}

export interface Target {
  readonly item: number;
  readonly approach: Approach;
}

export class Targets {
  /** The items, with neighbours together. */
  readonly #items: number[];
  readonly #tree: BoxTree;
  readonly #figures: (Figure | undefined)[];
  #ranks?: Float64Array;

  constructor(readonly set: FigureSet, private readonly limits: Limits) {
    const boxes = boxesOf(set);
    // A search for everything goes through the packed index leaf by leaf.
    const items = this.#items = boxSearch(boxes)(-Infinity, -Infinity, Infinity, Infinity);
    this.#tree = new BoxTree(items.length, (leaf) => {
      const at = BOX_LENGTH * items[leaf];
      return { west: boxes[at], south: boxes[at + 1], east: boxes[at + 3], north: boxes[at + 4] };
    });
    this.#figures = new Array(set.count).fill(undefined);
  }

  /** Among equally near ones, that which GRASS would take. */
  nearest(figure: Figure): Target | undefined {
    let best: Target | undefined, reach = this.limits.most;
    this.#tree.search(this.set.space.metric, figure.path.box, reach, (leaf) => {
      const found = this.#measure(figure, this.#items[leaf], reach);
      if (!found) return reach;
      if (!best || found.approach.distance < reach || this.compare(found, best) < 0) best = found;
      return reach = found.approach.distance;
    });
    return best;
  }

  /** All within the limits, in no order. */
  all(figure: Figure): Target[] {
    const targets: Target[] = [], reach = this.limits.most;
    this.#tree.search(this.set.space.metric, figure.path.box, reach, (leaf) => {
      const found = this.#measure(figure, this.#items[leaf], reach);
      if (found) targets.push(found);
      return reach;
    });
    return targets;
  }

  /** Orders targets as a search of GRASS's meets them: by its index, and areas last. */
  compare(a: Target, b: Target): number {
    const ranks = this.#ranks ??= ranksOf(this.set);
    return ranks[a.item] - ranks[b.item];
  }

  #measure(figure: Figure, item: number, reach: number): Target | undefined {
    const approach = approachOf(figure, this.#figures[item] ??= this.set.figure(item), reach);
    return approach && approach.distance >= this.limits.least ? { item, approach } : undefined;
  }
}

function boxesOf({ map, features, primitives, areas, count }: FigureSet): Float64Array {
  const boxes = new Float64Array(BOX_LENGTH * count);
  let at = 0;
  const take = (all: Float64Array, indexes: Uint32Array): void => {
    for (const index of indexes) {
      for (let side = 0; side < BOX_LENGTH; side++) boxes[at++] = all[BOX_LENGTH * index + side];
    }
  };
  const ofFeatures = featureBoxes(features);
  take(ofFeatures, primitives);
  if (areas.length) take(enclosingBoxes(ofFeatures, map.areas().outlines), areas);
  return boxes;
}

function ranksOf({ map, features, primitives, areas, count }: FigureSet): Float64Array {
  const ranks = new Float64Array(count);
  const ofFeatures = primitives.length ? map.searchOrder("features") : undefined;
  const ofAreas = areas.length ? map.searchOrder("areas") : undefined;
  primitives.forEach((index, i) => ranks[i] = ofFeatures?.[index] ?? index);
  areas.forEach((index, i) => {
    ranks[primitives.length + i] = features.types.length + (ofAreas?.[index] ?? index);
  });
  return ranks;
}

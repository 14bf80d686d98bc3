// Finds the features of a map that are near a geometry.
import { BOX_LENGTH, boxSearch, enclosingBoxes, featureBoxes } from "../../../geometry/boxes.ts";
import {
  type NearestPoints,
  nearestPoints,
  type PathGeometry,
} from "../../../geometry/proximity/nearest_points.ts";
import { BoxTree } from "../../../geometry/proximity/box_tree.ts";
import type { GeometrySet } from "./geometry_set.ts";

export interface Limits {
  readonly min: number;
  readonly max: number;
}

export interface Target {
  readonly item: number;
  readonly pair: NearestPoints;
}

export class Targets {
  /** The items, with neighbours together. */
  readonly #items: number[];
  readonly #tree: BoxTree;
  readonly #geometries: (PathGeometry | undefined)[];
  #ranks?: Float64Array;

  constructor(readonly set: GeometrySet, private readonly limits: Limits) {
    const boxes = boxesOf(set);
    // A search for everything goes through the packed index leaf by leaf.
    const items = this.#items = boxSearch(boxes)(-Infinity, -Infinity, Infinity, Infinity);
    this.#tree = new BoxTree(items.length, (leaf) => {
      const at = BOX_LENGTH * items[leaf];
      return { west: boxes[at], south: boxes[at + 1], east: boxes[at + 3], north: boxes[at + 4] };
    });
    this.#geometries = new Array(set.count).fill(undefined);
  }

  /** Among equally near ones, that which GRASS would take. */
  nearest(geometry: PathGeometry): Target | undefined {
    let best: Target | undefined, reach = this.limits.max;
    this.#tree.search(this.set.space.metric, geometry.path.box, reach, (leaf) => {
      const found = this.#measure(geometry, this.#items[leaf], reach);
      if (!found) return reach;
      if (!best || found.pair.distance < reach || this.compare(found, best) < 0) best = found;
      return reach = found.pair.distance;
    });
    return best;
  }

  /** All within the limits, in no order. */
  all(geometry: PathGeometry): Target[] {
    const targets: Target[] = [], reach = this.limits.max;
    this.#tree.search(this.set.space.metric, geometry.path.box, reach, (leaf) => {
      const found = this.#measure(geometry, this.#items[leaf], reach);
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

  #measure(geometry: PathGeometry, item: number, reach: number): Target | undefined {
    const pair = nearestPoints(geometry, this.#geometries[item] ??= this.set.geometry(item), reach);
    return pair && pair.distance >= this.limits.min ? { item, pair } : undefined;
  }
}

function boxesOf({ map, features, primitives, areas, count }: GeometrySet): Float64Array {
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

function ranksOf({ map, features, primitives, areas, count }: GeometrySet): Float64Array {
  const ranks = new Float64Array(count);
  const ofFeatures = primitives.length ? map.searchOrder("features") : undefined;
  const ofAreas = areas.length ? map.searchOrder("areas") : undefined;
  primitives.forEach((index, i) => ranks[i] = ofFeatures?.[index] ?? index);
  areas.forEach((index, i) => {
    ranks[primitives.length + i] = features.types.length + (ofAreas?.[index] ?? index);
  });
  return ranks;
}

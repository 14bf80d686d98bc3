// From overlapping figures to the boundaries and centroids of a map.
import {
  groupIntoLists,
  listAt,
  listCount,
  type Lists,
  ListsBuilder,
} from "../../../base/lists.ts";
import { FEATURE, type Features, FeaturesBuilder } from "../../../geometry/features.ts";
import { innerPoints } from "../../../geometry/inner_point.ts";
import { addJoined, mergeAreas } from "../../../geometry/planar/mod.ts";
import { Ring } from "../../../geometry/ring.ts";
import type { Covering } from "./figures.ts";

/** The categories of each figure, in `layer`. Areas get those of all the figures over them. */
export interface FigureLabels {
  readonly layer: number;
  readonly categories: Lists;
}

/** Neighbours with the same categories become one. Without `labels`, all have category 1. */
export function areasOfCovering(covering: Covering, labels?: FigureLabels): Features {
  const { boundaries, topology, figures } = covering;
  const isCovered = (id: number): boolean => figures.starts[id] < figures.starts[id + 1];
  const categories = labels && categoriesOver(figures, labels.categories);
  const { rootOf, left, right } = mergeAreas(
    boundaries.types.length,
    topology,
    (one, other) =>
      isCovered(one) && isCovered(other) && (!categories || areEqual(categories, one, other)),
  );

  // The centroid goes in the largest part. A sliver with no room for one is left out.
  const partsOf = groupIntoLists(
    rootOf.length,
    (add) => rootOf.forEach((root, id) => isCovered(id) && add(root, id - 1)),
  );
  const ring = new Ring(boundaries), pointIn = innerPoints(boundaries, topology);
  const [x, y] = [0, 1].map(() => new Float64Array(rootOf.length).fill(NaN));
  for (let root = 1; root < rootOf.length; root++) {
    let largest = -1, most = 0;
    for (let at = partsOf.starts[root]; at < partsOf.starts[root + 1]; at++) {
      const size = ring.load(topology.outlines, partsOf.items[at]).signedArea();
      if (size > most) largest = partsOf.items[at], most = size;
    }
    if (largest < 0) continue;
    const point = pointIn(largest) ?? listAt(partsOf, root).values().map(pointIn).find(Boolean);
    if (point) [x[root], y[root]] = point;
  }
  const isPlaced = (root: number): boolean => x[root] === x[root];

  const output = new FeaturesBuilder();
  addJoined(
    output,
    boundaries,
    (i) => left[i] !== right[i] && (isPlaced(left[i]) || isPlaced(right[i])),
  );
  for (let root = 1; root < rootOf.length; root++) {
    if (!isPlaced(root)) continue;
    for (const category of categories ? listAt(categories, root) : [1]) {
      output.addCategory(labels?.layer ?? 1, category);
    }
    output.addVertex(x[root], y[root]);
    output.endFeature(FEATURE.centroid);
  }
  return output.finish();
}

/** For each area id, rising and with none twice. */
function categoriesOver(figures: Lists, { starts, items }: Lists): Lists {
  const lists = new ListsBuilder(), found: number[] = [];
  for (let id = 0; id < listCount(figures); id++) {
    found.length = 0;
    for (let i = figures.starts[id]; i < figures.starts[id + 1]; i++) {
      const figure = figures.items[i];
      for (let at = starts[figure]; at < starts[figure + 1]; at++) found.push(items[at]);
    }
    found.sort((a, b) => a - b).forEach((it, i) => it !== found[i - 1] && lists.items.push(it));
    lists.endList();
  }
  return lists.finish();
}

function areEqual({ starts, items }: Lists, one: number, other: number): boolean {
  const length = starts[one + 1] - starts[one];
  if (length !== starts[other + 1] - starts[other]) return false;
  for (let i = 0; i < length; i++) {
    if (items[starts[one] + i] !== items[starts[other] + i]) return false;
  }
  return true;
}

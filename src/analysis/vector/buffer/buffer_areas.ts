// From overlapping figures to the boundaries and centroids of a map.
import {
  groupIntoLists,
  listAt,
  listCount,
  type Lists,
  ListsBuilder,
} from "../../../base/lists.ts";
import {
  FEATURE,
  type Features,
  FeaturesBuilder,
  type Labels,
} from "../../../geometry/features.ts";
import { innerPoints } from "../../../geometry/inner_point.ts";
import { addJoined, mergeAreas } from "../../../geometry/planar/mod.ts";
import { Ring } from "../../../geometry/ring.ts";
import { copyCategories, haveSameCategories } from "../labels.ts";
import type { Covering } from "./figures.ts";

/** For each figure, the places of its categories among those of the input's features. */
export interface FigureLabels {
  readonly source: Labels;
  readonly places: Lists;
}

/** Neighbours with the same categories become one. Without `labels`, all have category 1. */
export function areasOfCovering(covering: Covering, labels?: FigureLabels): Features {
  const { boundaries, topology, figures } = covering;
  const isCovered = (id: number): boolean => figures.starts[id] < figures.starts[id + 1];
  const categories = labels && categoriesOver(figures, labels);
  const { rootOf, left, right } = mergeAreas(
    boundaries.types.length,
    topology,
    (one, other) =>
      isCovered(one) && isCovered(other) &&
      (!categories || haveSameCategories(categories, one, other)),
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
    if (categories) copyCategories(output, categories, root);
    else output.addCategory(1, 1);
    output.addVertex(x[root], y[root]);
    output.endFeature(FEATURE.centroid);
  }
  return output.finish();
}

/** For each area id, the categories of all the figures over it, rising and with none twice. */
function categoriesOver(figures: Lists, { source, places }: FigureLabels): Labels {
  const { layers, categories } = source, lists = new ListsBuilder(), found: number[] = [];
  const compare = (a: number, b: number) => layers[a] - layers[b] || categories[a] - categories[b];
  for (let id = 0; id < listCount(figures); id++) {
    found.length = 0;
    for (const figure of listAt(figures, id)) found.push(...listAt(places, figure));
    found.sort(compare).forEach((at, i) => {
      if (i === 0 || compare(at, found[i - 1]) !== 0) lists.items.push(at);
    });
    lists.endList();
  }
  const { starts, items } = lists.finish();
  return {
    categoryStarts: starts,
    layers: items.map((at) => layers[at]),
    categories: items.map((at) => categories[at]),
  };
}

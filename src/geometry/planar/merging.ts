// Neighbouring areas made one. Boundaries only go or are joined, so nothing needs noding.
import { listCount, type Lists, release } from "../../base/lists.ts";
import { FEATURE, type Features, type FeaturesBuilder } from "../features.ts";
import { PointIndex } from "../point_index.ts";
import type { Areas } from "../topology.ts";

export interface Merged {
  /** For each area id, the lowest id among those that it is one with. 0 is the outside. */
  readonly rootOf: Int32Array;
  /** For each feature that is a boundary, the roots on its two sides. */
  readonly left: Int32Array;
  readonly right: Int32Array;
}

/** `areAlike` takes the ids of two neighbours. */
export function mergeAreas(
  featureCount: number,
  { outlines, isles, areaOfIsle }: Areas,
  areAlike: (one: number, other: number) => boolean,
): Merged {
  const [left, right] = [new Int32Array(featureCount), new Int32Array(featureCount)];
  const mark = ({ starts, items }: Lists, ring: number, area: number): void => {
    for (let at = starts[ring]; at < starts[ring + 1]; at++) {
      if (items[at] > 0) right[items[at] - 1] = area;
      else left[-items[at] - 1] = area;
    }
  };
  for (let area = 0; area < listCount(outlines); area++) mark(outlines, area, area + 1);
  for (let isle = 0; isle < areaOfIsle.length; isle++) mark(isles, isle, areaOfIsle[isle]);

  const rootOf = new Int32Array(listCount(outlines) + 1).map((_, id) => id);
  const find = (id: number): number => {
    while (rootOf[id] !== id) id = rootOf[id] = rootOf[rootOf[id]];
    return id;
  };
  for (let i = 0; i < featureCount; i++) {
    if (left[i] === 0 || right[i] === 0 || !areAlike(left[i], right[i])) continue;
    const one = find(left[i]), other = find(right[i]);
    rootOf[Math.max(one, other)] = Math.min(one, other);
  }
  for (let id = 0; id < rootOf.length; id++) rootOf[id] = rootOf[rootOf[id]];
  for (let i = 0; i < featureCount; i++) left[i] = rootOf[left[i]], right[i] = rootOf[right[i]];
  return { rootOf, left, right };
}

/** Adds the kept features as boundaries, joined wherever just two meet that have no categories. */
export function addJoined(
  output: FeaturesBuilder,
  { starts, x, y, z, categoryStarts, layers, categories }: Features,
  isKept: (feature: number) => boolean,
): void {
  // End `2 * i` is the first vertex of feature `i`, and the next is its last.
  const count = starts.length - 1, vertexOf = (end: number) => starts[end + 1 >> 1] - (end & 1);
  const isLeft = new Uint8Array(count).map((_, i) => +isKept(i));
  const nodes = new PointIndex(count >> 2), nodeOf = new Int32Array(2 * count);
  // The exclusive or of a node's two ends gives either one from the other.
  const [degrees, endPairs] = [new Uint8ClampedArray(2 * count), new Int32Array(2 * count)];
  for (let end = 0; end < 2 * count; end++) {
    const i = end >> 1;
    if (!isLeft[i]) continue;
    const node = nodeOf[end] = nodes.numberOf(x[vertexOf(end)], y[vertexOf(end)]);
    const isStep = z && degrees[node] === 1 && z[vertexOf(endPairs[node])] !== z[vertexOf(end)];
    degrees[node] += isStep || categoryStarts[i] < categoryStarts[i + 1] ? 3 : 1;
    endPairs[node] ^= end;
  }
  nodes.close();
  release(nodes.x.values, nodes.y.values);
  const joinedTo = (end: number) => degrees[nodeOf[end]] === 2 ? endPairs[nodeOf[end]] ^ end : -1;

  for (let i = 0; i < count; i++) {
    if (!isLeft[i]) continue;
    let first = 2 * i;
    while (joinedTo(first) >= 0 && (first = joinedTo(first) ^ 1) !== 2 * i);
    output.addVertex(x[vertexOf(first)], y[vertexOf(first)], z?.[vertexOf(first)]);
    for (let end = first; end >= 0 && isLeft[end >> 1]; end = joinedTo(end ^ 1)) {
      isLeft[end >> 1] = 0;
      for (let at = vertexOf(end), last = vertexOf(end ^ 1); at !== last;) {
        at += end & 1 ? -1 : 1;
        output.addVertex(x[at], y[at], z?.[at]);
      }
    }
    for (let at = categoryStarts[i]; at < categoryStarts[i + 1]; at++) {
      output.addCategory(layers[at], categories[at]);
    }
    output.endFeature(FEATURE.boundary);
  }
  release(isLeft, nodeOf, degrees, endPairs);
}

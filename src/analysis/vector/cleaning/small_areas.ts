import { listAt } from "../../../base/lists.ts";
import type { Features } from "../../../geometry/features.ts";
import { Ring, ringsOfArea } from "../../../geometry/ring.ts";
import { buildTopology, releaseTopology } from "../../../geometry/topology.ts";
import { pathLength } from "../feature_copy.ts";
import { settle, type Step } from "./step.ts";

/** The id of what lies around all areas. */
const OUTSIDE = 0;

/**
 * Each small area joins the neighbour with which it shares the longest border. As in GRASS, one
 * with a centroid prefers a neighbour with a centroid, and a hole prefers a hole or the outside.
 * What two areas make together waits for its turn behind all the others.
 */
export function removeSmallAreas(features: Features, step: Step): Features {
  const topology = buildTopology(features), ring = new Ring(features);
  const { outlines, left, right, areaOfIsle, centroidOf, areaOfCentroid } = topology;
  // All by area id. `turns` has the place in the queue that counts.
  const sizes = new Float64Array(centroidOf.length + 1), turns = new Int32Array(sizes.length);
  const partOf = turns.map((_, area) => area), grownOutlines = new Map<number, number[]>();
  const queue: number[] = [];
  const enqueue = (area: number): void => {
    turns[area] = sizes[area] <= step.threshold ? queue.push(area) - 1 : -1;
  };
  for (let area = 1; area < sizes.length; area++) {
    ringsOfArea(topology, area - 1).forEach((ids, i) =>
      sizes[area] += (i ? -1 : 1) * step.sizeOf(ring.follow(ids))
    );
    enqueue(area);
  }
  /** What is now on the left of a boundary that is followed in this direction. */
  const beyond = (id: number): number => {
    const side = id > 0 ? left[id - 1] : right[-id - 1];
    let area = side < 0 ? areaOfIsle[-side - 1] : side;
    while (partOf[area] !== area) area = partOf[area] = partOf[partOf[area]];
    return area;
  };
  const outlineOf = (area: number): number[] =>
    (grownOutlines.get(area) ?? [...listAt(outlines, area - 1)]).filter((id) =>
      beyond(id) !== area
    );

  const removed: number[] = [];
  let count = 0;
  for (const [turn, area] of queue.entries()) {
    if (turns[area] !== turn) continue;
    const outline = outlineOf(area),
      isAlike = (other: number) => !centroidOf[other - 1] === !centroidOf[area - 1];
    const heir = longestNeighbour(features, outline, beyond, isAlike);
    if (centroidOf[area - 1]) removed.push(centroidOf[area - 1] - 1);
    for (const id of outline) if (beyond(id) === heir) removed.push(Math.abs(id) - 1);
    count++;
    partOf[area] = heir;
    grownOutlines.delete(area);
    if (heir === OUTSIDE) continue;
    sizes[heir] += sizes[area];
    enqueue(heir);
    if (turns[heir] < 0) continue;
    grownOutlines.set(heir, outlineOf(heir).concat(outline.filter((id) => beyond(id) !== heir)));
  }
  // A spare centroid that stayed might take over the area that its own has joined.
  areaOfCentroid.forEach((area, i) => area < 0 && partOf[-area] !== -area && removed.push(i));
  releaseTopology(topology);
  step.note("Removed", count, "small area");
  return settle(features, removed, step);
}

function longestNeighbour(
  features: Features,
  outline: readonly number[],
  beyond: (id: number) => number,
  isPreferred: (area: number) => boolean,
): number {
  const lengths = new Map<number, number>();
  for (const id of outline) {
    const area = beyond(id);
    lengths.set(area, (lengths.get(area) ?? 0) + pathLength(features, Math.abs(id) - 1));
  }
  const isAnyPreferred = lengths.keys().some(isPreferred);
  let best = OUTSIDE, longest = -1;
  for (const [area, length] of lengths) {
    if ((isPreferred(area) || !isAnyPreferred) && length > longest) {
      [best, longest] = [area, length];
    }
  }
  return best;
}

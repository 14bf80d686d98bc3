import { groupIntoLists, type Lists, NumberList } from "../base/lists.ts";
import { FEATURE, type Features, isPointLike } from "./features.ts";
import { PointIndex } from "./point_index.ts";

/** The places where lines and boundaries end. */
export interface Nodes {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** For each node, `+id` of the features that start and `-id` of those that end, by rising angle. */
  readonly ends: Lists;
  /** For each of `ends.items`, the direction in which the feature leaves the node. */
  readonly angles: Float32Array;
  /** For each feature, the ids of its two nodes; 0 for points and centroids. */
  readonly startOf: Int32Array;
  readonly endOf: Int32Array;
}

/** The angle of a feature that has no direction. */
export const NO_ANGLE = -9;

export function buildNodes(features: Features): Nodes {
  const { types, starts, x, y, z } = features;
  const points = new PointIndex(types.length >> 2);
  const heights = new NumberList<Float64Array>(Float64Array);
  const nodeAt = (vertex: number): number => {
    const node = points.numberOf(x[vertex], y[vertex]);
    if (node === heights.length) heights.push(z?.[vertex] ?? 0);
    return node + 1;
  };
  const [startOf, endOf] = [new Int32Array(types.length), new Int32Array(types.length)];
  for (let i = 0; i < types.length; i++) {
    if (isPointLike(types[i])) continue;
    startOf[i] = nodeAt(starts[i]);
    endOf[i] = nodeAt(starts[i + 1] - 1);
  }
  points.close();
  const ends = groupIntoLists(points.count, (add) => {
    for (let i = 0; i < types.length; i++) {
      if (startOf[i] === 0) continue;
      add(startOf[i] - 1, i + 1);
      add(endOf[i] - 1, -(i + 1));
    }
  });
  const angles = new Float32Array(ends.items.length);
  for (let at = 0; at < angles.length; at++) angles[at] = angleOf(features, ends.items[at]);
  sortByAngle(ends, angles);
  return {
    x: points.x.view(),
    y: points.y.view(),
    z: heights.view(),
    ends,
    angles,
    startOf,
    endOf,
  };
}

function angleOf({ types, starts, x, y }: Features, signedId: number): number {
  const feature = Math.abs(signedId) - 1;
  if (types[feature] !== FEATURE.line && types[feature] !== FEATURE.boundary) return NO_ANGLE;
  const first = starts[feature], last = starts[feature + 1] - 1;
  const node = signedId > 0 ? first : last, step = Math.sign(signedId);
  for (let at = node + step; at >= first && at <= last; at += step) {
    if (x[at] !== x[node] || y[at] !== y[node]) return Math.atan2(y[at] - y[node], x[at] - x[node]);
  }
  return NO_ANGLE;
}

/** An insertion sort: the lists are short, and equal angles must keep their order. */
function sortByAngle({ starts, items }: Lists, angles: Float32Array): void {
  for (let node = 0; node + 1 < starts.length; node++) {
    for (let next = starts[node] + 1; next < starts[node + 1]; next++) {
      const angle = angles[next], item = items[next];
      let at = next;
      for (; at > starts[node] && angles[at - 1] > angle; at--) {
        angles[at] = angles[at - 1];
        items[at] = items[at - 1];
      }
      angles[at] = angle;
      items[at] = item;
    }
  }
}

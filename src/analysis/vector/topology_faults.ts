// The faults that building topology does not bring up by itself.
import { orient2d } from "npm:robust-predicates@3.0.3";
import { BOX_LENGTH, boxSearch } from "../../geometry/boxes.ts";
import { FEATURE, type Features } from "../../geometry/features.ts";
import type { Topology } from "../../geometry/topology.ts";
import type { Work } from "../../parallel/work.ts";

type Point = readonly [x: number, y: number];

const SEGMENTS_AT_ONCE = 4096;

/** Whether it is a line or a boundary whose vertices are all in one place. */
export function hasNoLength({ types, starts, x, y, z }: Features, feature: number): boolean {
  if (types[feature] !== FEATURE.line && types[feature] !== FEATURE.boundary) return false;
  const first = starts[feature];
  for (let at = first + 1; at < starts[feature + 1]; at++) {
    if (x[at] !== x[first] || y[at] !== y[first] || z?.[at] !== z?.[first]) return false;
  }
  return true;
}

/** The boundaries with a centroid on neither side, and the number of holes that they bound. */
export function needlessHoles(
  { left, right, centroidOf, areaOfIsle }: Topology,
): { boundaries: Set<number>; count: number } {
  const boundaries = new Set<number>(), holes = new Set<number>();
  const areaOf = (side: number): number => side < 0 ? areaOfIsle[-side - 1] : side;
  for (let feature = 0; feature < left.length; feature++) {
    const sides = [left[feature], right[feature]];
    if (sides.includes(0) || sides.map(areaOf).some((it) => it > 0 && centroidOf[it - 1])) continue;
    boundaries.add(feature);
    for (const side of sides) if (side > 0) holes.add(side);
  }
  return { boundaries, count: holes.size };
}

/** The places where boundaries cross or touch, other than where both end. */
export async function boundaryIntersections(features: Features, work: Work): Promise<Point[]> {
  const { types, starts, x, y } = features;
  // A segment is known by its first vertex. Those of no length are left out, so that neighbours
  // along a boundary are neighbours in this list.
  const firsts: number[] = [], owners: number[] = [];
  for (let feature = 0; feature < types.length; feature++) {
    if (types[feature] !== FEATURE.boundary) continue;
    for (let at = starts[feature]; at + 1 < starts[feature + 1]; at++) {
      if (x[at] === x[at + 1] && y[at] === y[at + 1]) continue;
      firsts.push(at);
      owners.push(feature);
    }
  }
  const boxes = new Float64Array(BOX_LENGTH * firsts.length);
  firsts.forEach((at, i) => {
    const [west, east] = [Math.min(x[at], x[at + 1]), Math.max(x[at], x[at + 1])];
    const [south, north] = [Math.min(y[at], y[at + 1]), Math.max(y[at], y[at + 1])];
    boxes.set([west, south, 0, east, north, 0], BOX_LENGTH * i);
  });
  const isAt = (vertex: number, [px, py]: Point): boolean => x[vertex] === px && y[vertex] === py;
  const endsAt = (i: number, point: Point): boolean =>
    (owners[i - 1] !== owners[i] && isAt(firsts[i], point)) ||
    (owners[i + 1] !== owners[i] && isAt(firsts[i] + 1, point));

  const search = boxSearch(boxes);
  const found = new Map<string, Point>();
  for (let i = 0; i < firsts.length; i++) {
    if (i % SEGMENTS_AT_ONCE === 0) await work.checkpoint(i, firsts.length);
    const at = BOX_LENGTH * i;
    for (const j of search(boxes[at], boxes[at + 1], boxes[at + 3], boxes[at + 4])) {
      if (j <= i) continue;
      const isNext = j === i + 1 && owners[i] === owners[j];
      for (const point of meetings(features, firsts[i], firsts[j])) {
        if ((isNext && isAt(firsts[j], point)) || (endsAt(i, point) && endsAt(j, point))) continue;
        found.set(point.join(), point);
      }
    }
  }
  return [...found.values()];
}

/** Where the segments from these two vertices cross, or those of their ends that lie on the other. */
function meetings({ x, y }: Features, one: number, other: number): Point[] {
  const ends = [[one, other], [one, other + 1], [other, one], [other, one + 1]];
  const sides = ends.map(([from, at]) =>
    orient2d(x[from], y[from], x[from + 1], y[from + 1], x[at], y[at])
  );
  const [a, b, c, d] = sides.map(Math.sign);
  if (a * b < 0 && c * d < 0) {
    const share = sides[2] / (sides[2] - sides[3]);
    return [[x[one] + share * (x[one + 1] - x[one]), y[one] + share * (y[one + 1] - y[one])]];
  }
  const isBetween = (values: Float64Array, from: number, at: number): boolean =>
    (values[at] - values[from]) * (values[at] - values[from + 1]) <= 0;
  return ends.filter(([from, at], i) =>
    sides[i] === 0 && isBetween(x, from, at) && isBetween(y, from, at)
  ).map(([, at]) => [x[at], y[at]]);
}

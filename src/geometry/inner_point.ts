// Where the centroid of an area goes.
import type { Features } from "./features.ts";
import { Ring, ringsOfArea } from "./ring.ts";
import type { Areas } from "./topology.ts";

export type Point = readonly [x: number, y: number];

/** Levels to try in a sliver, after the one through its middle. */
const MAX_LEVELS = 32;

/** A function that gives a point inside an area, if it is wide enough to hold one. */
export function innerPoints(features: Features, areas: Areas): (area: number) => Point | undefined {
  const outline = new Ring(features);
  return (area) => {
    const [outer, ...holes] = ringsOfArea(areas, area);
    return innerPoint(outline.follow(outer), holes.map((ids) => new Ring(features).follow(ids)));
  };
}

/** The middle of the outline if that is inside, or else that of the widest stretch level with it. */
export function innerPoint(outline: Ring, holes: readonly Ring[]): Point | undefined {
  const isInside = ([x, y]: Point): boolean =>
    outline.locate(x, y) === "inside" && holes.every((hole) => hole.locate(x, y) === "outside");
  const middle = middleOf(outline);
  if (isInside(middle)) return middle;
  const rings = [outline, ...holes];
  const heights = Float64Array.from(
    new Set(rings.flatMap(({ y, length }) => Array.from(y.subarray(0, length)))),
  ).sort();
  const between = (above: number): number => (heights[above - 1] + heights[above]) / 2;
  const first = widestStretch(rings, between(Math.max(1, heights.findIndex((y) => y > middle[1]))));
  if (first && isInside(first.middle)) return first.middle;
  const levels = Math.min(MAX_LEVELS, heights.length - 1);
  return Array.from(
    { length: levels },
    (_, i) => widestStretch(rings, between(1 + Math.floor(i * (heights.length - 1) / levels))),
  ).filter((it) => it !== undefined).sort((a, b) => b.width - a.width)
    .map(({ middle }) => middle).find(isInside);
}

/** The centre of mass of the ring as a wire. */
function middleOf({ x, y, length }: Ring): Point {
  let east = 0, north = 0, total = 0;
  for (let i = 1; i < length; i++) {
    const weight = Math.sqrt((x[i] - x[i - 1]) ** 2 + (y[i] - y[i - 1]) ** 2);
    east += weight * (x[i] + x[i - 1]) / 2;
    north += weight * (y[i] + y[i - 1]) / 2;
    total += weight;
  }
  return [east / total, north / total];
}

function widestStretch(
  rings: readonly Ring[],
  level: number,
): { middle: Point; width: number } | undefined {
  const crossings: number[] = [];
  for (const { x, y, length } of rings) {
    for (let i = 1; i < length; i++) {
      if ((y[i - 1] > level) === (y[i] > level)) continue;
      crossings.push(x[i - 1] + (x[i] - x[i - 1]) * (level - y[i - 1]) / (y[i] - y[i - 1]));
    }
  }
  crossings.sort((a, b) => a - b);
  let widest;
  for (let i = 1; i < crossings.length; i += 2) {
    const width = crossings[i] - crossings[i - 1];
    if (width <= (widest?.width ?? 0)) continue;
    widest = { middle: [(crossings[i] + crossings[i - 1]) / 2, level] as const, width };
  }
  return widest;
}

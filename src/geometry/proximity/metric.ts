// How far apart places are: on a plane, or on an ellipsoid for lat/long.
import { type Ellipsoid, geodesicDistance, RADIANS_PER_DEGREE } from "../../grid/ellipsoid.ts";
import type { Bounds } from "../../grid/region.ts";

export interface Metric {
  distance(x1: number, y1: number, x2: number, y2: number, rise: number): number;
  /** No point of the rectangle is nearer than this to any of the box that begins at `at`. */
  minDistance(from: Bounds, boxes: Float64Array, at: number): number;
  /** Of the values of x that mean the same place, the one nearest to `other`. */
  beside(x: number, other: number): number;
}

export const PLANE: Metric = {
  distance: (x1, y1, x2, y2, rise) =>
    Math.sqrt((x2 - x1) * (x2 - x1) + (y2 - y1) * (y2 - y1) + rise * rise),
  minDistance({ west, south, east, north }, boxes, at) {
    const across = gap(west, east, boxes[at], boxes[at + 2]);
    const up = gap(south, north, boxes[at + 1], boxes[at + 3]);
    return Math.sqrt(across * across + up * up);
  },
  beside: (x) => x,
};

/** Covers the error of the series for geodesics, which is largest for opposite points. */
const SAFETY = 0.995;

/** Metres, between places in degrees. */
export function onEllipsoid(ellipsoid: Ellipsoid): Metric {
  // No path is shorter than it would be on the sphere with the ellipsoid's tightest curve.
  const radius = SAFETY * ellipsoid.radius * (1 - ellipsoid.eccentricitySquared);
  const haversine = (degrees: number): number => Math.sin(degrees * RADIANS_PER_DEGREE / 2) ** 2;
  const narrowest = (south: number, north: number): number =>
    Math.max(0, Math.cos(Math.max(-south, north) * RADIANS_PER_DEGREE));
  const beside = (x: number, other: number): number => x + 360 * Math.round((other - x) / 360);
  return {
    distance: (x1, y1, x2, y2, rise) =>
      Math.hypot(geodesicDistance(ellipsoid, [x1, y1], [x2, y2]), rise),
    minDistance({ west, south, east, north }, boxes, at) {
      const turn = beside(0, (boxes[at] + boxes[at + 2] - west - east) / 2);
      const across = gap(west + turn, east + turn, boxes[at], boxes[at + 2]);
      const up = gap(south, north, boxes[at + 1], boxes[at + 3]);
      if (across === 0) return radius * up * RADIANS_PER_DEGREE;
      const narrowing = narrowest(south, north) * narrowest(boxes[at + 1], boxes[at + 3]);
      const sum = haversine(up) + narrowing * haversine(across);
      return 2 * radius * Math.asin(Math.sqrt(Math.min(1, sum)));
    },
    beside,
  };
}

function gap(low: number, high: number, otherLow: number, otherHigh: number): number {
  return otherLow > high ? otherLow - high : low > otherHigh ? low - otherHigh : 0;
}

import { orient2d } from "npm:robust-predicates@3.0.3";
import type { Point } from "./inner_point.ts";

/** The corners of the hull, by Andrew's monotone chain. Points in one line give fewer than three. */
export function convexHull(points: readonly Point[]): Point[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const side = (ordered: readonly Point[]): Point[] => {
    const chain: Point[] = [];
    for (const point of ordered) {
      while (chain.length > 1 && orient2d(...chain.at(-2)!, ...chain.at(-1)!, ...point) <= 0) {
        chain.pop();
      }
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  return [...side(sorted), ...side(sorted.toReversed())];
}

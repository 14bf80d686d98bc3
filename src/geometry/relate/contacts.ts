// Where the segments of two figures meet. No answer rests on a rounded place.
import type { Figure } from "./figure.ts";

/** Tests pairs of segments whose boxes meet, until one passes. */
export function someNearSegments(
  a: Figure,
  b: Figure,
  test: (ofA: number, ofB: number) => boolean,
): boolean {
  if (a.length > b.length) return someNearSegments(b, a, (j, i) => test(i, j));
  const own: number[] = [], near: number[] = [];
  const count = a.segmentsIn(b.west, b.south, b.east, b.north, own);
  for (let at = 0; at < count; at++) {
    for (let left = segmentsNear(b, a, own[at], near); left > 0;) {
      if (test(own[at], near[--left])) return true;
    }
  }
  return false;
}

function segmentsNear(figure: Figure, { x, y }: Figure, i: number, into: number[]): number {
  return figure.segmentsIn(
    Math.min(x[i], x[i + 1]),
    Math.min(y[i], y[i + 1]),
    Math.max(x[i], x[i + 1]),
    Math.max(y[i], y[i + 1]),
    into,
  );
}

/** Negative if the ends of `b`'s segment are on both sides of the line of `a`'s, and 0 if one is on it. */
function straddling(a: Figure, i: number, b: Figure, j: number): number {
  return a.side(i, b.x[j], b.y[j]) * a.side(i, b.x[j + 1], b.y[j + 1]);
}

/** Whether the figures have any point in common. */
export function intersects(a: Figure, b: Figure): boolean {
  if (a.dimension === 0) return b.covers(a.x[0], a.y[0]);
  if (b.dimension === 0) return a.covers(b.x[0], b.y[0]);
  return b.covers(a.x[0], a.y[0]) || a.covers(b.x[0], b.y[0]) ||
    someNearSegments(a, b, (i, j) => straddling(a, i, b, j) <= 0 && straddling(b, j, a, i) <= 0);
}

/** Whether two segments cross where neither figure has a vertex, and each passes to the other's far side. */
export function crossCleanly(a: Figure, i: number, b: Figure, j: number): boolean {
  return straddling(a, i, b, j) < 0 && straddling(b, j, a, i) < 0 &&
    !isCrowded(a, i, b, j) && !isCrowded(b, j, a, i);
}

/** Where two segments cross, if rounding has left that place on both. */
export function exactCrossing(
  a: Figure,
  i: number,
  b: Figure,
  j: number,
): [east: number, north: number] | undefined {
  const ax = a.x[i + 1] - a.x[i], ay = a.y[i + 1] - a.y[i];
  const bx = b.x[j + 1] - b.x[j], by = b.y[j + 1] - b.y[j];
  const part = (b.x[j] - a.x[i]) * by - (b.y[j] - a.y[i]) * bx, whole = ax * by - ay * bx;
  const east = a.x[i] + ax * part / whole, north = a.y[i] + ay * part / whole;
  return a.passesThrough(i, east, north) && b.passesThrough(j, east, north)
    ? [east, north]
    : undefined;
}

/** Whether more of a figure is at the place where its segment `i` crosses the other's `j`. */
function isCrowded(figure: Figure, i: number, other: Figure, j: number): boolean {
  const { x, y } = figure, near: number[] = [];
  const isOnOther = (vertex: number): boolean => other.side(j, x[vertex], y[vertex]) === 0;
  const isAtCrossing = (vertex: number): boolean =>
    isOnOther(vertex) && figure.side(i, x[vertex], y[vertex]) === 0;
  segmentsNear(figure, figure, i, near);
  return near.some((k) =>
    isAtCrossing(k) || isAtCrossing(k + 1) ||
    // A ring that crosses itself, and which the other follows there.
    (figure.dimension === 2 && isOnOther(k) && isOnOther(k + 1) &&
      straddling(figure, i, figure, k) < 0)
  );
}

// The DE-9IM matrix of two figures. Each piece of their overlay reaches a vertex that is on both, a
// crossing, or the start of a line or ring, so it is enough to look around those.
import { orient2d } from "npm:robust-predicates@3.0.3";
import { crossCleanly, exactCrossing, someNearSegments } from "./contacts.ts";
import { BOUNDARY, EXTERIOR, type Figure, INTERIOR } from "./figure.ts";

/** Row by row, the dimension of what each part of A shares with each part of B; -1 for nothing. */
export type Matrix = readonly number[];

export type Dimensions = Pick<Figure, "dimension" | "boundaryDimension">;

/** Of figures that have no point in common. */
export function matrixApart(a: Dimensions, b: Dimensions): Matrix {
  return [-1, -1, a.dimension, -1, -1, a.boundaryDimension, b.dimension, b.boundaryDimension, 2];
}

export function relate(a: Figure, b: Figure): Matrix {
  const matrix = [-1, -1, -1, -1, -1, -1, -1, -1, 2];
  if (!b.boxHolds(a)) {
    raise(matrix, INTERIOR, EXTERIOR, a.dimension);
    if (a.dimension === 2) raise(matrix, BOUNDARY, EXTERIOR, 1);
  }
  if (!a.boxHolds(b)) {
    raise(matrix, EXTERIOR, INTERIOR, b.dimension);
    if (b.dimension === 2) raise(matrix, EXTERIOR, BOUNDARY, 1);
  }
  for (const [figure, other] of [[a, b], [b, a]]) {
    for (const at of endsOf(figure, other)) lookAround(matrix, a, b, figure.x[at], figure.y[at]);
  }
  let hasCrossing = false;
  someNearSegments(a, b, (i, j) => {
    // A vertex of both is met once, as the start of a segment of each.
    if (b.passesThrough(j, a.x[i], a.y[i]) && !b.isAt(j + 1, a.x[i], a.y[i])) {
      lookAround(matrix, a, b, a.x[i], a.y[i]);
    }
    if (
      a.passesThrough(i, b.x[j], b.y[j]) && !a.isAt(i, b.x[j], b.y[j]) &&
      !a.isAt(i + 1, b.x[j], b.y[j])
    ) lookAround(matrix, a, b, b.x[j], b.y[j]);
    if (hasCrossing || !crossCleanly(a, i, b, j)) return false;
    // A ring may cross itself just there, which only a look around would show.
    const place = exactCrossing(a, i, b, j);
    if (place) lookAround(matrix, a, b, ...place);
    else hasCrossing = true;
    return false;
  });
  if (hasCrossing) addCrossing(matrix, a, b);
  return matrix;
}

function raise(matrix: number[], inA: number, inB: number, dimension: number): void {
  if (matrix[3 * inA + inB] < dimension) matrix[3 * inA + inB] = dimension;
}

/** The ends of a point or line, or the first vertices of the rings that may be inside the other. */
function endsOf(figure: Figure, { west, south, east, north }: Figure): number[] {
  if (figure.dimension < 2) return figure.dimension ? [0, figure.length - 1] : [0];
  const near: number[] = [];
  figure.segmentsIn(west, south, east, north, near);
  return [0, ...near.filter((segment) => segment > 0 && figure.isLast[segment - 1])];
}

/** The part of a figure that its segments are. */
function edgePart({ dimension }: Figure): number {
  return dimension === 2 ? BOUNDARY : INTERIOR;
}

function addCrossing(matrix: number[], a: Figure, b: Figure): void {
  raise(matrix, edgePart(a), edgePart(b), 0);
  for (const side of [INTERIOR, EXTERIOR]) {
    if (b.dimension === 2) raise(matrix, edgePart(a), side, 1);
    if (a.dimension === 2) raise(matrix, side, edgePart(b), 1);
    if (a.dimension + b.dimension < 4) continue;
    raise(matrix, side, INTERIOR, 2);
    raise(matrix, side, EXTERIOR, 2);
  }
}

/** Adds a place, and the segments and sectors around it, counter-clockwise from the east. */
function lookAround(matrix: number[], a: Figure, b: Figure, east: number, north: number): void {
  const raysA: number[] = [], raysB: number[] = [];
  let inA = a.survey(east, north, raysA) ? INTERIOR : EXTERIOR;
  let inB = b.survey(east, north, raysB) ? INTERIOR : EXTERIOR;
  const partAt = (figure: Figure, rays: number[], around: number): number => {
    const isEnd = figure.isAt(0, east, north) || figure.isAt(figure.length - 1, east, north);
    if (isEnd) return figure.boundaryDimension < 0 ? INTERIOR : BOUNDARY;
    return rays.length ? edgePart(figure) : around;
  };
  raise(matrix, partAt(a, raysA, inA), partAt(b, raysB, inB), 0);
  raise(matrix, inA, inB, 2);

  // Due east comes last.
  const halfOf = ({ x, y }: Figure, i: number): number =>
    y[i] > north || (y[i] === north && x[i] < east) ? 0 : 1;
  const compare = (one: Figure, i: number, other: Figure, j: number): number =>
    halfOf(one, i) - halfOf(other, j) ||
    orient2d(east, north, one.x[i], one.y[i], other.x[j], other.y[j]);
  sortFew(raysA, (i, j) => compare(a, i, a, j));
  sortFew(raysB, (i, j) => compare(b, i, b, j));
  for (let i = 0, j = 0; i < raysA.length || j < raysB.length;) {
    const isOfA = j === raysB.length ||
      (i < raysA.length && compare(a, raysA[i], b, raysB[j]) <= 0);
    const figure = isOfA ? a : b, ray = isOfA ? raysA[i] : raysB[j];
    let alongA = inA, alongB = inB;
    for (; i < raysA.length && compare(a, raysA[i], figure, ray) === 0; i++) {
      alongA = edgePart(a);
      if (a.dimension === 2) inA = EXTERIOR - inA;
    }
    for (; j < raysB.length && compare(b, raysB[j], figure, ray) === 0; j++) {
      alongB = edgePart(b);
      if (b.dimension === 2) inB = EXTERIOR - inB;
    }
    raise(matrix, alongA, alongB, 1);
    raise(matrix, inA, inB, 2);
  }
}

/** There are nearly always two, for which the built-in sort is slow. */
function sortFew(items: number[], compare: (a: number, b: number) => number): void {
  if (items.length > 2) items.sort(compare);
  else if (items.length === 2 && compare(items[0], items[1]) > 0) items.reverse();
}

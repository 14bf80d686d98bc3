// Edges that cross meet where JSTS says, which is loaded only when there are some.
import RobustLineIntersector from "npm:jsts@2.12.1/org/locationtech/jts/algorithm/RobustLineIntersector.js";
import Coordinate from "npm:jsts@2.12.1/org/locationtech/jts/geom/Coordinate.js";
import type { Pause, PlanarGraph, Repairs } from "./planar_graph.ts";

const PAIRS_BETWEEN_PAUSES = 2048;
/** As in GRASS, a crossing moves to a vertex that is within this share of its coordinates. */
const END_REACH = 2 ** -38;

/** Adds a vertex where each pair of edges crosses, and leads both edges through it. */
export async function nodeCrossings(
  graph: PlanarGraph,
  pairs: readonly number[],
  repairs: Repairs,
  pause: Pause,
): Promise<void> {
  const { x, y, z, edges: { from, to } } = graph;
  const intersector = new RobustLineIntersector();
  for (let at = 0; at < pairs.length; at += 2) {
    const one = pairs[at], other = pairs[at + 1];
    const ends = [from[one], to[one], from[other], to[other]];
    intersector.computeIntersection(...ends.map((it) => new Coordinate(x[it], y[it])));
    for (let i = 0; i < intersector.getIntersectionNum(); i++) {
      let { x: east, y: north }: { x: number; y: number } = intersector.getIntersection(i);
      // An edge along an axis stays on it, whatever the rounding.
      for (let end = 0; end < 4; end += 2) {
        if (x[ends[end]] === x[ends[end + 1]]) east = x[ends[end]];
        if (y[ends[end]] === y[ends[end + 1]]) north = y[ends[end]];
      }
      const height = z
        ? z[ends[0]] + (z[ends[1]] - z[ends[0]]) * graph.fractionAlong(one, east, north)
        : 0;
      const gapTo = (vertex: number): number => (x[vertex] - east) ** 2 + (y[vertex] - north) ** 2;
      const nearest = ends.reduce((a, b) => gapTo(b) < gapTo(a) ? b : a);
      const isAtEnd = gapTo(nearest) < (END_REACH * Math.max(Math.abs(east), Math.abs(north))) ** 2;
      const vertex = isAtEnd ? nearest : graph.vertexAt(east + 0, north + 0, height);
      if (vertex !== ends[0] && vertex !== ends[1]) repairs.detour(one, vertex);
      if (vertex !== ends[2] && vertex !== ends[3]) repairs.detour(other, vertex);
    }
    if (at % (2 * PAIRS_BETWEEN_PAUSES) === 0) await pause();
  }
}

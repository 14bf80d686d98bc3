// Edges that cross are noded by JSTS, which is loaded only when there are some.
import RobustLineIntersector from "npm:jsts@2.12.1/org/locationtech/jts/algorithm/RobustLineIntersector.js";
import Coordinate from "npm:jsts@2.12.1/org/locationtech/jts/geom/Coordinate.js";
import IntersectionAdder from "npm:jsts@2.12.1/org/locationtech/jts/noding/IntersectionAdder.js";
import NodedSegmentString from "npm:jsts@2.12.1/org/locationtech/jts/noding/NodedSegmentString.js";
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
  const noder = new IntersectionAdder(new RobustLineIntersector());
  const stringOf = (edge: number): NodedSegmentString =>
    new NodedSegmentString([from[edge], to[edge]].map((it) => new Coordinate(x[it], y[it])), null);
  for (let at = 0; at < pairs.length; at += 2) {
    const edges = [pairs[at], pairs[at + 1]];
    const [one, other] = edges.map(stringOf);
    noder.processIntersections(one, 0, other, 0);
    for (const nodes = one.getNodeList().iterator(); nodes.hasNext();) {
      let { x: east, y: north }: { x: number; y: number } = nodes.next().coord;
      // An edge along an axis stays on it, whatever the rounding.
      for (const edge of edges) {
        if (x[from[edge]] === x[to[edge]]) east = x[from[edge]];
        if (y[from[edge]] === y[to[edge]]) north = y[from[edge]];
      }
      const [low, high] = z ? [z[from[edges[0]]], z[to[edges[0]]]] : [0, 0];
      const height = low + (high - low) * graph.fractionAlong(edges[0], east, north);
      const gapTo = (vertex: number): number => Math.hypot(x[vertex] - east, y[vertex] - north);
      const nearest = edges.flatMap((edge) => [from[edge], to[edge]])
        .reduce((a, b) => gapTo(b) < gapTo(a) ? b : a);
      const isAtEnd = gapTo(nearest) < END_REACH * Math.max(Math.abs(east), Math.abs(north));
      const vertex = isAtEnd ? nearest : graph.vertexAt(east + 0, north + 0, height);
      for (const edge of edges) {
        if (vertex !== from[edge] && vertex !== to[edge]) repairs.detour(edge, vertex);
      }
    }
    if (at % (2 * PAIRS_BETWEEN_PAUSES) === 0) await pause();
  }
}

// Closing gaps that are wider than rounding errors, by a distance that the user chose.
import Flatbush from "npm:flatbush@4.7.0";
import { eachNearPair } from "./near_pairs.ts";
import { type Pause, type PlanarGraph, Repairs } from "./planar_graph.ts";

const VERTICES_BETWEEN_PAUSES = 1 << 14;

/**
 * Going through the vertices in order, each that has not moved is an anchor and draws those near
 * it. Then edges are led through the anchors beside them. No vertex moves further than `distance`.
 */
export async function snapTogether(
  graph: PlanarGraph,
  distance: number,
  pause: Pause,
): Promise<void> {
  const { x, y } = graph;
  if (x.length === 0) return;
  const index = new Flatbush(x.length);
  x.forEach((east, vertex) => index.add(east, y[vertex]));
  index.finish();
  const drawn = new Repairs();
  const apart = (a: number, b: number): number => Math.hypot(x[a] - x[b], y[a] - y[b]);
  for (let anchor = 0; anchor < x.length; anchor++) {
    if (anchor % VERTICES_BETWEEN_PAUSES === 0) await pause();
    if (drawn.moves.has(anchor)) continue;
    const east = x[anchor], north = y[anchor];
    const near = index.search(east - distance, north - distance, east + distance, north + distance);
    for (const vertex of near) {
      if (vertex === anchor || apart(vertex, anchor) > distance) continue;
      const earlier = drawn.moves.get(vertex);
      if (earlier === undefined || apart(vertex, anchor) < apart(vertex, earlier)) {
        drawn.moves.set(vertex, anchor);
      }
    }
  }
  graph.repair(drawn);

  const bent = new Repairs();
  await eachVertexNearEdge(graph, distance, pause, (vertex, edge) => {
    if (graph.distanceBeside(edge, vertex) <= distance) bent.detour(edge, vertex);
  });
  graph.repair(bent);
}

/** Snaps the later paths to the first `fixedPaths`, which stay as they are. */
export async function snapToFixed(
  graph: PlanarGraph,
  fixedPaths: number,
  distance: number,
  pause: Pause,
): Promise<void> {
  const { x, y, edges: { from, to } } = graph;
  const fixedEdges = graph.edgesInFirst(fixedPaths);
  const lastFixed = to.subarray(0, fixedEdges).reduce((a, b) => Math.max(a, b), -1);
  const targets = new Map<number, { gap: number; vertex?: number; edge?: number }>();
  const repairs = new Repairs();
  await eachVertexNearEdge(graph, distance, pause, (vertex, edge) => {
    if ((vertex <= lastFixed) === (edge < fixedEdges)) return;
    const beside = graph.distanceBeside(edge, vertex);
    const [toStart, toEnd] = [from[edge], to[edge]]
      .map((end) => Math.hypot(x[end] - x[vertex], y[end] - y[vertex]));
    const gap = Math.min(toStart, toEnd);
    const best = targets.get(vertex);
    if (vertex <= lastFixed) {
      if (beside <= distance && gap > distance) repairs.detour(edge, vertex);
    } else if (gap <= distance) {
      if (best?.vertex !== undefined && best.gap <= gap) return;
      targets.set(vertex, { gap, vertex: gap === toStart ? from[edge] : to[edge] });
    } else if (beside <= distance && best?.vertex === undefined && !(best && best.gap <= beside)) {
      targets.set(vertex, { gap: beside, edge });
    }
  });
  for (const [vertex, { vertex: fixed, edge = 0 }] of targets) {
    const along = graph.fractionAlong(edge, x[vertex], y[vertex]);
    const foot = (values: Float64Array) =>
      values[from[edge]] + along * (values[to[edge]] - values[from[edge]]);
    const place = fixed ?? graph.vertexAt(foot(x), foot(y));
    if (repairs.placeOf(place) !== vertex) repairs.moves.set(vertex, place);
  }
  graph.repair(repairs);
}

/** A vertex comes once for each edge that ends at it. */
function eachVertexNearEdge(
  graph: PlanarGraph,
  distance: number,
  pause: Pause,
  visit: (vertex: number, edge: number) => void,
): Promise<void> {
  const { from, to } = graph.edges;
  const offer = (vertex: number, edge: number): void => {
    if (vertex !== from[edge] && vertex !== to[edge]) visit(vertex, edge);
  };
  return eachNearPair(graph, distance, (one, other) => {
    offer(from[one], other);
    offer(to[one], other);
    offer(from[other], one);
    offer(to[other], one);
  }, pause);
}

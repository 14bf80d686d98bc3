// Joins the edges of a noded graph into boundaries that run from node to node.
import { type Lists, ListsBuilder, NumberList, release } from "../../base/lists.ts";
import { FEATURE, type Features } from "../features.ts";
import { storedOrder } from "./grass_order.ts";
import type { PlanarGraph } from "./planar_graph.ts";

export type FillRule = "evenodd" | "nonzero";

export interface Boundaries {
  /** They have no categories. */
  readonly features: Features;
  /** For each boundary, the paths that run along it, in rising order. */
  readonly pathsOf: Lists;
  /** For each item of those, how many more times it runs with the boundary than against it. */
  readonly passes: Int32Array;
}

interface Start {
  readonly vertex: number;
  readonly edge: number;
  /** Whether the boundary is made of several stretches. */
  readonly isJoined: boolean;
}

/**
 * With a fill rule the paths are rings. One does not count along an edge if both sides of that are the
 * same to it, so spikes and bridges go. The graph is used up.
 */
export function joinEdges(graph: PlanarGraph, fillRule?: FillRule): Boundaries {
  const { paths: { starts, items }, edges: { from, to, after }, x, y, z } = graph;
  graph.close();
  const uses = usesOf(graph, fillRule);
  // The exclusive or of a vertex's two edges gives either one from the other.
  const [degrees, edgePairs] = [new Uint8ClampedArray(x.length), new Int32Array(x.length)];
  for (let edge = 0; edge < from.length; edge++) {
    if (uses.latest[edge] < 0) continue;
    degrees[from[edge]]++, edgePairs[from[edge]] ^= edge;
    degrees[to[edge]]++, edgePairs[to[edge]] ^= edge;
  }
  for (let path = 0; !fillRule && path + 1 < starts.length; path++) {
    degrees[items[starts[path]]] = degrees[items[starts[path + 1] - 1]] = 0;
  }

  const { places, isCut } = storedOrder(graph, degrees);
  const chains = new ListsBuilder(2 * from.length), pathsOf = new ListsBuilder(from.length);
  const passes = new NumberList<Int32Array>(Int32Array, from.length);
  const isTaken = new Uint8Array(from.length);
  const farEnd = (edge: number, vertex: number): number => from[edge] ^ to[edge] ^ vertex;
  /** Marks the boundary of the edge at a place, and gives where it starts. */
  const survey = (place: number): Start => {
    let isJoined = false;
    const walk = (vertex: number, edge: number): [vertex: number, edge: number] => {
      for (isTaken[edge] = 1; degrees[vertex] === 2 && !isTaken[edge ^ edgePairs[vertex]];) {
        isJoined ||= isCut[vertex] > 0;
        isTaken[edge ^= edgePairs[vertex]] = 1;
        vertex = farEnd(edge, vertex);
      }
      return [vertex, edge];
    };
    walk(items[place + 1], after[place]);
    const [vertex, edge] = walk(items[place], after[place]);
    return { vertex, edge, isJoined };
  };
  const follow = (first: number, edge: number): void => {
    for (let use = uses.latest[edge]; use >= 0; use = uses.earlier[use]) {
      pathsOf.items.push(listOfPlace(starts, use));
      passes.push(first === from[edge] ? uses.passes[use] : -uses.passes[use]);
    }
    pathsOf.endList();
    chains.items.push(first);
    for (let vertex = first;; edge ^= edgePairs[vertex]) {
      chains.items.push(vertex = farEnd(edge, vertex));
      if (degrees[vertex] !== 2 || vertex === first) break;
    }
    chains.endList();
  };
  const joined = new NumberList<Int32Array>(Int32Array, 64, true);
  for (let i = 0; i < places.length; i++) {
    if (isTaken[after[places[i]]] || uses.latest[after[places[i]]] < 0) continue;
    const { vertex, edge, isJoined } = survey(places[i]);
    if (isJoined) joined.append([vertex, edge]);
    else follow(vertex, edge);
  }
  for (let at = 0; at < joined.length; at += 2) follow(joined.values[at], joined.values[at + 1]);
  release(...Object.values(uses), degrees, edgePairs, places, isCut, isTaken, joined.values);
  graph.releasePaths();

  const { starts: chainStarts, items: vertices } = chains.finish();
  const gather = (values: Float64Array): Float64Array => {
    const gathered = new Float64Array(vertices.length);
    for (let i = 0; i < vertices.length; i++) gathered[i] = values[vertices[i]];
    release(values);
    return gathered;
  };
  const features = {
    ...{ types: new Uint8Array(chains.count).fill(FEATURE.boundary), starts: chainStarts },
    ...{ x: gather(x), y: gather(y), z: z && gather(z) },
    categoryStarts: new Uint32Array(chains.count + 1),
    ...{ layers: new Int32Array(), categories: new Int32Array() },
  };
  release(vertices);
  return { features, pathsOf: pathsOf.finish(), passes: passes.view() };
}

/** The list that holds the item at a place. */
function listOfPlace(starts: Uint32Array, place: number): number {
  let low = 0;
  for (let high = starts.length - 1; high - low > 1;) {
    const middle = low + high >>> 1;
    if (starts[middle] <= place) low = middle;
    else high = middle;
  }
  return low;
}

/** The places of each edge in the paths, chained from `latest` through `earlier`, which gives them rising. */
function usesOf(
  { paths: { starts, items }, edges: { from, after } }: PlanarGraph,
  fillRule?: FillRule,
) {
  const latest = new Int32Array(from.length).fill(-1);
  const [earlier, passes] = [new Int32Array(after.length), new Int16Array(after.length)];
  for (let path = starts.length - 2; path >= 0; path--) {
    for (let at = starts[path]; at + 1 < starts[path + 1]; at++) {
      const edge = after[at], use = latest[edge], direction = items[at] === from[edge] ? 1 : -1;
      if (use < 0 || use >= starts[path + 1]) {
        latest[edge] = at;
        earlier[at] = use;
        passes[at] = direction;
      } else if (fillRule === "evenodd" || (fillRule && (passes[use] += direction) === 0)) {
        latest[edge] = earlier[use];
      }
    }
  }
  return { latest, earlier, passes };
}

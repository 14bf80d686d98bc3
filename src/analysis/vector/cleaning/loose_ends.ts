// Dangles and bridges: the paths that belong to no ring.
import { FEATURE, type Features } from "../../../geometry/features.ts";
import { pathLength } from "../feature_copy.ts";
import { featureOf, Network } from "./network.ts";

/**
 * Takes the dangles shorter than `limit` out of the network, or all if that is negative. A dangle runs
 * from a free end to the next fork, and free ends are taken in the order of their nodes.
 */
export function takeDangles(features: Features, network: Network, limit: number): number[] {
  const taken: number[] = [];
  for (let node = 0; node < network.degrees.length; node++) {
    if (network.degrees[node] !== 1) continue;
    const chain = [];
    for (let end = network.endAt(node); end; end = network.next(end)) chain.push(featureOf(end));
    const length = chain.reduce((sum, feature) => sum + pathLength(features, feature), 0);
    if (limit >= 0 && length >= limit) continue;
    for (const feature of chain) {
      network.remove(feature);
      taken.push(feature);
    }
  }
  return taken;
}

/** The boundaries that are the only way between two rings, by Tarjan's depth-first search. */
export function findBridges(features: Features): number[] {
  const network = new Network(features, (type) => type === FEATURE.boundary);
  takeDangles(features, network, -1);
  const { starts, items } = network.nodes.ends, count = network.degrees.length;
  // For each node: when it was reached, the earliest node that its subtree leads back to, and the way in.
  const [reached, earliest, wayIn] = [0, 1, 2].map(() => new Int32Array(count));
  const nextEnd = starts.slice(), bridges = [];
  for (let root = 0, clock = 0; root < count; root++) {
    if (reached[root]) continue;
    reached[root] = earliest[root] = ++clock;
    for (let node = root;;) {
      if (nextEnd[node] < starts[node + 1]) {
        const end = items[nextEnd[node]++];
        if (end === -wayIn[node] || !network.has(featureOf(end))) continue;
        const far = network.nodeOf(-end);
        if (reached[far]) earliest[node] = Math.min(earliest[node], reached[far]);
        else {
          reached[far] = earliest[far] = ++clock;
          wayIn[node = far] = end;
        }
      } else if (node === root) break;
      else {
        const parent = network.nodeOf(wayIn[node]);
        if (earliest[node] > reached[parent]) bridges.push(featureOf(wayIn[node]));
        earliest[parent] = Math.min(earliest[parent], earliest[node]);
        node = parent;
      }
    }
  }
  return bridges.sort((a, b) => a - b);
}

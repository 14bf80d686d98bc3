// Near pairs of edges, found through chains of edges that keep to one quadrant of directions. The box
// of any part of such a chain is that of its two ends, and its edges cannot meet one another.
import { NumberList, release } from "../../base/lists.ts";
import { eachNearPair } from "./near_pairs.ts";
import type { Pause, PlanarGraph } from "./planar_graph.ts";

/** The box of a longer chain would hold too much else. */
const MAX_CHAIN = 32;

/**
 * As `eachNearPair`, in another order, and without the pairs within a chain. With `isChanged`, pairs
 * may be left out of which no vertex is marked there.
 */
export async function eachNearPairByChains(
  graph: PlanarGraph,
  margin: number,
  visit: (one: number, other: number) => void,
  pause: Pause,
  isChanged?: Uint8Array,
): Promise<void> {
  const { x, y, paths: { items }, edges: { after } } = graph;
  const { firsts, lasts } = chainsOf(graph);
  const changesBefore = isChanged && new Int32Array(items.length + 1);
  for (let at = 0; changesBefore && at < items.length; at++) {
    changesBefore[at + 1] = changesBefore[at] + isChanged[items[at]];
  }
  const hasChanged = (a: number, b: number) => changesBefore![a] < changesBefore![b + 1];
  const areApart = (values: Float64Array, a: number, b: number, c: number, d: number): boolean => {
    const p = values[items[a]], q = values[items[b]], r = values[items[c]], s = values[items[d]];
    return (p < q ? p : q) - (r < s ? s : r) > margin || (r < s ? r : s) - (p < q ? q : p) > margin;
  };
  /** The parts from place `a` to `b` and from `c` to `d`. */
  const compare = (a: number, b: number, c: number, d: number): void => {
    if (changesBefore && !hasChanged(a, b) && !hasChanged(c, d)) return;
    if (areApart(x, a, b, c, d) || areApart(y, a, b, c, d)) return;
    if (b - a > d - c) {
      compare(a, a + b >> 1, c, d);
      compare(a + b >> 1, b, c, d);
    } else if (d - c > 1) {
      compare(a, b, c, c + d >> 1);
      compare(a, b, c + d >> 1, d);
    } else visit(after[a], after[c]);
  };
  const [from, to] = [firsts, lasts].map((places) => places.map((place) => items[place]));
  await eachNearPair(
    { x, y, edges: { from, to } },
    margin,
    (one, other) => compare(firsts[one], lasts[one], firsts[other], lasts[other]),
    pause,
  );
  release(firsts, lasts, from, to, changesBefore);
}

/** The places in the paths at which the chains start and end. Each edge is in one. */
function chainsOf({ x, y, paths: { items }, edges: { after } }: PlanarGraph) {
  const [firsts, lasts] = [0, 1].map(() => new NumberList<Int32Array>(Int32Array, 64, true));
  for (let at = 0, nextEdge = 0, quadrant = -1, length = 0; at < items.length; at++) {
    if (after[at] !== nextEdge) {
      quadrant = -1;
      continue;
    }
    nextEdge++;
    const a = items[at], b = items[at + 1], own = (x[b] < x[a] ? 1 : 0) + (y[b] < y[a] ? 2 : 0);
    if (own === quadrant && ++length < MAX_CHAIN) lasts.values[lasts.length - 1]++;
    else {
      firsts.push(at);
      lasts.push(at + 1);
      quadrant = own, length = 0;
    }
  }
  return { firsts: firsts.view(), lasts: lasts.view() };
}

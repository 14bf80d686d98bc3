// The order of boundaries numbers the areas, and so the features of an export. GRASS's order falls
// out of how it cleans: it cuts long rings into stretches, breaks those at nodes and moves the
// broken ones to the end, keeps the last of equal pieces, and moves what it joins again to the end.
// Following that here gives the same numbers wherever edges match exactly.
import { release } from "../../base/lists.ts";
import { summarize } from "../../stats/summary.ts";
import type { PlanarGraph } from "./planar_graph.ts";

/** With no more rings than this, none is cut for its length. */
const FEW_RINGS = 50;

export interface StoredOrder {
  /** Places in `paths.items`, one for each edge, in order. Each also gives its edge a direction. */
  readonly places: Int32Array;
  /** The vertices at which a stretch ends. A boundary through one of them goes to the end. */
  readonly isCut: Uint8Array;
}

/** `degrees` is 2 for each vertex that is no node. */
export function storedOrder(graph: PlanarGraph, degrees: Uint8ClampedArray): StoredOrder {
  const { paths: { starts, items }, edges: { from, after }, x, y } = graph;
  const longest = stretchLength(graph);
  const [isCut, startsStretch] = [new Uint8Array(x.length), new Uint8Array(items.length + 1)];
  for (let path = 0; path + 1 < starts.length; path++) {
    const first = starts[path], last = starts[path + 1] - 1;
    for (let at = first, length = 0; at <= last; at++) {
      const a = items[at], b = items[Math.min(at + 1, last)];
      const step = Math.sqrt((x[b] - x[a]) ** 2 + (y[b] - y[a]) ** 2);
      length += step;
      if (at > first && at < last && length <= longest) continue;
      isCut[a] = startsStretch[at] = 1;
      length = step;
    }
  }

  // From the last to the first: the stretches that are broken, and before them those that are whole.
  const [places, isSeen] = [new Int32Array(from.length), new Uint8Array(from.length)];
  let next = from.length;
  for (const wantsBroken of [true, false]) {
    for (let end = items.length - 1, first = end - 1; first >= 0; end = first--) {
      let isBroken = false;
      for (; !startsStretch[first]; first--) {
        isBroken ||= degrees[items[first]] !== 2 || isCut[items[first]] > 0;
      }
      if (isBroken !== wantsBroken || after[first] < 0) continue;
      for (let at = end - 1; at >= first; at--) {
        if (!isSeen[after[at]]) places[--next] = at;
        isSeen[after[at]] = 1;
      }
    }
  }
  release(startsStretch, isSeen);
  return { places, isCut };
}

function stretchLength({ paths, x, y }: PlanarGraph): number {
  const rings = paths.starts.length - 1;
  return rings > FEW_RINGS ? Math.sqrt(spanOf(x) * spanOf(y)) / Math.log(rings) / 16 : Infinity;
}

/** GRASS starts from the empty range of 1 to 0, so its extent always reaches to the origin. */
function spanOf(values: Float64Array): number {
  const { min, max } = summarize(values);
  return Math.max(max, 0) - Math.min(min, 1);
}

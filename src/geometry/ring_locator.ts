import { locateAlong, type RingLocation } from "./ring.ts";

export type RingLocator = (east: number, north: number) => RingLocation;

/** A ring with fewer vertices is as fast to search without an index. */
export const LONG_RING = 256;
const RUN = 32;

/** As `locateAlong`, for many places: a tree over runs of segments skips those at other northings. */
export function ringLocator(
  x: Float64Array,
  y: Float64Array,
  first: number,
  last: number,
): RingLocator {
  const leaves = 2 ** Math.ceil(Math.log2(Math.max(1, (last - first) / RUN)));
  const souths = new Float64Array(2 * leaves).fill(Infinity), norths = souths.map((it) => -it);
  for (let at = first; at < last; at++) {
    const leaf = leaves + Math.floor((at - first) / RUN);
    souths[leaf] = Math.min(souths[leaf], y[at], y[at + 1]);
    norths[leaf] = Math.max(norths[leaf], y[at], y[at + 1]);
  }
  for (let node = leaves - 1; node > 0; node--) {
    souths[node] = Math.min(souths[2 * node], souths[2 * node + 1]);
    norths[node] = Math.max(norths[2 * node], norths[2 * node + 1]);
  }
  const locate = (node: number, east: number, north: number): RingLocation => {
    if (north < souths[node] || north > norths[node]) return "outside";
    if (node >= leaves) {
      const from = first + (node - leaves) * RUN;
      return locateAlong(x, y, from, Math.min(from + RUN, last), east, north);
    }
    const one = locate(2 * node, east, north), other = locate(2 * node + 1, east, north);
    return one === "edge" || other === "edge" ? "edge" : one === other ? "outside" : "inside";
  };
  return (east, north) => locate(1, east, north);
}

// An area's ring may pass through a point twice, and a simple feature's may not.
import type { Features } from "../../geometry/features.ts";

/**
 * Cuts a closed path of vertices, at each point that it comes back to, into loops that touch
 * themselves nowhere. Spikes and bridges, which enclose nothing, are left out.
 */
export function simpleLoops(path: Uint32Array, features: Pick<Features, "x" | "y">): Uint32Array[] {
  const { x, y } = features;
  const mask = 2 ** Math.ceil(Math.log2(2 * path.length)) - 1;
  /** A hash table of points: the vertex plus 1, and where it last stood in `open`. */
  const [seen, place] = [new Uint32Array(mask + 1), new Uint32Array(mask + 1)];
  const open = new Uint32Array(path.length), loops: Uint32Array[] = [];
  const isSame = (a: number, b: number): boolean => x[a] === x[b] && y[a] === y[b];
  let length = 0;
  for (const vertex of path) {
    if (length > 0 && isSame(vertex, open[length - 1])) {
      open[length++] = vertex;
      continue;
    }
    let slot = hashOf(x[vertex], y[vertex]) & mask;
    while (seen[slot] && !isSame(seen[slot] - 1, vertex)) slot = slot + 1 & mask;
    const start = place[slot];
    open[length++] = vertex;
    if (seen[slot] && start < length - 1 && isSame(open[start], vertex)) {
      const loop = open.slice(start, length);
      if (clockwiseArea(loop, features) !== 0) loops.push(loop);
      length = start + 1;
    } else {
      seen[slot] = vertex + 1;
      place[slot] = length - 1;
    }
  }
  return loops;
}

/** Negative if the loop runs the other way. */
export function clockwiseArea(loop: Uint32Array, { x, y }: Pick<Features, "x" | "y">): number {
  const [x0, y0] = [x[loop[0]], y[loop[0]]];
  let twice = 0;
  for (let i = 2; i < loop.length; i++) {
    twice += (x[loop[i]] - x0) * (y[loop[i - 1]] - y0) - (x[loop[i - 1]] - x0) * (y[loop[i]] - y0);
  }
  return twice / 2;
}

/** From the whole part and the fraction of a mix of the two, so that any unit spreads well. */
function hashOf(x: number, y: number): number {
  const mix = x * Math.PI + y * Math.E;
  const hash = Math.imul(mix ^ Math.imul(mix % 1 * 2 ** 32, 0x85ebca6b), 0x9e3779b1);
  return hash ^ hash >>> 15;
}

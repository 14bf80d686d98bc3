// The areas into which polygons cut the plane, and the polygons that cover each.
import {
  groupIntoLists,
  listCount,
  type Lists,
  ListsBuilder,
  NumberList,
} from "../../base/lists.ts";
import type { Features } from "../features.ts";
import { PART, type Shapes } from "../shapes.ts";
import { buildTopology, type Topology } from "../topology.ts";
import { joinEdges } from "./boundaries.ts";
import { Network, type Pause } from "./network.ts";
import { nodeNetwork } from "./noding.ts";

export interface Arrangement {
  /** Each stored once, and meeting the others only at its ends. */
  readonly boundaries: Features;
  readonly topology: Topology;
  /** For each area, the parts that are the shells of the polygons over it, in rising order. */
  readonly covers: Lists;
}

/** `rings` are parts of the shapes, each shell before its holes. `snap` may move them first. */
export async function arrange(
  shapes: Shapes,
  rings: readonly number[],
  pause: Pause,
  snap?: (network: Network) => Promise<void>,
): Promise<Arrangement> {
  const { features: boundaries, pathsOf } = joinEdges(await noded(), true);
  await pause();
  const topology = buildTopology(boundaries);
  await pause();
  const { starts, ends, items } = ringsAround(topology, pathsOf);
  const shellOf = new Int32Array(rings.length);
  rings.forEach((part, i) => shellOf[i] = shapes.kinds[part] === PART.shell ? i : shellOf[i - 1]);
  const covers = new ListsBuilder();
  for (let area = 1; area < starts.length; area++) {
    for (let at = starts[area]; at < ends[area]; at++) {
      const ring = items[at];
      const isInHole = at + 1 < ends[area] && shellOf[items[at + 1]] === ring;
      if (shellOf[ring] === ring && !isInHole) covers.items.push(rings[ring]);
    }
    covers.endList();
  }
  return { boundaries, topology, covers: covers.finish() };

  async function noded(): Promise<Network> {
    const network = new Network(shapes, rings);
    await pause();
    await snap?.(network);
    await nodeNetwork(network, pause);
    return network;
  }
}

/** The id of the area on one side of a boundary; 0 for the outside. */
export function areaOnSide({ areaOfIsle }: Topology, side: number): number {
  return side < 0 ? areaOfIsle[-side - 1] : side;
}

/**
 * For each area id, the rings around it, rising. The outside is in none, and crossing a boundary
 * enters or leaves each ring that runs along it. No point is tested, so slivers come out right.
 */
function ringsAround(topology: Topology, ringsOf: Lists) {
  const { left, right } = topology;
  const count = listCount(topology.outlines) + 1;
  const borders = groupIntoLists(count, (add) => {
    for (let boundary = 0; boundary < left.length; boundary++) {
      if (!left[boundary] || !right[boundary]) throw new Error("A noded boundary is in no ring");
      add(areaOnSide(topology, left[boundary]), boundary);
      add(areaOnSide(topology, right[boundary]), boundary);
    }
  });
  const [starts, ends] = [new Int32Array(count).fill(-1), new Int32Array(count)];
  const items = new NumberList<Int32Array>(Int32Array, count);
  const queue = [starts[0] = 0];
  for (const area of queue) {
    for (let at = borders.starts[area]; at < borders.starts[area + 1]; at++) {
      const boundary = borders.items[at];
      const next = areaOnSide(topology, left[boundary]) + areaOnSide(topology, right[boundary]) -
        area;
      if (starts[next] >= 0) continue;
      starts[next] = items.length;
      let i = starts[area], j = ringsOf.starts[boundary];
      while (i < ends[area] || j < ringsOf.starts[boundary + 1]) {
        const held = i < ends[area] ? items.values[i] : Infinity;
        const crossed = j < ringsOf.starts[boundary + 1] ? ringsOf.items[j] : Infinity;
        if (held !== crossed) items.push(Math.min(held, crossed));
        if (held <= crossed) i++;
        if (crossed <= held) j++;
      }
      ends[next] = items.length;
      queue.push(next);
    }
  }
  return { starts, ends, items: items.view() };
}

// The areas into which polygons cut the plane, and the polygons that cover each.
import {
  groupIntoLists,
  listCount,
  type Lists,
  ListsBuilder,
  NumberList,
  release,
} from "../../base/lists.ts";
import type { Features } from "../features.ts";
import { PART, type Shapes } from "../shapes.ts";
import { buildTopology, type Topology } from "../topology.ts";
import { type Boundaries, type FillRule, joinEdges } from "./boundaries.ts";
import { type Pause, PlanarGraph } from "./planar_graph.ts";
import { nodeNetwork } from "./noding.ts";
import { snapToFixed, snapTogether } from "./snapping.ts";

export interface Arrangement {
  /** Each stored once, and meeting the others only at its ends. */
  readonly boundaries: Features;
  readonly topology: Topology;
  /** For each area, the ids of the shells of the polygons over it, in the order of their paths. */
  readonly covers: Lists;
  /** How often each ring, by its id, winds counter-clockwise round an area. By `evenodd` that is 1. */
  windingsOf(area: number): Map<number, number>;
  /** The same, in the order of the paths, for loops over many areas. */
  eachWinding(area: number, visit: (id: number, winding: number) => void): void;
}

export interface PlanarSettings {
  readonly pause: Pause;
  /** The distance within which vertices are joined first; none unless it is above 0. */
  readonly snap?: number;
  /** With this, so many paths at the start stay where they are, and only the rest snap to them. */
  readonly fixedPaths?: number;
  /** Paths from here on are noded with the earlier ones, but not with one another. */
  readonly firstLoosePath?: number;
  /** Whether the paths bend gently, with many vertices. A search that suits those is then used. */
  readonly isCurved?: boolean;
  /** What is inside a ring that overlaps itself. Files mean `evenodd`, and offset curves `nonzero`. */
  readonly fillRule?: FillRule;
}

/** Gives the paths a shared vertex wherever two of their segments meet. */
export async function nodeGraph(
  graph: PlanarGraph,
  { pause, snap = 0, fixedPaths, firstLoosePath, isCurved }: PlanarSettings,
): Promise<PlanarGraph> {
  await pause();
  if (snap > 0 && fixedPaths === undefined) await snapTogether(graph, snap, pause);
  else if (snap > 0) await snapToFixed(graph, fixedPaths!, snap, pause);
  await nodeNetwork(graph, pause, firstLoosePath, isCurved);
  return graph;
}

/** `rings` are parts of the shapes, each shell before its holes. Those numbers are their ids. */
export function arrange(
  shapes: Shapes,
  rings: readonly number[],
  settings: PlanarSettings,
): Promise<Arrangement> {
  const isShell = (path: number): boolean => shapes.kinds[rings[path]] === PART.shell;
  return arrangeGraph(
    PlanarGraph.of(shapes, rings),
    { isShell, idOf: (path) => rings[path] },
    settings,
  );
}

/** The graph's paths are rings, each shell before its holes. It is used up. */
export async function arrangeGraph(
  graph: PlanarGraph,
  { isShell, idOf }: { isShell(path: number): boolean; idOf(path: number): number },
  settings: PlanarSettings,
): Promise<Arrangement> {
  const { pause, fillRule = "evenodd" } = settings;
  const shellOf = new Int32Array(listCount(graph.paths));
  shellOf.forEach((_, i) => shellOf[i] = isShell(i) ? i : shellOf[i - 1]);
  const joined = joinEdges(await nodeGraph(graph, settings), fillRule);
  const boundaries = joined.features;
  await pause();
  const topology = buildTopology(boundaries);
  await pause();
  const { starts, ends, items, windings } = ringsAround(topology, joined, fillRule);
  release(joined.pathsOf.starts, joined.pathsOf.items, joined.passes);
  await pause();
  const covers = new ListsBuilder(items.length);
  for (let area = 1; area < starts.length; area++) {
    for (let at = starts[area]; at < ends[area]; at++) {
      const ring = items[at];
      const isInHole = at + 1 < ends[area] && shellOf[items[at + 1]] === ring;
      if (shellOf[ring] === ring && !isInHole) covers.items.push(idOf(ring));
    }
    covers.endList();
  }
  const eachWinding: Arrangement["eachWinding"] = (area, visit) => {
    for (let at = starts[area + 1]; at < ends[area + 1]; at++) visit(idOf(items[at]), windings[at]);
  };
  const windingsOf = (area: number): Map<number, number> => {
    const found = new Map<number, number>();
    eachWinding(area, (id, winding) => found.set(id, winding));
    return found;
  };
  return { boundaries, topology, covers: covers.finish(), windingsOf, eachWinding };
}

/** The id of the area on one side of a boundary; 0 for the outside. */
export function areaOnSide({ areaOfIsle }: Topology, side: number): number {
  return side < 0 ? areaOfIsle[-side - 1] : side;
}

/**
 * For each area id, the rings around it, rising. The outside is in none, and crossing a boundary
 * winds in or out of each ring along it. No point is tested, so slivers come out right.
 */
function ringsAround(
  topology: Topology,
  { pathsOf: ringsOf, passes }: Boundaries,
  fillRule: FillRule,
) {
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
  const [items, windings] = [0, 1].map(() =>
    new NumberList<Int32Array>(Int32Array, 2 * count, true)
  );
  const queue = new Int32Array(count);
  starts[0] = 0;
  for (let taken = 0, queued = 1; taken < queued; taken++) {
    const area = queue[taken];
    for (let at = borders.starts[area]; at < borders.starts[area + 1]; at++) {
      const boundary = borders.items[at];
      const next = areaOnSide(topology, left[boundary]) + areaOnSide(topology, right[boundary]) -
        area;
      if (starts[next] >= 0) continue;
      starts[next] = items.length;
      const turn = next === areaOnSide(topology, left[boundary]) ? 1 : -1;
      let i = starts[area], j = ringsOf.starts[boundary];
      while (i < ends[area] || j < ringsOf.starts[boundary + 1]) {
        const held = i < ends[area] ? items.values[i] : Infinity;
        const crossed = j < ringsOf.starts[boundary + 1] ? ringsOf.items[j] : Infinity;
        const sum = (held <= crossed ? windings.values[i++] : 0) +
          (crossed <= held ? turn * passes[j++] : 0);
        const winding = fillRule === "evenodd" ? sum & 1 : sum;
        if (winding === 0) continue;
        items.push(Math.min(held, crossed));
        windings.push(winding);
      }
      ends[next] = items.length;
      queue[queued++] = next;
    }
  }
  release(borders.starts, borders.items, queue);
  return { starts, ends, items: items.view(), windings: windings.view() };
}

// Areas and isles from boundaries, numbered as GRASS numbers them. Nothing is snapped or split.
// An id is an index plus 1, so that it can carry a sign and 0 can mean none.
import {
  groupIntoLists,
  listAt,
  listCount,
  type Lists,
  ListsBuilder,
  NumberList,
  release,
} from "../base/lists.ts";
import { BOX_LENGTH, boxSearch, ringBoxes } from "./boxes.ts";
import { FEATURE, type Features } from "./features.ts";
import { buildNodes, NO_ANGLE, type Nodes } from "./nodes.ts";
import { Ring } from "./ring.ts";
import { LONG_RING, type RingLocator, ringLocator } from "./ring_locator.ts";

export interface Areas {
  /** For each area, the signed ids of the boundaries of its outer ring, clockwise. */
  readonly outlines: Lists;
  /** For each area, the ids of the isles in it. */
  readonly islesOf: Lists;
  /** For each area, the id of its centroid, whose categories it has. With none, it is a hole. */
  readonly centroidOf: Int32Array;
  /** For each isle, the signed ids of its boundaries, counter-clockwise. */
  readonly isles: Lists;
  /** For each isle, the id of the area around it. */
  readonly areaOfIsle: Int32Array;
}

export interface Topology extends Areas {
  readonly nodes: Nodes;
  /** For each boundary, `+area` or `-isle` on that side. */
  readonly left: Int32Array;
  readonly right: Int32Array;
  /** For each centroid, its area; negative if that area already had one. */
  readonly areaOfCentroid: Int32Array;
}

export function buildTopology(features: Features): Topology {
  const { types, starts, x, y } = features;
  const nodes = buildNodes(features);
  const { outlines, isles, left, right, sizes } = traceRings(features, nodes);
  const [areaBoxes, isleBoxes] = [ringBoxes(features, outlines), ringBoxes(features, isles)];
  const search = boxSearch(areaBoxes);
  const areasAt = (vertex: number): number[] =>
    search(x[vertex], y[vertex], x[vertex], y[vertex]).sort((a, b) => sizes[a] - sizes[b] || a - b);
  const ringOf = ringCache(features, outlines);

  const areaOfIsle = new Int32Array(listCount(isles)).map((_, isle) => {
    const vertex = starts[Math.abs(isles.items[isles.starts[isle]]) - 1];
    const area = areasAt(vertex).find((area) =>
      holdsBox(areaBoxes, area, isleBoxes, isle) &&
      ringOf(area).locate(x[vertex], y[vertex]) === "inside"
    );
    return (area ?? -1) + 1;
  });
  const islesOf = groupIntoLists(
    listCount(outlines),
    (add) => areaOfIsle.forEach((area, isle) => area && add(area - 1, isle + 1)),
  );

  const centroidOf = new Int32Array(listCount(outlines));
  const areaOfCentroid = new Int32Array(types.length);
  const isleRing = new Ring(features);
  for (let i = 0; i < types.length; i++) {
    if (types[i] !== FEATURE.centroid) continue;
    const [east, north] = [x[starts[i]], y[starts[i]]];
    const area = areasAt(starts[i]).find((area) => ringOf(area).locate(east, north) !== "outside");
    if (area === undefined) continue;
    const isInIsle = listAt(islesOf, area).some(
      (isle) =>
        holdsPoint(isleBoxes, isle - 1, east, north) &&
        isleRing.load(isles, isle - 1).locate(east, north) !== "outside",
    );
    if (isInIsle) continue;
    areaOfCentroid[i] = centroidOf[area] ? -(area + 1) : area + 1;
    centroidOf[area] ||= i + 1;
  }
  release(areaBoxes, isleBoxes, sizes);
  return { outlines, islesOf, centroidOf, isles, areaOfIsle, nodes, left, right, areaOfCentroid };
}

/** It must not be used again. */
export function releaseTopology({ nodes, outlines, islesOf, isles, ...rest }: Topology): void {
  const { ends, ...ofNodes } = nodes;
  for (const part of [ends, ofNodes, outlines, islesOf, isles, rest]) {
    release(...Object.values(part));
  }
}

function holdsPoint(boxes: Float64Array, index: number, x: number, y: number): boolean {
  const at = BOX_LENGTH * index;
  return boxes[at] <= x && boxes[at + 1] <= y && boxes[at + 3] >= x && boxes[at + 4] >= y;
}

function holdsBox(outer: Float64Array, i: number, inner: Float64Array, j: number): boolean {
  const a = BOX_LENGTH * i, b = BOX_LENGTH * j;
  return outer[a] <= inner[b] && outer[a + 1] <= inner[b + 1] &&
    outer[a + 3] >= inner[b + 3] && outer[a + 4] >= inner[b + 4];
}

/** Keeps and indexes long rings, since every point in their boxes asks for them. */
function ringCache(features: Features, rings: Lists): (index: number) => { locate: RingLocator } {
  const kept = new Map<number, { locate: RingLocator }>();
  let spare = new Ring(features);
  return (index) => {
    const ring = kept.get(index) ?? spare.load(rings, index);
    if (ring === spare && spare.length >= LONG_RING) {
      kept.set(index, { locate: ringLocator(spare.x, spare.y, 0, spare.length - 1) });
      spare = new Ring(features);
    }
    return ring;
  };
}

function traceRings(
  features: Features,
  nodes: Nodes,
): Pick<Topology, "outlines" | "isles" | "left" | "right"> & { sizes: Float64Array } {
  const { types } = features;
  const successors = findSuccessors(features, nodes);
  const [left, right] = [new Int32Array(types.length), new Int32Array(types.length)];
  const [outlines, isles] = [new ListsBuilder(), new ListsBuilder()];
  const sizes = new NumberList<Float64Array>(Float64Array);
  const ring = new Ring(features);
  const lastWalk = new Int32Array(types.length);
  const path: number[] = [];

  /** Gathers the ring that begins with `first`, unless it meets a dead end or a boundary twice. */
  const walk = (first: number): boolean => {
    path.length = 0;
    for (let id = first; id !== 0 && lastWalk[Math.abs(id) - 1] !== first;) {
      lastWalk[Math.abs(id) - 1] = first;
      path.push(id);
      id = successors[directionIndex(id)];
      if (id === first) return true;
    }
    return false;
  };
  const trace = (first: number): void => {
    const size = walk(first) ? ring.follow(path).signedArea() : 0;
    if (!(size > 0 || size < 0)) return;
    const rings = size > 0 ? outlines : isles;
    const side = Math.sign(size) * (rings.count + 1);
    for (const id of path) {
      rings.items.push(id);
      (id > 0 ? right : left)[Math.abs(id) - 1] = side;
    }
    rings.endList();
    if (size > 0) sizes.push(size);
  };
  for (let i = 0; i < types.length; i++) {
    if (types[i] !== FEATURE.boundary) continue;
    if (left[i] === 0) trace(-(i + 1));
    if (right[i] === 0) trace(i + 1);
  }
  release(successors, lastWalk);
  return { outlines: outlines.finish(), isles: isles.finish(), left, right, sizes: sizes.view() };
}

function directionIndex(signedId: number): number {
  return signedId > 0 ? 2 * signedId - 2 : -2 * signedId - 1;
}

/** For each boundary in each direction, the signed id that continues its ring; 0 where none can. */
function findSuccessors({ types }: Features, { ends, angles }: Nodes): Int32Array {
  const successors = new Int32Array(2 * types.length);
  const around: number[] = [];
  for (let node = 0; node < listCount(ends); node++) {
    around.length = 0;
    for (let at = ends.starts[node]; at < ends.starts[node + 1]; at++) {
      const isBoundary = types[Math.abs(ends.items[at]) - 1] === FEATURE.boundary;
      if (isBoundary && angles[at] !== NO_ANGLE) around.push(at);
    }
    for (let i = 0, count = around.length; count > 1 && i < count; i++) {
      const here = around[i], next = around[(i + 1) % count], after = around[(i + 2) % count];
      const overlaps = angles[next] === angles[here] || angles[next] === angles[after];
      if (!overlaps) successors[directionIndex(-ends.items[here])] = ends.items[next];
    }
  }
  return successors;
}

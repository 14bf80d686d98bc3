// Lines against areas. The lines never move, so there is nothing to snap.
import { BOX_LENGTH, boxSearch, featureBoxes, ringBoxes } from "../../../geometry/boxes.ts";
import { FEATURE, type Features } from "../../../geometry/features.ts";
import { nodeGraph, PlanarGraph } from "../../../geometry/planar/mod.ts";
import { locateAlong, Ring } from "../../../geometry/ring.ts";
import { LONG_RING, type RingLocator, ringLocator } from "../../../geometry/ring_locator.ts";
import { PART, partsWhere, type Shapes, ShapesBuilder } from "../../../geometry/shapes.ts";
import type { Overlay } from "./area_overlay.ts";
import { categoriesOf, isKept, type OverlayShapes } from "./overlay_output.ts";

interface Piece {
  readonly vertices: Int32Array;
  readonly ofA: readonly number[];
  readonly ofB: readonly number[];
}

export async function overlayLines(
  { inputs: [a, b], operator, output, pause }: Overlay,
): Promise<void> {
  const builder = new ShapesBuilder();
  const areas = b.map.areas(), ring = new Ring(b.map.features());
  areas.centroidOf.forEach((centroid, area) => {
    builder.category = centroid;
    builder.addArea(ring, areas, area);
  });
  const lines = a.map.features();
  const mayBeKept = operator === "and" ? nearAreas(lines, b) : () => true;
  builder.layer = 0;
  lines.types.forEach((type, i) => {
    builder.category = i + 1;
    if (type === FEATURE.line && mayBeKept(i)) builder.addLine(lines, i);
  });
  const shapes = builder.finish();
  const ringCount = shapes.layers.lastIndexOf(1) + 1;
  const graph = await nodeGraph(PlanarGraph.of(shapes, partsWhere(shapes, () => true)), {
    pause,
    firstLoosePath: ringCount,
  });
  const { x, y, paths: { starts, items }, edges: { from, after } } = graph;

  // A line that runs along a boundary is in an area beside it, one with a category if there is one.
  const centroidBeside = new Int32Array(from.length).fill(-1);
  const isOnRing = new Uint8Array(x.length);
  for (let ring = 0; ring < ringCount; ring++) {
    const centroid = categoriesOf(b, shapes.categories[ring]).length ? shapes.categories[ring] : 0;
    for (let at = starts[ring]; at + 1 < starts[ring + 1]; at++) {
      isOnRing[items[at]] = 1;
      if (centroidBeside[after[at]] <= 0) centroidBeside[after[at]] = centroid;
    }
  }
  const centroidAt = polygonFinder(shapes, ringCount);
  const pieces: Piece[] = [];
  const addPiece = (first: number, last: number, line: number): void => {
    const at = first + last - 1 >> 1, p = items[at], q = items[at + 1];
    const beside = centroidBeside[after[at]];
    const centroid = beside >= 0 ? beside : centroidAt((x[p] + x[q]) / 2, (y[p] + y[q]) / 2);
    const ofB = categoriesOf(b, centroid);
    if (!isKept(operator, true, ofB.length > 0)) return;
    pieces.push({ vertices: items.subarray(first, last + 1), ofA: categoriesOf(a, line), ofB });
  };
  for (let path = ringCount; path + 1 < starts.length; path++) {
    if (path % 64 === 0) await pause();
    const end = starts[path + 1] - 1;
    for (let first = starts[path], at = first + 1; at <= end; at++) {
      const before = centroidBeside[after[at - 1]];
      const goesOn = at < end &&
        (!isOnRing[items[at]] || (before >= 0 && before === centroidBeside[after[at]]));
      if (goesOn) continue;
      addPiece(first, at, shapes.categories[path]);
      first = at;
    }
  }
  for (const { vertices, ofA, ofB } of joinPieces(pieces, isOnRing)) {
    output.label(ofA, ofB);
    for (const vertex of vertices) output.features.addVertex(x[vertex], y[vertex]);
    output.features.endFeature(FEATURE.line);
  }
}

/** A function that tells whether the box of a feature meets that of any area. */
function nearAreas(features: Features, { map }: OverlayShapes): (index: number) => boolean {
  const search = boxSearch(ringBoxes(map.features(), map.areas().outlines));
  const boxes = featureBoxes(features);
  return (index) => {
    const [west, south, , east, north] = boxes.subarray(BOX_LENGTH * index);
    return search(west, south, east, north).length > 0;
  };
}

/** Two lines with the same categories become one where nothing else meets them. */
function* joinPieces(pieces: readonly Piece[], isOnRing: Uint8Array): Generator<Piece> {
  const endingAt = new Map<number, Piece[]>();
  for (const piece of pieces) {
    for (const end of [piece.vertices[0], piece.vertices.at(-1)!]) {
      endingAt.getOrInsert(end, []).push(piece);
    }
  }
  const taken = new Set<Piece>();
  const onwardFrom = (end: number, { ofA }: Piece): number[] => {
    const onward: number[] = [];
    while (!isOnRing[end] && endingAt.get(end)!.length === 2) {
      const next = endingAt.get(end)!.find((it) => !taken.has(it) && `${it.ofA}` === `${ofA}`);
      if (!next) break;
      taken.add(next);
      const vertices = next.vertices[0] === end ? next.vertices : next.vertices.toReversed();
      for (const vertex of vertices.subarray(1)) onward.push(end = vertex);
    }
    return onward;
  };
  for (const piece of pieces) {
    if (taken.has(piece)) continue;
    taken.add(piece);
    const before = onwardFrom(piece.vertices[0], piece).reverse();
    const after = onwardFrom(piece.vertices.at(-1)!, piece);
    yield { ...piece, vertices: Int32Array.from([...before, ...piece.vertices, ...after]) };
  }
}

/** A function that gives the `category` of the polygon around a point, or 0. */
export function polygonFinder(
  shapes: Shapes,
  ringCount: number,
  { holdsEdgesOfHoles = false } = {},
): (x: number, y: number) => number {
  const { kinds, starts, x, y, categories } = shapes;
  const search = boxSearch(featureBoxes({ starts: starts.subarray(0, ringCount + 1), x, y }));
  const locators = new Map<number, RingLocator>();
  const holds = (part: number, east: number, north: number): boolean => {
    const first = starts[part], last = starts[part + 1] - 1;
    const place = last - first < LONG_RING
      ? locateAlong(x, y, first, last, east, north)
      : locators.getOrInsertComputed(part, () => ringLocator(x, y, first, last))(east, north);
    return place === "edge" ? kinds[part] === PART.shell || !holdsEdgesOfHoles : place === "inside";
  };
  const shellOf = new Int32Array(ringCount);
  shellOf.forEach((_, part) =>
    shellOf[part] = kinds[part] === PART.shell ? part : shellOf[part - 1]
  );
  return (east, north) => {
    const around = search(east, north, east, north).filter((part) => holds(part, east, north));
    const shell = around.find((part) =>
      shellOf[part] === part && !around.some((other) => other !== part && shellOf[other] === part)
    );
    return shell === undefined ? 0 : categories[shell];
  };
}

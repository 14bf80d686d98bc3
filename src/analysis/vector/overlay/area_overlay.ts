// Areas against areas.
import { listAt, listCount, NumberList } from "../../../base/lists.ts";
import { copyPath, FEATURE, labelsOf, releaseFeatures } from "../../../geometry/features.ts";
import { innerPoints } from "../../../geometry/inner_point.ts";
import { areaOnSide, arrangeGraph, type Pause, PlanarGraph } from "../../../geometry/planar/mod.ts";
import { Ring, ringsOfArea } from "../../../geometry/ring.ts";
import { releaseTopology } from "../../../geometry/topology.ts";
import { categoriesIn } from "../feature_choice.ts";
import { isKept, type Operator, type OverlayOutput, type OverlayShapes } from "./overlay_output.ts";

export interface Overlay {
  readonly inputs: readonly [a: OverlayShapes, b: OverlayShapes];
  readonly operator: Operator;
  /** The distance over which B moves to meet A; not at all unless it is above 0. */
  readonly snap: number;
  readonly output: Pick<OverlayOutput, "features" | "label">;
  readonly pause: Pause;
}

export async function overlayAreas(
  { inputs, operator, snap, output, pause }: Overlay,
): Promise<void> {
  const labels = inputs.map(({ map }) => labelsOf(map.features()));
  const { graph, centroids, ringsOfA } = graphOfAreas(inputs);
  for (const { map } of inputs) map.unload?.();
  const { boundaries, topology, covers } = await arrangeGraph(
    graph,
    { isShell: (ring) => centroids[ring] !== HOLE, idOf: (ring) => ring },
    { pause, snap, fixedPaths: ringsOfA },
  );
  const pointIn = innerPoints(boundaries, topology);
  const isWritten = new Uint8Array(listCount(covers) + 1);
  for (let area = 0; area < listCount(covers); area++) {
    if (area % 1024 === 0) await pause();
    const found: number[][] = [[], []];
    for (const ring of listAt(covers, area)) {
      const side = ring < ringsOfA ? 0 : 1, id = centroids[ring];
      if (id) found[side].push(...categoriesIn(labels[side], id - 1, inputs[side].layer));
    }
    const point = isKept(operator, found[0].length > 0, found[1].length > 0) && pointIn(area);
    if (!point) continue;
    isWritten[area + 1] = 1;
    output.label(found[0], found[1]);
    output.features.addVertex(point[0], point[1]);
    output.features.endFeature(FEATURE.centroid);
  }
  const { left, right } = topology;
  const isNeeded = Uint8Array.from(
    left,
    (side, i) => isWritten[areaOnSide(topology, side)] | isWritten[areaOnSide(topology, right[i])],
  );
  releaseTopology(topology);
  await pause();
  isNeeded.forEach((is, i) => is && copyPath(output.features, boundaries, i, FEATURE.boundary));
  releaseFeatures(boundaries);
}

const HOLE = -1;

/** A path for each ring of each area, with the id of the area's centroid, or `HOLE`. */
function graphOfAreas(inputs: Overlay["inputs"]) {
  const total = (part: "x" | "types"): number =>
    inputs.reduce((sum, { map }) => sum + map.features()[part].length, 0);
  // A boundary is in two rings, and shares its ends.
  const graph = new PlanarGraph(2 * total("x"), total("x") - total("types"));
  const centroids = new NumberList<Int32Array>(Int32Array);
  const [ringsOfA] = inputs.map(({ map }) => {
    const areas = map.areas(), ring = new Ring(map.features());
    areas.centroidOf.forEach((centroid, area) =>
      ringsOfArea(areas, area).forEach((ids, index) => {
        graph.addPath(ring.follow(ids), 0, ring.length);
        centroids.push(index === 0 ? centroid : HOLE);
      })
    );
    return centroids.length;
  });
  return { graph, centroids: centroids.view(), ringsOfA };
}

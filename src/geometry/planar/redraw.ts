// A map whose lines and areas have been torn or folded by a projection, made whole again.
import { listCount } from "../../base/lists.ts";
import { isLinear } from "../densify.ts";
import {
  categoriesAt,
  copyPath,
  FEATURE,
  featureAt,
  type Features,
  FeaturesBuilder,
  type FeatureType,
} from "../features.ts";
import { innerPoints } from "../inner_point.ts";
import { Ring, ringsOfArea } from "../ring.ts";
import { PART, ShapesBuilder } from "../shapes.ts";
import type { Topology } from "../topology.ts";
import { type Vertex, verticesOf } from "../world_strip.ts";
import { arrange, type PlanarSettings } from "./arrangement.ts";

export interface Redrawing extends Pick<PlanarSettings, "pause" | "snap"> {
  readonly line: (vertices: Vertex[]) => Vertex[][];
  /** An outline was clockwise before the move, and a hole was not. */
  readonly ring: (vertices: Vertex[], isOutline: boolean) => Vertex[][];
}

/** `before` is the topology that the features had before they were moved. Boundaries of areas lose their categories. */
export async function redraw(
  features: Features,
  before: Topology,
  how: Redrawing,
): Promise<Features> {
  const output = new FeaturesBuilder(features.z !== undefined);
  features.types.forEach((type, i) => {
    const isOfArea = before.left[i] !== 0 || before.right[i] !== 0 || before.areaOfCentroid[i] > 0;
    if (isOfArea) return;
    const feature = featureAt(features, i), { x, y, z, categories } = feature;
    if (!isLinear(type)) return output.add(feature);
    for (const stretch of how.line(Array.from(x, (east, at) => [east, y[at], z?.[at] ?? 0]))) {
      for (const vertex of stretch) output.addVertex(...vertex);
      for (const category of categories) output.addCategory(...category);
      output.endFeature(type as FeatureType);
    }
  });

  const shapes = ringsOf(features, before, how);
  const { boundaries, topology, covers } = await arrange(shapes, [...shapes.kinds.keys()], how);
  boundaries.types.forEach((_, i) => copyPath(output, boundaries, i, FEATURE.boundary));
  const pointIn = innerPoints(boundaries, topology), ring = new Ring(boundaries);
  for (let area = 0; area < listCount(covers); area++) {
    const isCovered = covers.starts[area] < covers.starts[area + 1];
    const centroid = isCovered ? shapes.categories[covers.items[covers.starts[area]]] - 1 : -1;
    if (centroid < 0) continue;
    const at = features.starts[centroid], own = [features.x[at], features.y[at]] as const;
    const holdsOwn = ringsOfArea(topology, area).every((ids, index) =>
      ring.follow(ids).locate(...own) === (index === 0 ? "inside" : "outside")
    );
    const point = holdsOwn ? own : pointIn(area);
    if (!point) continue;
    for (const category of categoriesAt(features, centroid)) output.addCategory(...category);
    output.addVertex(...point, features.z?.[at]);
    output.endFeature(FEATURE.centroid);
  }
  return output.finish();
}

/** Each has the id of its area's centroid as its category. */
function ringsOf(features: Features, before: Topology, how: Redrawing) {
  const shapes = new ShapesBuilder(), ring = new Ring(features);
  if (features.z) shapes.useHeights();
  before.centroidOf.forEach((centroid, area) => {
    shapes.category = centroid;
    const [shells, ...holes] = ringsOfArea(before, area).map((ids, index) =>
      how.ring(verticesOf(ring.follow(ids), features.z), index === 0).filter((it) => it.length > 2)
    );
    for (const shell of shells) {
      [shell, ...holes.flat()].forEach((vertices, index) => {
        for (const vertex of vertices) shapes.addVertex(...vertex);
        shapes.endPart(index === 0 ? PART.shell : PART.hole);
      });
    }
  });
  return shapes.finish();
}

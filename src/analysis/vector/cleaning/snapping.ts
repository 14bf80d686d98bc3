import Flatbush from "npm:flatbush@4.7.0";
import { FEATURE, type Features, type FeatureType } from "../../../geometry/features.ts";
import { type PlanarGraph, Repairs, snapTogether } from "../../../geometry/planar/mod.ts";
import { builderLike, copyCategories, copyFeature, isLinear } from "../feature_copy.ts";
import { GraphPaths } from "./graph_paths.ts";
import { indexesWhere, type Step } from "./step.ts";

export async function snap(features: Features, step: Step): Promise<Features> {
  const { threshold, errors } = step, { types } = features;
  if (!(threshold > 0)) return features;
  const kinds = new Set(step.types);
  kinds.delete(FEATURE.face);
  // A centroid that is snapped onto a boundary may come to belong to the area on its other side.
  if (kinds.has(FEATURE.boundary) && types.includes(FEATURE.boundary)) {
    kinds.delete(FEATURE.centroid);
  }
  const paths = new GraphPaths(features, indexesWhere(features, (type) => kinds.has(type)));
  await snapTogether(paths.graph, threshold, step.pause);
  leadThroughPoints(paths.graph, threshold);

  const { x, y } = paths.graph, isSame = paths.sameness(), output = builderLike(features);
  let moved = 0, collapsed = 0;
  paths.each((feature, vertices) => {
    if (!vertices || isSame(feature, vertices)) return copyFeature(output, features, feature);
    if (errors) copyFeature(errors, features, feature);
    if (isLinear(types[feature]) && vertices.length < 2) return collapsed++;
    moved++;
    const z = paths.heights(feature, vertices, 2 * threshold);
    vertices.forEach((vertex, at) => output.addVertex(x[vertex], y[vertex], z?.[at]));
    copyCategories(output, features, feature);
    output.endFeature(types[feature] as FeatureType);
  });
  step.note("Snapped", moved, "feature");
  step.note(
    "Removed",
    collapsed,
    "feature that shrank to a point",
    "features that shrank to points",
  );
  return output.finish();
}

/** The planar core leads edges only through the ends of other edges. */
function leadThroughPoints(graph: PlanarGraph, distance: number): void {
  const { x, y, paths: { starts, items }, edges: { from, to } } = graph;
  const lone = new Set<number>();
  for (let path = 0; path + 1 < starts.length; path++) {
    if (starts[path + 1] - starts[path] === 1) lone.add(items[starts[path]]);
  }
  for (let edge = 0; edge < from.length && lone.size > 0; edge++) {
    lone.delete(from[edge]);
    lone.delete(to[edge]);
  }
  if (lone.size === 0 || from.length === 0) return;
  const points = [...lone], index = new Flatbush(points.length), repairs = new Repairs();
  for (const point of points) index.add(x[point], y[point]);
  index.finish();
  from.forEach((a, edge) => {
    const b = to[edge];
    const near = index.search(
      Math.min(x[a], x[b]) - distance,
      Math.min(y[a], y[b]) - distance,
      Math.max(x[a], x[b]) + distance,
      Math.max(y[a], y[b]) + distance,
    );
    for (const i of near) {
      if (graph.distanceBeside(edge, points[i]) <= distance) repairs.detour(edge, points[i]);
    }
  });
  graph.repair(repairs);
}

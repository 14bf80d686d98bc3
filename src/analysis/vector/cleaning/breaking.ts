// Cutting lines and boundaries where they meet.
import { FEATURE, type Features, type FeatureType } from "../../../geometry/features.ts";
import { nodeGraph, type PlanarGraph } from "../../../geometry/planar/mod.ts";
import { builderLike, copyCategories, copyFeature } from "../feature_copy.ts";
import { GraphPaths } from "./graph_paths.ts";
import { indexesWhere, isChosenPath, type Step } from "./step.ts";

/** Wherever they cross, touch or part, and where one turns back on itself. */
export async function breakAtIntersections(features: Features, step: Step): Promise<Features> {
  const paths = chosenPaths(features, step);
  await nodeGraph(paths.graph, step);
  return cut(features, paths, findCuts(paths.graph, true), step);
}

/** Only at the vertices that they share, which needs no search for crossings. */
export function breakAtSharedVertices(features: Features, step: Step): Features {
  const paths = chosenPaths(features, step);
  return cut(features, paths, findCuts(paths.graph, false), step);
}

function chosenPaths(features: Features, step: Step): GraphPaths {
  return new GraphPaths(features, indexesWhere(features, (type) => isChosenPath(step, type)));
}

/** For each vertex, whether the paths that pass it are cut. Those that run together stay whole. */
function findCuts(graph: PlanarGraph, atTurns: boolean): Uint8Array {
  const { x, paths: { starts, items }, edges: { from, to } } = graph;
  const degrees = new Uint32Array(x.length), isCut = new Uint8Array(x.length);
  for (let edge = 0; edge < from.length; edge++) {
    if (++degrees[from[edge]] > 2) isCut[from[edge]] = 1;
    if (++degrees[to[edge]] > 2) isCut[to[edge]] = 1;
  }
  for (let path = 0; path + 1 < starts.length; path++) {
    const first = starts[path], last = starts[path + 1] - 1;
    if (last > first) isCut[items[first]] = isCut[items[last]] = 1;
    for (let at = first + 1; atTurns && at < last; at++) {
      if (items[at - 1] === items[at + 1]) isCut[items[at]] = 1;
    }
  }
  return isCut;
}

function cut(features: Features, paths: GraphPaths, isCut: Uint8Array, step: Step): Features {
  const { x, y } = paths.graph, isSame = paths.sameness();
  const output = builderLike(features), isReported = new Uint8Array(x.length);
  let broken = 0;
  paths.each((feature, vertices) => {
    if (!vertices || vertices.length < 2) return copyFeature(output, features, feature);
    const last = vertices.length - 1;
    const hasCut = vertices.some((vertex, at) => at > 0 && at < last && isCut[vertex] === 1);
    if (!hasCut && isSame(feature, vertices)) return copyFeature(output, features, feature);
    broken += +hasCut;
    const z = paths.heights(feature, vertices);
    vertices.forEach((vertex, at) => {
      output.addVertex(x[vertex], y[vertex], z?.[at]);
      if (at === 0 || (at < last && !isCut[vertex])) return;
      copyCategories(output, features, feature);
      output.endFeature(features.types[feature] as FeatureType);
      if (at === last) return;
      output.addVertex(x[vertex], y[vertex], z?.[at]);
      if (isReported[vertex]) return;
      isReported[vertex] = 1;
      step.errors?.addVertex(x[vertex], y[vertex], z?.[at]);
      step.errors?.endFeature(FEATURE.point);
    });
  });
  paths.graph.close();
  paths.graph.releasePaths();
  step.note("Broke", broken, "feature");
  return output.finish();
}

// Lines that are meant as boundaries, as in drawings that have no polygons.
import { listAt, listCount } from "../../base/lists.ts";
import { type Category, FEATURE, featureAt, type FeaturesBuilder } from "../features.ts";
import { buildNodes } from "../nodes.ts";
import type { Shapes } from "../shapes.ts";
import { joinEdges } from "./boundaries.ts";
import type { PlanarGraph } from "./planar_graph.ts";

/** Adds the noded paths as boundaries. Those that part no two areas stay lines. */
export function addLinework(
  output: FeaturesBuilder,
  graph: PlanarGraph,
  { layers, categories }: Shapes,
  parts: readonly number[],
): void {
  const { features, pathsOf } = joinEdges(graph);
  const { ends } = buildNodes(features);
  // A signed id plus `count` is an index into these.
  const count = features.types.length;
  const [successors, ringOf] = [new Int32Array(2 * count + 1), new Int32Array(2 * count + 1)];
  for (let node = 0; node < listCount(ends); node++) {
    const around = listAt(ends, node);
    around.forEach((id, i) => successors[count - id] = count + around[(i + 1) % around.length]);
  }
  for (let first = 0; first < ringOf.length; first++) {
    for (let at = first; at !== count && !ringOf[at]; at = successors[at]) ringOf[at] = first + 1;
  }
  for (let id = 1; id <= count; id++) {
    const own = new Map<string, Category>();
    for (const path of listAt(pathsOf, id - 1)) {
      const category = [layers[parts[path]], categories[parts[path]]] as const;
      own.set(`${category}`, category);
    }
    output.add({
      ...featureAt(features, id - 1),
      type: ringOf[count + id] === ringOf[count - id] ? FEATURE.line : FEATURE.boundary,
      categories: [...own.values()],
    });
  }
}

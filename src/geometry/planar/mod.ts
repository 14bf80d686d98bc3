// The one door to the planar core: paths in; noded paths, or faces with their sources, out.
export {
  areaOnSide,
  arrange,
  arrangeGraph,
  type Arrangement,
  nodeGraph,
  type PlanarSettings,
} from "./arrangement.ts";
export { type Cleaning, type CleaningReport, featuresFromShapes } from "./from_shapes.ts";
export { addJoined, mergeAreas } from "./merging.ts";
export { type Pause, PlanarGraph, Repairs } from "./planar_graph.ts";
export { redraw } from "./redraw.ts";
export { snapTogether } from "./snapping.ts";

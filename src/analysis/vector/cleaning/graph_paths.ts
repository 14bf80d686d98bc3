// Features as the paths of a planar graph, and back.
import { listAt } from "../../../base/lists.ts";
import type { Features } from "../../../geometry/features.ts";
import { PlanarGraph } from "../../../geometry/planar/mod.ts";

/** As a share of a coordinate, more than noding moves a vertex. */
const ROUNDING = 2 ** -32;

/** A vertex of the graph has one height, and features that meet there each keep their own. */
export class GraphPaths {
  readonly graph: PlanarGraph;

  /** Path `i` is feature `chosen[i]`. */
  constructor(private readonly features: Features, readonly chosen: readonly number[]) {
    const { starts, x, y } = features;
    this.graph = PlanarGraph.of({ starts, x, y }, chosen);
  }

  /** Goes through all features in order, with the present vertices of those that are in the graph. */
  each(visit: (feature: number, vertices: Int32Array | undefined) => void): void {
    const { paths } = this.graph;
    for (let feature = 0, path = 0; feature < this.features.types.length; feature++) {
      visit(feature, this.chosen[path] === feature ? listAt(paths, path++) : undefined);
    }
  }

  /** A function that tells whether a feature still runs as it did, repeated vertices apart. */
  sameness(): (feature: number, vertices: Int32Array) => boolean {
    const { starts, x, y } = this.features, { x: east, y: north } = this.graph;
    return (feature, vertices) => {
      let next = 0;
      for (let at = starts[feature]; at < starts[feature + 1]; at++) {
        if (next > 0 && x[at] === x[at - 1] && y[at] === y[at - 1]) continue;
        if (next === vertices.length) return false;
        if (x[at] !== east[vertices[next]] || y[at] !== north[vertices[next++]]) return false;
      }
      return next === vertices.length;
    };
  }

  /** In a 3D map, the heights of a feature at its new vertices, which lie within `reach` of it. */
  heights(feature: number, vertices: Int32Array, reach = 0): Float64Array | undefined {
    const { starts, x, y, z } = this.features;
    if (!z) return undefined;
    const { x: easts, y: norths } = this.graph, last = starts[feature + 1] - 1;
    let segment = starts[feature];
    return Float64Array.from(vertices, (vertex, place) => {
      if (place === 0) return z[segment];
      if (place === vertices.length - 1) return z[last];
      const east = easts[vertex], north = norths[vertex];
      const near = reach + ROUNDING * (Math.abs(east) + Math.abs(north));
      let best = { at: segment, share: 0, gap: Infinity };
      for (let at = segment; at < last; at++) {
        const dx = x[at + 1] - x[at], dy = y[at + 1] - y[at];
        if (dx === 0 && dy === 0) continue;
        const along = ((east - x[at]) * dx + (north - y[at]) * dy) / (dx * dx + dy * dy);
        const share = Math.max(0, Math.min(1, along));
        const gap = Math.hypot(x[at] + share * dx - east, y[at] + share * dy - north);
        if (gap < best.gap) best = { at, share, gap };
        else if (best.gap <= near) break;
      }
      const { at, share } = best;
      segment = share === 1 ? at + 1 : at;
      return share === 0 ? z[at] : (1 - share) * z[at] + share * z[at + 1];
    });
  }
}

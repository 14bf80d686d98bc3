// Areas as polygons that are valid by the simple-features rules.
import { listAt, listCount } from "../../base/lists.ts";
import { FEATURE, type Features, FeaturesBuilder } from "../../geometry/features.ts";
import { Ring, ringsOfArea } from "../../geometry/ring.ts";
import { type Areas, buildTopology } from "../../geometry/topology.ts";
import { clockwiseArea, simpleLoops } from "./simple_loops.ts";

/** The outline, clockwise, and then the holes. Each is a closed path of the map's vertices. */
export type Polygon = Uint32Array[];

export class AreaPolygons {
  /** Those that cannot be made valid, since their boundaries cross or are not split where they meet. */
  tangled = 0;
  readonly #ring: Ring;

  constructor(private readonly features: Features, private readonly areas: Areas) {
    this.#ring = new Ring(features);
  }

  /** One polygon for each area, except that neighbours are merged: parts may not share an edge. */
  of(chosen: readonly number[]): Polygon[] {
    const rings = [...new Set(chosen)].map((area) => ringsOfArea(this.areas, area));
    const merged = chosen.length > 1 ? this.#withoutSharedEdges(rings) : undefined;
    return (merged ?? rings).map((polygon) => this.#simple(polygon));
  }

  #simple(rings: readonly Int32Array[]): Polygon {
    const paths = rings.map((ids) => this.#ring.follow(ids).vertices.slice(0, this.#ring.length));
    const loops = paths.flatMap((path) => simpleLoops(path, this.features));
    const outlines = loops.filter((loop) => clockwiseArea(loop, this.features) > 0);
    if (outlines.length === 1) return [outlines[0], ...loops.filter((it) => it !== outlines[0])];
    this.tangled++;
    return paths;
  }

  /** Nothing if no edge is shared. */
  #withoutSharedEdges(polygons: readonly Int32Array[][]): Int32Array[][] | undefined {
    const sides = new Set(polygons.flat().flatMap((ids) => [...ids]));
    const outer = [...sides].filter((id) => !sides.has(-id));
    if (outer.length === sides.size) return undefined;
    // Each is copied in the direction that has the chosen areas on its right.
    const builder = new FeaturesBuilder();
    for (const id of outer) {
      const { x, y, length } = this.#ring.follow([id]);
      for (let i = 0; i < length; i++) builder.addVertex(x[i], y[i]);
      builder.endFeature(FEATURE.boundary);
    }
    const faces = buildTopology(builder.finish());
    return Array.from({ length: listCount(faces.outlines) }, (_, face) => face)
      .filter((face) => listAt(faces.outlines, face)[0] > 0)
      .map((face) =>
        ringsOfArea(faces, face).map((ids) =>
          ids.map((id) => Math.sign(id) * outer[Math.abs(id) - 1])
        )
      );
  }
}

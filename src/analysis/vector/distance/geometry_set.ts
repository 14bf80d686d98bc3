// The features of one map that distances are measured from or to.
import { FEATURE, type Features } from "../../../geometry/features.ts";
import type { PathGeometry } from "../../../geometry/proximity/nearest_points.ts";
import type { Metric } from "../../../geometry/proximity/metric.ts";
import { Path } from "../../../geometry/proximity/path.ts";
import { Ring, ringsOfArea } from "../../../geometry/ring.ts";
import type { VectorMap } from "../../../store/vector/vector_map.ts";
import { categoriesIn, type ChosenType, typeCodes } from "../feature_choice.ts";

export interface MetricSpace {
  readonly metric: Metric;
  /** Heights count only if both maps have them. */
  readonly is3d: boolean;
}

/** Items are numbered from 0: first the features in their order, and then the areas. */
export class GeometrySet {
  readonly features: Features;
  /** The indexes of the chosen features. */
  readonly primitives: Uint32Array;
  /** The indexes of the chosen areas. One with no centroid is a hole, and is left out. */
  readonly areas: Uint32Array;
  readonly count: number;
  #spare?: Ring;

  constructor(
    readonly map: VectorMap,
    readonly layer: number,
    types: readonly ChosenType[],
    readonly space: MetricSpace,
  ) {
    const features = this.features = map.features();
    const codes = typeCodes(types);
    this.primitives = indexesWhere(features.types, (type) => codes.has(type));
    const hasAreas = types.includes("area") && features.types.includes(FEATURE.centroid);
    this.areas = indexesWhere(hasAreas ? map.areas().centroidOf : [], (centroid) => centroid > 0);
    this.count = this.primitives.length + this.areas.length;
  }

  geometry(item: number): PathGeometry {
    const { features: { starts, x, y, z }, primitives, space } = this;
    if (item < primitives.length) {
      const from = starts[primitives[item]], to = starts[primitives[item] + 1];
      const heights = space.is3d ? z!.subarray(from, to) : undefined;
      const vertices = { x: x.subarray(from, to), y: y.subarray(from, to), z: heights };
      return { path: new Path(vertices, space.metric) };
    }
    const area = this.areas[item - primitives.length];
    const [path, ...holes] = ringsOfArea(this.map.areas(), area).map((ids) => this.#ring(ids));
    return { path, holes };
  }

  /** The item's first or last category in the layer. */
  category(item: number, which: "first" | "last"): number | undefined {
    const { features, primitives, layer } = this;
    const feature = item < primitives.length
      ? primitives[item]
      : this.map.areas().centroidOf[this.areas[item - primitives.length]] - 1;
    return categoriesIn(features, feature, layer).at(which === "first" ? 0 : -1);
  }

  #ring(ids: Int32Array): Path {
    const { x, y, vertices, length } = (this.#spare ??= new Ring(this.features)).follow(ids);
    const z = this.space.is3d
      ? Float64Array.from(vertices.subarray(0, length), (at) => this.features.z![at])
      : undefined;
    return new Path({ x: x.slice(0, length), y: y.slice(0, length), z }, this.space.metric);
  }
}

function indexesWhere(values: ArrayLike<number>, test: (value: number) => boolean): Uint32Array {
  const indexes = new Uint32Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (test(values[i])) indexes[count++] = i;
  return indexes.subarray(0, count);
}

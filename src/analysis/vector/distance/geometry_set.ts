// The features of one map that distances are measured from or to.
import { listAt, type Lists } from "../../../base/lists.ts";
import { FEATURE, type Features, type FeatureTypeName } from "../../../geometry/features.ts";
import type { PathGeometry } from "../../../geometry/proximity/nearest_points.ts";
import type { Metric } from "../../../geometry/proximity/metric.ts";
import { Path } from "../../../geometry/proximity/path.ts";
import { Ring } from "../../../geometry/ring.ts";
import { ALL_LAYERS, type VectorMap } from "../../../store/vector/vector_map.ts";

export type SearchedType = FeatureTypeName | "area";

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
    types: readonly SearchedType[],
    readonly space: MetricSpace,
  ) {
    const features = this.features = map.features();
    const codes: number[] = types.flatMap((type) => type === "area" ? [] : [FEATURE[type]]);
    this.primitives = indexesWhere(features.types, (type) => codes.includes(type));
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
    const { outlines, isles, islesOf } = this.map.areas();
    return {
      path: this.#ring(outlines, area),
      holes: Array.from(listAt(islesOf, area), (isle) => this.#ring(isles, isle - 1)),
    };
  }

  /** The item's first or last category in the layer. */
  category(item: number, which: "first" | "last"): number | undefined {
    const { features: { categoryStarts, layers, categories }, primitives, layer } = this;
    const feature = item < primitives.length
      ? primitives[item]
      : this.map.areas().centroidOf[this.areas[item - primitives.length]] - 1;
    let found;
    for (let at = categoryStarts[feature]; at < categoryStarts[feature + 1]; at++) {
      if (layers[at] !== layer && layer !== ALL_LAYERS) continue;
      found = categories[at];
      if (which === "first") break;
    }
    return found;
  }

  #ring(rings: Lists, index: number): Path {
    const { x, y, vertices, length } = (this.#spare ??= new Ring(this.features)).load(rings, index);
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

import type { ChosenType } from "../../analysis/vector/feature_choice.ts";
import { listAt, NumberList } from "../../base/lists.ts";
import { FEATURE, firstCategory } from "../../geometry/features.ts";
import type { Work } from "../../parallel/work.ts";
import { ALL_LAYERS, type VectorMap } from "../../store/vector/vector_map.ts";

/** Features as VTK's cells. Figure `i` has the points from `starts[i]` up to `starts[i + 1]`. */
export interface PolyData {
  /** x, y and z of each point. */
  readonly points: Float64Array;
  readonly starts: Uint32Array;
  /** -1 for a figure that has none in the layer. */
  readonly categories: Int32Array;
  /** For each of VTK's lists, where the figures of each type start, and where the last end. */
  readonly groups: readonly { readonly keyword: string; readonly borders: readonly number[] }[];
}

export interface PolyDataChoice {
  readonly types: readonly ChosenType[];
  readonly layer: number;
  readonly offset: readonly [x: number, y: number];
  readonly scale: number;
}

const GROUPS: Readonly<Record<string, readonly ChosenType[]>> = {
  VERTICES: ["point", "kernel", "centroid"],
  LINES: ["line", "boundary"],
  POLYGONS: ["area", "face"],
};

export async function polyDataOf(
  map: VectorMap,
  { types, layer, offset, scale }: PolyDataChoice,
  work: Work,
): Promise<PolyData> {
  const features = map.features();
  const points = new NumberList<Float64Array>(Float64Array);
  const starts = new NumberList<Uint32Array>(Uint32Array);
  const categories = new NumberList<Int32Array>(Int32Array);
  starts.push(0);

  /** Adds the points of a feature, backwards if its id is negative, without the first `skip`. */
  const addPoints = (signedId: number, skip = 0): void => {
    const id = Math.abs(signedId), from = features.starts[id - 1], to = features.starts[id];
    for (let step = skip; step < to - from; step++) {
      const i = signedId > 0 ? from + step : to - 1 - step;
      points.push(features.x[i] - offset[0]);
      points.push(features.y[i] - offset[1]);
      points.push((features.z?.[i] ?? 0) * scale);
    }
  };
  const endFigure = (labelId: number): void => {
    starts.push(points.length / 3);
    const isLabelled = labelId > 0 && layer !== ALL_LAYERS;
    categories.push((isLabelled ? firstCategory(features, labelId - 1, layer) : undefined) ?? -1);
  };
  const addAreas = (): void => {
    const { outlines, centroidOf } = map.areas();
    centroidOf.forEach((centroid, area) => {
      listAt(outlines, area).forEach((boundary, index) => addPoints(boundary, index ? 1 : 0));
      endFigure(centroid);
    });
  };
  const addFeatures = (type: number): void =>
    features.types.forEach((found, index) => {
      if (found !== type) return;
      addPoints(index + 1);
      endFigure(index + 1);
    });

  const groups = [];
  for (const [keyword, members] of Object.entries(GROUPS)) {
    const borders = [categories.length];
    await work.each(members.filter((type) => types.includes(type)), (type) => {
      if (type === "area") addAreas();
      else addFeatures(FEATURE[type]);
      borders.push(categories.length);
    });
    groups.push({ keyword, borders });
  }
  return {
    points: points.view(),
    starts: starts.view(),
    categories: categories.view(),
    groups,
  };
}

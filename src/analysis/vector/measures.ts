// Sizes and places of features, by category.
import { listAt } from "../../base/lists.ts";
import {
  categoriesAt,
  FEATURE,
  featureName,
  type Features,
  isPointLike,
} from "../../geometry/features.ts";
import { Ring } from "../../geometry/ring.ts";
import type { Areas } from "../../geometry/topology.ts";
import { type Ellipsoid, geodesicDistance } from "../../grid/ellipsoid.ts";
import { ringSize } from "../rasterize/rings.ts";

/** Stands for the features that have no category in the layer. */
export const NO_CATEGORY = -1;

export const AREA_MEASURES = ["area", "perimeter", "compact", "fd", "bbox"] as const;
export type AreaMeasure = typeof AREA_MEASURES[number];
export type FeatureMeasure = "cat" | "count" | "length" | "coor" | "start" | "end";

export interface Survey {
  readonly features: Features;
  readonly layer: number;
  readonly types: readonly string[];
  /** In lat/long. */
  readonly ellipsoid?: Ellipsoid;
  /** Metres in a unit of the map, and in a unit of the result. */
  readonly mapUnit: number;
  readonly unit: number;
}

/** Null where a category has several features and so no one place. */
export type Measures = Map<number, number[] | null>;

export function measureFeatures(survey: Survey, measure: FeatureMeasure): Measures {
  const { features: { types, starts, x, y, z } } = survey;
  const measures: Measures = new Map();
  types.forEach((type, i) => {
    if (!survey.types.includes(featureName(type))) return;
    const isPlace = measure === "coor" || measure === "start" || measure === "end";
    if (isPlace && isPointLike(type) !== (measure === "coor")) return;
    const at = measure === "end" ? starts[i + 1] - 1 : starts[i];
    const amount = measure === "length" ? lengthOf(survey, i) / survey.unit : 1;
    for (const category of categoriesOf(survey, i)) {
      measures.set(
        category,
        isPlace
          ? measures.has(category) ? null : [x[at], y[at], z?.[at] ?? 0]
          : measure === "cat"
          ? []
          : [(measures.get(category)?.[0] ?? 0) + amount],
      );
    }
  });
  return measures;
}

export function measureAreas(survey: Survey, areas: Areas, measure: AreaMeasure): Measures {
  const { features, ellipsoid, mapUnit, unit } = survey;
  const totals = new Map<number, { size: number; perimeter: number; box: number[] }>();
  const totalOf = (category: number) =>
    totals.get(category) ??
      totals.set(category, {
        size: 0,
        perimeter: 0,
        box: [-Infinity, Infinity, -Infinity, Infinity],
      })
        .get(category)!;
  const ring = new Ring(features);
  areas.centroidOf.forEach((centroid, area) => {
    if (features.types[centroid - 1] !== FEATURE.centroid) return;
    const isles = Array.from(listAt(areas.islesOf, area), (isle) => listAt(areas.isles, isle - 1));
    const outline = listAt(areas.outlines, area);
    let size = ringSize(ring.follow(outline), ellipsoid), perimeter = 0;
    for (const isle of isles) size -= ringSize(ring.follow(isle), ellipsoid);
    for (const ids of [outline, ...isles]) {
      for (const id of ids) perimeter += lengthOf(survey, Math.abs(id) - 1);
    }
    for (const category of categoriesOf(survey, centroid - 1)) {
      const total = totalOf(category);
      total.size += ellipsoid ? size : size * mapUnit ** 2;
      total.perimeter += perimeter;
      if (measure === "bbox") widen(total.box, ring.follow(outline));
    }
  });
  return new Map(
    totals.entries().map(([category, { size, perimeter, box }]) => [
      category,
      measure === "bbox" ? box : [
        {
          area: size / unit ** 2,
          perimeter: perimeter / unit,
          compact: perimeter / (2 * Math.sqrt(Math.PI * size)),
          fd: 2 * Math.log(perimeter) / Math.log(size),
        }[measure],
      ],
    ]),
  );
}

function categoriesOf({ features, layer }: Survey, feature: number): number[] {
  const own = categoriesAt(features, feature).filter(([it]) => it === layer);
  return own.length ? own.map(([, category]) => category) : [NO_CATEGORY];
}

/** In metres, with the climb of a 3D line. */
function lengthOf(
  { features: { starts, x, y, z }, ellipsoid, mapUnit }: Survey,
  feature: number,
): number {
  let length = 0;
  for (let at = starts[feature] + 1; at < starts[feature + 1]; at++) {
    const level = ellipsoid
      ? geodesicDistance(ellipsoid, [x[at - 1], y[at - 1]], [x[at], y[at]])
      : Math.sqrt((x[at] - x[at - 1]) ** 2 + (y[at] - y[at - 1]) ** 2) * mapUnit;
    length += z ? Math.hypot(level, z[at] - z[at - 1]) : level;
  }
  return length;
}

/** The box is north, south, east, west. */
function widen(box: number[], { x, y, length }: Ring): void {
  for (let i = 0; i < length; i++) {
    box[0] = Math.max(box[0], y[i]);
    box[1] = Math.min(box[1], y[i]);
    box[2] = Math.max(box[2], x[i]);
    box[3] = Math.min(box[3], x[i]);
  }
}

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
import { ringSize } from "../convert/rasterize/rings.ts";

/** Stands for the features that have no category in the layer. */
export const NO_CATEGORY = -1;

/** Stands for the azimuth of a line that ends where it starts. */
export const NO_AZIMUTH = -1;

export const AREA_MEASURES = ["area", "perimeter", "compact", "fd", "bbox"] as const;
export type AreaMeasure = typeof AREA_MEASURES[number];
export const COURSE_MEASURES = ["slope", "sinuous", "azimuth"] as const;
export type CourseMeasure = typeof COURSE_MEASURES[number];
export type FeatureMeasure = "cat" | "count" | "length" | "coor" | "start" | "end";

export interface MeasuredMap {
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

export function measureFeatures(survey: MeasuredMap, measure: FeatureMeasure): Measures {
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

/**
 * How lines run from start to end; azimuths are in radians. As in GRASS, a category with several
 * lines has the sum of their slopes, and otherwise the measure of the last. One with none has 0.
 */
export function measureCourses(survey: MeasuredMap, measure: CourseMeasure): Measures {
  const measures: Measures = new Map();
  survey.features.types.forEach((type, i) => {
    if (!survey.types.includes(featureName(type))) return;
    const value = isPointLike(type) ? undefined : courseOf(survey, i, measure);
    for (const category of categoriesOf(survey, i)) {
      const before = measures.get(category)?.[0] ?? 0;
      measures.set(category, [measure === "slope" ? before + (value ?? 0) : value ?? before]);
    }
  });
  return measures;
}

function courseOf(survey: MeasuredMap, feature: number, measure: CourseMeasure): number {
  const { features } = survey, { starts, x, y, z } = features;
  const first = starts[feature], last = starts[feature + 1] - 1;
  if (measure === "sinuous") return lengthOf(survey, feature) / distanceOf(survey, first, last);
  if (measure === "slope") {
    const level = lengthOf({ ...survey, features: { ...features, z: undefined } }, feature);
    return (z ? z[last] - z[first] : 0) / level;
  }
  const east = x[last] - x[first], north = y[last] - y[first];
  if (east === 0 && north === 0) return NO_AZIMUTH;
  const angle = Math.atan2(east, north);
  return angle < 0 ? angle + 2 * Math.PI : angle;
}

export function measureAreas(survey: MeasuredMap, areas: Areas, measure: AreaMeasure): Measures {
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

export function categoriesOf({ features, layer }: MeasuredMap, feature: number): number[] {
  const own = categoriesAt(features, feature).filter(([it]) => it === layer);
  return own.length ? own.map(([, category]) => category) : [NO_CATEGORY];
}

function lengthOf(survey: MeasuredMap, feature: number): number {
  const { starts } = survey.features;
  let length = 0;
  for (let at = starts[feature] + 1; at < starts[feature + 1]; at++) {
    length += distanceOf(survey, at - 1, at);
  }
  return length;
}

/** Between two vertices, in metres, with the climb in a 3D map, whose heights are in map units. */
function distanceOf(
  { features: { x, y, z }, ellipsoid, mapUnit }: MeasuredMap,
  from: number,
  to: number,
): number {
  const level = ellipsoid
    ? geodesicDistance(ellipsoid, [x[from], y[from]], [x[to], y[to]])
    : Math.sqrt((x[to] - x[from]) ** 2 + (y[to] - y[from]) ** 2) * mapUnit;
  return z ? Math.hypot(level, (z[to] - z[from]) * (ellipsoid ? 1 : mapUnit)) : level;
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

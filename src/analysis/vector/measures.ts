// Sizes and places of features, by category.
import {
  boundsOf,
  categoriesAt,
  FEATURE,
  featureName,
  type Features,
  isPointLike,
} from "../../geometry/features.ts";
import { Ring, ringsOfArea } from "../../geometry/ring.ts";
import type { Areas } from "../../geometry/topology.ts";
import { type Ellipsoid, geodesicDistance } from "../../grid/ellipsoid.ts";
import type { Bounds } from "../../grid/region.ts";
import { unionOf } from "../../grid/region_draft.ts";
import { ringSize } from "../convert/rasterize/rings.ts";
import type { FeatureChoice } from "./feature_choice.ts";

/** Stands for the features that have no category in the layer. */
export const NO_CATEGORY = -1;

/** Stands for the azimuth of a line that ends where it starts. */
export const NO_AZIMUTH = -1;

export const AREA_MEASURES = ["area", "perimeter", "compact", "fd", "bbox"] as const;
export type AreaMeasure = typeof AREA_MEASURES[number];
export const COURSE_MEASURES = ["slope", "sinuous", "azimuth"] as const;
export type CourseMeasure = typeof COURSE_MEASURES[number];
export type FeatureMeasure = "cat" | "count" | "length" | "coor" | "start" | "end";

export interface MeasuredMap extends Omit<FeatureChoice, "accepts"> {
  readonly features: Features;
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
  const totals = new Map<number, { size: number; perimeter: number; bounds?: Bounds }>();
  const ring = new Ring(features);
  areas.centroidOf.forEach((centroid, area) => {
    if (features.types[centroid - 1] !== FEATURE.centroid) return;
    const [outline, ...isles] = ringsOfArea(areas, area);
    let size = ringSize(ring.follow(outline), ellipsoid), perimeter = 0;
    for (const isle of isles) size -= ringSize(ring.follow(isle), ellipsoid);
    for (const ids of [outline, ...isles]) {
      for (const id of ids) perimeter += lengthOf(survey, Math.abs(id) - 1);
    }
    for (const category of categoriesOf(survey, centroid - 1)) {
      const total = totals.getOrInsert(category, { size: 0, perimeter: 0 });
      total.size += ellipsoid ? size : size * mapUnit ** 2;
      total.perimeter += perimeter;
      if (measure !== "bbox") continue;
      const bounds = boundsOf(ring.follow(outline), 0, ring.length);
      total.bounds = unionOf([total.bounds ?? bounds, bounds]);
    }
  });
  return new Map(
    totals.entries().map(([category, { size, perimeter, bounds }]) => [
      category,
      measure === "bbox" ? [bounds!.north, bounds!.south, bounds!.east, bounds!.west] : [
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

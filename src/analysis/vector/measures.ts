// Sizes and places of features, by category.
import { CategoryRecords } from "../../engine/category_records.ts";
import { boundsOf, FEATURE, type Features, isPointLike } from "../../geometry/features.ts";
import { Ring, ringsOfArea } from "../../geometry/ring.ts";
import type { Areas } from "../../geometry/topology.ts";
import { type Ellipsoid, geodesicDistance } from "../../grid/ellipsoid.ts";
import { ALL_LAYERS } from "../../store/vector/vector_map.ts";
import { ringSize } from "../convert/rasterize/rings.ts";
import { categoriesIn, type FeatureChoice, typeCodes } from "./feature_choice.ts";

/** Stands for the features that have no category in the layer. */
export const NO_CATEGORY = -1;

/** Stands for the azimuth of a line that ends where it starts. */
export const NO_AZIMUTH = -1;

export const AREA_MEASURES = ["area", "perimeter", "compact", "fd", "bbox"] as const;
export type AreaMeasure = typeof AREA_MEASURES[number];
export const COURSE_MEASURES = ["slope", "sinuous", "azimuth"] as const;
export type CourseMeasure = typeof COURSE_MEASURES[number];
export type FeatureMeasure = "cat" | "count" | "length" | "coor" | "start" | "end";

export interface Survey extends Omit<FeatureChoice, "accepts"> {
  /** In lat/long. */
  readonly ellipsoid?: Ellipsoid;
  /** Metres in a unit of the map, and in a unit of the result. */
  readonly mapUnit: number;
  readonly unit: number;
}

export interface MeasuredMap extends Survey {
  readonly features: Features;
}

/** Goes through them by rising category. Null where a category has several features and so no one place. */
export type Measures<Value = number> = () => Iterable<readonly [number, Value[] | null]>;

export function measureFeatures(
  survey: Survey,
  batches: Iterable<Features>,
  measure: FeatureMeasure,
): Measures {
  const isPlace = measure === "coor" || measure === "start" || measure === "end";
  const records = new CategoryRecords(isPlace ? [0, 0, 0, 0] : [0]);
  eachChosen(survey, batches, (part, i) => {
    const { types, starts, x, y, z } = part.features;
    if (isPlace && isPointLike(types[i]) !== (measure === "coor")) return;
    const vertex = measure === "end" ? starts[i + 1] - 1 : starts[i];
    const amount = measure === "length" ? lengthOf(part, i) / survey.unit : 1;
    for (const category of categoriesOf(part, i)) {
      const at = records.placeOf(category);
      records.values[at] += amount;
      if (isPlace) records.values.set([x[vertex], y[vertex], z?.[vertex] ?? 0], at + 1);
    }
  });
  return deriving(records, ([amount, ...place]) => {
    if (isPlace) return amount === 1 ? place : null;
    return measure === "cat" ? [] : [amount];
  });
}

/**
 * How lines run from start to end. As in GRASS, a category with
 * several lines has the sum of their slopes, and otherwise the measure of the last. One with none has 0.
 */
export function measureCourses(
  survey: Survey,
  batches: Iterable<Features>,
  measure: CourseMeasure,
  inRadians: boolean,
): Measures {
  const records = new CategoryRecords([0]);
  eachChosen(survey, batches, (part, i) => {
    const value = isPointLike(part.features.types[i]) ? undefined : courseOf(part, i, measure);
    for (const category of categoriesOf(part, i)) {
      const at = records.placeOf(category), before = records.values[at];
      records.values[at] = measure === "slope" ? before + (value ?? 0) : value ?? before;
    }
  });
  const scale = measure === "azimuth" && !inRadians ? 180 / Math.PI : 1;
  return deriving(records, ([value]) => [value === NO_AZIMUTH ? value : value * scale]);
}

function eachChosen(
  survey: Survey,
  batches: Iterable<Features>,
  visit: (part: MeasuredMap, feature: number) => void,
): void {
  const chosen = typeCodes(survey.types);
  for (const features of batches) {
    const part = { ...survey, features };
    features.types.forEach((type, i) => chosen.has(type) && visit(part, i));
  }
}

function deriving(
  records: CategoryRecords,
  derive: (record: number[]) => number[] | null,
): Measures {
  return () =>
    Iterator.from(records).map(([category, record]) => [category, derive(record)] as const);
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
  const { features, ellipsoid, mapUnit, unit } = survey, ring = new Ring(features);
  const records = new CategoryRecords(
    measure === "bbox" ? [-Infinity, Infinity, -Infinity, Infinity] : [0, 0],
  );
  const addSizes = (rings: Int32Array[], at: number): void => {
    let size = 0, perimeter = 0;
    rings.forEach((ids, i) => {
      size += (i ? -1 : 1) * ringSize(ring.follow(ids), ellipsoid);
      for (const id of measure === "area" ? [] : ids) {
        perimeter += lengthOf(survey, Math.abs(id) - 1);
      }
    });
    records.values[at] += ellipsoid ? size : size * mapUnit ** 2;
    records.values[at + 1] += perimeter;
  };
  const addBounds = ([outline]: Int32Array[], at: number): void => {
    const { north, south, east, west } = boundsOf(ring.follow(outline), 0, ring.length);
    [north, south, east, west].forEach((side, i) =>
      records.values[at + i] = (i % 2 ? Math.min : Math.max)(records.values[at + i], side)
    );
  };
  areas.centroidOf.forEach((centroid, area) => {
    if (features.types[centroid - 1] !== FEATURE.centroid) return;
    for (const category of categoriesOf(survey, centroid - 1)) {
      (measure === "bbox" ? addBounds : addSizes)(
        ringsOfArea(areas, area),
        records.placeOf(category),
      );
    }
  });
  return deriving(records, (record) => {
    const [size, perimeter] = record;
    if (measure === "bbox") return record;
    if (measure === "area") return [size / unit ** 2];
    if (measure === "perimeter") return [perimeter / unit];
    if (measure === "compact") return [perimeter / (2 * Math.sqrt(Math.PI * size))];
    return [2 * Math.log(perimeter) / Math.log(size)];
  });
}

export function categoriesOf({ features, layer }: MeasuredMap, feature: number): number[] {
  const own = layer === ALL_LAYERS ? [] : categoriesIn(features, feature, layer);
  return own.length ? own : [NO_CATEGORY];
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

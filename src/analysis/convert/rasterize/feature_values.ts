// Which features v.to.rast paints, and with what.
import type { Log } from "../../../base/log.ts";
import { counted } from "../../../base/numbers.ts";
import { FEATURE, type Features, firstCategory, isPointLike } from "../../../geometry/features.ts";
import type { Areas } from "../../../geometry/topology.ts";
import { contains, type Grid, isLatLong, windowOf } from "../../../grid/region.ts";
import { chosenCategory, type FeatureChoice, typeCodes } from "../../vector/feature_choice.ts";
import type { Painting } from "./painting.ts";

export interface FeatureSelection extends FeatureChoice {
  /** The value for a category, NaN if it has none; or the feature's height or direction. */
  readonly value: ((category: number) => number) | "z" | "dir";
}

export function choosePainting(
  map: { features(): Features; areas(): Areas },
  choice: FeatureSelection,
  log: Log,
): Painting {
  const geometry = map.features();
  const { layer, accepts, value } = choice;
  const wanted = typeCodes(choice.types);
  const counts = { chosen: 0, ambiguous: 0, rowless: 0, sloping: 0 };
  const valueOf = (feature: number): number => {
    const category = chosenCategory(geometry, feature, choice);
    if (category === undefined) return NaN;
    counts.chosen++;
    if (value === "dir") return isPointLike(geometry.types[feature]) ? Number.NaN : 0;
    const found = value === "z" ? levelOf(geometry, feature) : value(category);
    if (found !== found) counts[value === "z" ? "sloping" : "rowless"]++;
    if (
      value !== "z" && geometry.categoryStarts[feature + 1] - geometry.categoryStarts[feature] > 1
    ) {
      const differs = (other: number): boolean =>
        (accepts?.(other) ?? true) && !Object.is(value(other), found);
      if (firstCategory(geometry, feature, layer, differs) !== undefined) counts.ambiguous++;
    }
    return found;
  };

  let areas: Painting["areas"];
  if (
    choice.types.includes("area") && typeof value === "function" &&
    geometry.types.includes(FEATURE.boundary)
  ) {
    const { outlines, centroidOf } = map.areas();
    const values = new Float64Array(centroidOf.length).map((_, area) =>
      centroidOf[area] ? valueOf(centroidOf[area] - 1) : Number.NaN
    );
    if (counts.chosen > 0) areas = { outlines, values };
  }
  const featureValues = geometry.types.some((type) => wanted.has(type))
    ? new Float64Array(geometry.types.length).map((_, i) =>
      wanted.has(geometry.types[i]) ? valueOf(i) : Number.NaN
    )
    : undefined;

  const { chosen, ambiguous, rowless, sloping } = counts;
  const features = (count: number): string => counted(count, "feature has", "features have");
  if (chosen === 0) {
    log.warn(`No ${choice.types.join(" or ")} has a chosen category in layer ${layer}.`);
  }
  if (ambiguous) {
    log.warn(`${features(ambiguous)} several categories. The first one decided the value.`);
  }
  if (rowless) log.warn(`${features(rowless)} no row in the table, and so no cells.`);
  if (sloping) log.warn(`${features(sloping)} more than one height, and so no cells.`);
  return { geometry, areas, featureValues, byDirection: value === "dir" };
}

/** Whether anything has a value, wherever it lies. */
export function hasInk({ areas, featureValues }: Painting): boolean {
  return [areas?.values, featureValues].some((values) => values?.some((it) => it === it));
}

/** The height of a point or a contour; NaN if it varies. */
export function levelOf({ starts, z }: Features, feature: number): number {
  const heights = z!.subarray(starts[feature], starts[feature + 1]);
  return heights.every((height) => height === heights[0]) ? heights[0] : Number.NaN;
}

/** Painted points that lie exactly on the south or east edge belong to no cell. */
export function warnOfFarEdges({ geometry, featureValues }: Painting, part: Grid, log: Log): void {
  const grid = windowOf(part).whole;
  const { types, starts, x, y } = geometry;
  const wraps = isLatLong(grid) && grid.east - grid.west >= 360;
  let count = 0;
  featureValues?.forEach((value, i) => {
    if (value !== value || !isPointLike(types[i])) return;
    const east = x[starts[i]], north = y[starts[i]];
    const isOnEdge = north === grid.south || (east === grid.east && !wraps);
    if (isOnEdge && contains(grid, east, north)) count++;
  });
  if (count === 0) return;
  const pointsLie = counted(count, "point lies", "points lie");
  log.warn(`${pointsLie} on the south or east edge, in no cell. To include all: g.region grow=1`);
}

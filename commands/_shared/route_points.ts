// The points that r.cost, r.walk, r.path and r.drain start and stop at.
import { cellAt } from "../../src/analysis/raster/point_query.ts";
import type { LabelledCell } from "../../src/analysis/terrain/cost/starts.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted, formatGeneral } from "../../src/base/numbers.ts";
import { pointsOfFeatures, pointsOfList } from "../../src/formats/points/query_points.ts";
import { RADIANS_PER_DEGREE } from "../../src/grid/ellipsoid.ts";
import { type Grid, isLatLong } from "../../src/grid/region.ts";
import type { Context } from "../../src/interface/context.ts";
import { standard } from "../../src/interface/standard_options.ts";

export const coordinateList = { tuple: ["east", "north"], multiple: true } as const;
export const pointMap = { ...standard.vectorInput, required: false } as const;

/**
 * The cells of the points that are in the region. Coordinates come first, and those in the region are
 * labelled 1, 2, 3... A vector's point is labelled with its category.
 */
export async function cellsOfPoints(
  { store, log, region }: Context,
  role: "start" | "stop",
  coordinates: readonly string[] = [],
  vectors: readonly string[] = [],
): Promise<LabelledCell[]> {
  let points = pointsOfList(coordinates, isLatLong(region));
  for (const name of vectors) {
    const { openVector } = await import("../../src/store/vector/vector_map.ts");
    points = points.concat(pointsOfFeatures(openVector(store, name).features(), log));
  }
  if (points.length === 0) {
    throw new SwardError(`${role}_points= has no points: "${vectors.join(",")}".`);
  }
  const outside = points.filter((point) => cellAt(region, point) < 0);
  if (outside.length > 0) {
    const which = outside.length === 1
      ? `The ${role} point ${outside[0].typed.join(",")} is`
      : `${counted(outside.length, `${role} point`)}, such as ${outside[0].typed.join(",")}, are`;
    if (outside.length === points.length) {
      throw new SwardError(
        `${which} outside the region, which runs from ${region.west},${region.south} to ` +
          `${region.east},${region.north}.`,
      );
    }
    log.warn(`${which} outside the region, and left out.`);
  }
  return points.filter((point) => cellAt(region, point) >= 0)
    .map((point, index) => ({ cell: cellAt(region, point), label: point.cat ?? index + 1 }));
}

/** For a command that measures a lat/long grid in degrees, as GRASS's does. */
export function warnOfDegrees({ log, region }: Context): void {
  if (!isLatLong(region)) return;
  log.warn(
    "A degree counts as equally long in all directions, though at the region's " +
      `middle one of longitude is ${formatGeneral(narrowing(region), 2)} of one of latitude. ` +
      "For true distances, use a projected CRS.",
  );
}

function narrowing({ north, south }: Grid): number {
  return Math.cos((north + south) / 2 * RADIANS_PER_DEGREE);
}

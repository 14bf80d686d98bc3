// Moves a map's features to another CRS.
import { SwardError } from "../../base/errors.ts";
import { counted, formatGeneral } from "../../base/numbers.ts";
import { projectionCodes } from "../../crs/describe.ts";
import { imageBounds, reversed } from "../../crs/extents.ts";
import { mendWorldEdges } from "../../crs/world_edges.ts";
import { Route } from "../../crs/route.ts";
import type { Gdal } from "../../gdal/gdal.ts";
import { densify } from "../../geometry/densify.ts";
import type { Features } from "../../geometry/features.ts";
import { geodesicDistance } from "../../grid/ellipsoid.ts";
import { type Bounds, type Grid, isLatLong } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import type { IoContext } from "../../store/io_context.ts";
import { type Crs, ellipsoidOfCrs, metresPerUnit } from "../../store/project/crs.ts";

export const DEFAULT_MAX_SEGMENT_LENGTH = 10_000;
const VERTICES_BETWEEN_PAUSES = 1 << 16;
/** The ends of a longer segment might not tell which way round the world it goes. */
const QUARTER_TURN = { degrees: 90, metres: 10_020_000 };

export interface Reprojection {
  /** Neither is XY. */
  readonly from: Crs;
  readonly to: Crs;
  /** In metres. Longer segments get more vertices, so that they can bend; none do if it is 0. */
  readonly longestSegment: number;
  /** If not given, they are moved when both CRSs say what they are measured from. */
  readonly movesHeights?: boolean;
  /** Whether longitudes may pass 180 degrees, so that a map across that meridian stays whole. */
  readonly unwrapped?: boolean;
}

/** The remarks are for the map's history. */
export async function reprojectFeatures(
  gdal: Gdal,
  features: Features,
  job: Reprojection,
  { log, work }: Pick<IoContext, "log" | "work">,
): Promise<{ features: Features; remarks: string[] }> {
  const { from, to, longestSegment } = job;
  let route = new Route(gdal, from, to, { heights: features.z ? "kept" : "none" });
  const movesHeights = features.z !== undefined && (job.movesHeights ?? route.changesHeights);
  if (movesHeights) route = new Route(gdal, from, to, { heights: "moved" });
  const move = (source: Features) => moved(source, route, movesHeights, work);

  const longest = route.from.isGeographic
    ? QUARTER_TURN.degrees
    : QUARTER_TURN.metres / metresPerUnit(from);
  let source = densify(features, (at) => Math.abs(features.x[at] - features.x[at - 1]) / longest);
  let result = await move(source);
  if (longestSegment > 0) {
    const metresTo = segmentLengths(result, to, route.to.isGeographic);
    const dense = densify(source, (at) => metresTo(at) / longestSegment);
    if (dense !== source) result = await move(source = dense);
  }
  if (job.unwrapped && route.to.isGeographic) {
    const { x } = result,
      meridian = route.from.isGeographic ? undefined : route.from.centralMeridian;
    x.forEach((east, i) => x[i] += 360 * Math.round(((meridian ?? source.x[i]) - east) / 360));
  } else result = await mendWorldEdges(gdal, route, source, result, { log, work });
  return { features: result, remarks: route.report(log) };
}

/** The box in the source's CRS around a region of the target's. */
export function regionInCrs(gdal: Gdal, region: Grid, { from, to }: Reprojection): Bounds {
  const codes = projectionCodes(from);
  const bounds = imageBounds(region, codes, reversed(new Route(gdal, from, to)));
  if (!bounds) throw new SwardError("The region has no place in the file's CRS. Use extent=input.");
  // A file has the two sides of 180 degrees at its two ends.
  return isLatLong(codes) && bounds.east > 180 ? { ...bounds, west: -180 } : bounds;
}

async function moved(
  source: Features,
  route: Route,
  movesHeights: boolean,
  work: Work,
): Promise<Features> {
  const [x, y] = [source.x.slice(), source.y.slice()];
  const heights = movesHeights ? source.z?.slice() : undefined;
  let failures = 0;
  for (let at = 0; at < x.length; at += VERTICES_BETWEEN_PAUSES) {
    const end = at + VERTICES_BETWEEN_PAUSES;
    failures += route.move(x.subarray(at, end), y.subarray(at, end), heights?.subarray(at, end));
    await work.checkpoint(at, x.length);
  }
  if (failures === 0) return { ...source, x, y, z: heights ?? source.z };
  const first = x.findIndex(Number.isNaN);
  const [east, north] = [source.x[first], source.y[first]].map((it) => formatGeneral(it, 10));
  throw new SwardError(
    `${counted(failures, "vertex has", "vertices have")} no place in the project's CRS, such as ` +
      `${east}, ${north}. Check the source's CRS, or take only a part of it.`,
  );
}

function segmentLengths({ x, y }: Features, crs: Crs, isDegrees: boolean): (end: number) => number {
  const [ellipsoid, unit] = [ellipsoidOfCrs(crs), metresPerUnit(crs)];
  return isDegrees
    ? (at) => geodesicDistance(ellipsoid, [x[at - 1], y[at - 1]], [x[at], y[at]])
    : (at) => unit * Math.hypot(x[at] - x[at - 1], y[at] - y[at - 1]);
}

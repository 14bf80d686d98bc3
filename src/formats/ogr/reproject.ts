// Moves a map's features to another CRS.
import { SwardError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { counted, formatGeneral, parseNumber } from "../../base/numbers.ts";
import { projectionCodes } from "../../crs/describe.ts";
import { definitionOf, isGeographic } from "../../crs/project_crs.ts";
import { Transformer } from "../../crs/transform.ts";
import type { Gdal } from "../../gdal/gdal.ts";
import { FEATURE, type Features } from "../../geometry/features.ts";
import { geodesicDistance } from "../../grid/ellipsoid.ts";
import type { Bounds } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import { type Crs, ellipsoidOfCrs, metresPerUnit } from "../../store/project/crs.ts";

export const DEFAULT_MAX_SEGMENT_LENGTH = 10_000;
const VERTICES_BETWEEN_PAUSES = 1 << 16;

export interface Reprojection {
  /** Neither is XY. */
  readonly from: Crs;
  readonly to: Crs;
  /** In metres. Longer segments get more vertices, so that they can bend; none do if it is 0. */
  readonly longestSegment: number;
  readonly movesHeights?: boolean;
  /** Whether longitudes may pass 180 degrees, so that a map across that meridian stays whole. */
  readonly unwrapped?: boolean;
}

export async function reprojectFeatures(
  gdal: Gdal,
  features: Features,
  job: Reprojection,
  work: Work,
): Promise<Features> {
  const { from, to, longestSegment } = job;
  using transformer = new Transformer(gdal, definitionOf(gdal, from)!, definitionOf(gdal, to)!);
  const move = async (source: Features): Promise<Features> => {
    const [x, y] = [source.x.slice(), source.y.slice()];
    const heights = job.movesHeights ? source.z?.slice() : undefined;
    let failures = 0;
    for (let at = 0; at < x.length; at += VERTICES_BETWEEN_PAUSES) {
      const end = at + VERTICES_BETWEEN_PAUSES;
      failures += transformer.apply(
        x.subarray(at, end),
        y.subarray(at, end),
        heights?.subarray(at, end),
      );
      await work.checkpoint(at, x.length);
    }
    if (failures) {
      const first = x.findIndex(Number.isNaN);
      const [east, north] = [source.x[first], source.y[first]].map((it) => formatGeneral(it, 10));
      const verticesHave = counted(failures, "vertex has", "vertices have");
      throw new SwardError(
        `${verticesHave} no place in the project's CRS, such as ` +
          `${east}, ${north}. Check the source's CRS, or take only a part of it.`,
      );
    }
    if (job.unwrapped && isGeographic(to)) {
      const meridian = isGeographic(from) ? undefined : centralMeridian(from);
      x.forEach((east, i) => x[i] += 360 * Math.round(((meridian ?? source.x[i]) - east) / 360));
    }
    return { ...source, x, y, z: heights ?? source.z };
  };
  const moved = await move(features);
  const pieces = longestSegment > 0 && piecesOfSegments(moved, to, longestSegment);
  return pieces ? await move(divided(features, pieces)) : moved;
}

/** The box in the source's CRS around a region of the target's. */
export function regionInCrs(gdal: Gdal, region: Bounds, { from, to }: Reprojection): Bounds {
  using back = new Transformer(gdal, definitionOf(gdal, to)!, definitionOf(gdal, from)!);
  const bounds = back.bounds(region);
  if (!bounds) throw new SwardError("The region has no place in the file's CRS. Use extent=input.");
  return bounds;
}

function centralMeridian(crs: Crs): number {
  const zone = Math.abs(projectionCodes(crs).zone);
  return zone ? 6 * zone - 183 : parseNumber(crs.info.get("lon_0") ?? "") ?? 0;
}

/** For each vertex, the pieces of the segment that ends at it; nothing if every one stays whole. */
function piecesOfSegments(
  { types, starts, x, y }: Features,
  crs: Crs,
  longest: number,
): Float64Array | undefined {
  const ellipsoid = isGeographic(crs) && ellipsoidOfCrs(crs), unit = metresPerUnit(crs);
  const pieces = new Float64Array(x.length).fill(1);
  let added = 0;
  types.forEach((type, i) => {
    if (type !== FEATURE.line && type !== FEATURE.boundary) return;
    for (let at = starts[i] + 1; at < starts[i + 1]; at++) {
      const length = ellipsoid
        ? geodesicDistance(ellipsoid, [x[at - 1], y[at - 1]], [x[at], y[at]])
        : unit * Math.hypot(x[at] - x[at - 1], y[at] - y[at - 1]);
      if (length > longest) added += (pieces[at] = Math.ceil(length / longest)) - 1;
    }
  });
  if (16 * (x.length + added) > LIMITS.wholeFileBytes) {
    throw new SwardError(`Segments of ${longest} m would make the map too large. Raise smax=.`);
  }
  return added ? pieces : undefined;
}

function divided(features: Features, pieces: Float64Array): Features {
  const ends = new Uint32Array(pieces.length + 1);
  pieces.forEach((count, at) => ends[at + 1] = ends[at] + count);
  const spread = (values: Float64Array): Float64Array => {
    const dense = new Float64Array(ends[pieces.length]);
    pieces.forEach((count, at) => {
      for (let piece = 1; piece < count; piece++) {
        dense[ends[at] + piece - 1] = values[at - 1] +
          (values[at] - values[at - 1]) * piece / count;
      }
      dense[ends[at + 1] - 1] = values[at];
    });
    return dense;
  };
  const { starts, x, y, z } = features;
  return {
    ...features,
    starts: starts.map((at) => ends[at]),
    x: spread(x),
    y: spread(y),
    z: z && spread(z),
  };
}

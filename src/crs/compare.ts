// Whether a file's coordinates mean the same as a project's. PROJ decides, by moving some points.
import { SwardError } from "../base/errors.ts";
import type { Log } from "../base/log.ts";
import type { Gdal } from "../gdal/gdal.ts";
import { RADIANS_PER_DEGREE, WGS84 } from "../grid/ellipsoid.ts";
import type { Bounds } from "../grid/region.ts";
import { type Crs, metresPerUnit } from "../store/project/crs.ts";
import { horizontalPart } from "./definitions.ts";
import { isXy, projectionCodes } from "./describe.ts";
import { mesh } from "./extents.ts";
import { distanceText } from "./operations.ts";
import { ellipsoidParameters, isGeographic } from "./project_crs.ts";
import { Route, type RouteSettings } from "./route.ts";
import type { System } from "./system.ts";

/** GDAL is slow to load, so it is asked for only if the two definitions differ. */
export type GdalSource = () => Gdal | Promise<Gdal>;

export interface Comparison {
  /** How far apart the same numbers lie in the two, at most; infinite if one is XY. */
  readonly metres: number;
  /** Whether nothing would be gained by reprojecting. */
  readonly isSame: boolean;
  /** Whether the two differ by no more than WGS 84's own vagueness, and are the same to GRASS. */
  readonly isNear: boolean;
  readonly route?: Route;
}

const SAME_METRES = 1e-3;
const NEAR_METRES = 2;

export async function compareCrss(
  gdal: GdalSource,
  one: Crs,
  other: Crs,
  heights?: RouteSettings["heights"],
): Promise<Comparison> {
  const isSame = isEvidentlySame(one, other);
  if (isSame || isXy(one) || isXy(other) || isGeographic(one) !== isGeographic(other)) {
    return { metres: isSame ? 0 : Infinity, isSame, isNear: isSame };
  }
  const route = new Route(await gdal(), one, other, { heights });
  const [x, y] = mesh(areaOfUse([route.from, route.to]), 6, 6);
  route.from.fromDegrees.apply(x, y);
  const [movedX, movedY] = [x.slice(), y.slice()];
  route.move(movedX, movedY);
  const unit = isGeographic(other) ? WGS84.radius * RADIANS_PER_DEGREE : metresPerUnit(other);
  const gaps = x.map((_, i) => {
    const east = isGeographic(other) ? (movedX[i] - x[i] + 540) % 360 - 180 : movedX[i] - x[i];
    return unit * Math.hypot(east, movedY[i] - y[i]);
  }).filter((gap) => gap === gap);
  const metres = gaps.length ? Math.max(...gaps) : Infinity;
  // Where it knows no shift, PROJ moves nothing, even from one ellipsoid to another.
  const isNear = metres < NEAR_METRES && (route.from.datum === route.to.datum ||
    haveSameEllipsoid(one, other));
  return { metres, isSame: isNear && metres < SAME_METRES, isNear, route };
}

/** As in `NAD27 / UTM zone 13N (EPSG:26713)`. */
export function crsLabel(crs: Crs): string {
  if (isXy(crs)) return "plain XY with no CRS";
  const { info, srid } = crs;
  if (srid) return `${info.get("name") ?? "a CRS"} (${srid})`;
  const { zone } = projectionCodes(crs);
  const details = [
    isGeographic(crs) ? "lat/long" : info.get("proj"),
    ...zone ? [`zone ${Math.abs(zone)}${zone < 0 ? "S" : "N"}`] : [],
    ...[info.get("datum") ?? info.get("ellps") ?? []].flat(),
  ];
  const name = info.get("name") ?? "unknown";
  return `${/^(unknown|unnamed)$/i.test(name) ? "an unnamed CRS" : name} (${details.join(", ")})`;
}

export interface CrsCheck {
  /** The file, as the user named it. */
  readonly subject: string;
  readonly file: Crs;
  readonly project: Crs;
  /** The command that would reproject it. */
  readonly importer: "r.import" | "v.import";
  readonly log: Log;
}

/** Refuses a file in another CRS, naming both and the ways out. */
export function requireSameCrs(
  { metres, isSame, isNear, route }: Comparison,
  { subject, file, project, importer, log }: CrsCheck,
): void {
  if (isSame) return void route?.report(log);
  if (isXy(file)) {
    throw new SwardError(
      `"${subject}" has no CRS, and the project is in ${crsLabel(project)}.\n` +
        "If its coordinates are in the project's CRS, add -o.",
    );
  }
  const both = `"${subject}" is in ${crsLabel(file)}, and the project is in ${crsLabel(project)}.`;
  const gap = metres > SAME_METRES && metres < 10_000 ? ` by up to ${distanceText(metres)}` : "";
  if (isNear) return log.warn(`${both}\nThey differ${gap}, and no shift is made.`);
  const way = isXy(project)
    ? `Make a project for it with: sward -c "${subject}" PATH. Or add`
    : `${gap && `They differ${gap}. `}Use ${importer} to reproject it, or add`;
  throw new SwardError(`${both}\n${way} -o to take its coordinates as they are.`);
}

/** In degrees: the smallest that a CRS states, or else a strip along the central meridian. */
function areaOfUse(systems: readonly System[]): Bounds {
  const stated = systems.flatMap(({ json }): Bounds[] => {
    const { bbox: box, usages } = horizontalPart(json);
    const { west_longitude: west, east_longitude: east, north_latitude, south_latitude } = box ??
      usages?.[0].bbox ?? {};
    if (west === undefined || east === undefined) return [];
    const [north, south] = [Math.min(89, north_latitude!), Math.max(-89, south_latitude!)];
    return [{ west, east: east < west ? east + 360 : east, north, south }];
  });
  const size = ({ west, east, north, south }: Bounds) => (east - west) * (north - south);
  const middle = systems[0].centralMeridian;
  const strip = { west: middle - 2, east: middle + 2, south: -75, north: 75 };
  return stated.sort((a, b) => size(a) - size(b))[0] ?? strip;
}

/** This tells WGS 84 from GRS 80, as GRASS does. */
function haveSameEllipsoid(one: Crs, other: Crs): boolean {
  const [ours, theirs] = [one, other].map((crs) =>
    ellipsoidParameters(crs).map((word) => Number(word.split("=")[1]))
  );
  return Math.abs(ours[0] - theirs[0]) < 1e-3 && Math.abs(ours[1] / theirs[1] - 1) < 2e-9;
}

function isEvidentlySame(one: Crs, other: Crs): boolean {
  if (isXy(one) || isXy(other)) return isXy(one) && isXy(other);
  if (one.srid && other.srid) return one.srid.toUpperCase() === other.srid.toUpperCase();
  if (one.wkt && other.wkt) return one.wkt === other.wkt;
  const entries = ({ info, units }: Crs): string => JSON.stringify([...info, ...units]);
  return entries(one) === entries(other);
}

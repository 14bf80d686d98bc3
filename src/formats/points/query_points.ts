// The ways to give r.what and r.profile their points.
import type { Coordinates } from "../../analysis/raster/point_query.ts";
import { SwardError } from "../../base/errors.ts";
import type { Log } from "../../base/log.ts";
import { counted, formatGeneral } from "../../base/numbers.ts";
import { type Features, firstCategory, isPointLike } from "../../geometry/features.ts";
import { joinAngles } from "../../grid/angles.ts";
import { parseCoordinate } from "../../grid/coordinates.ts";
import { ruleLines } from "../rules/rule_lines.ts";

export interface QueryPoint extends Coordinates {
  readonly site_name: string;
  /** Of a vector's point, in layer 1; -1 if it has none. */
  readonly cat?: number;
  /** The coordinates as they were given. */
  readonly typed: readonly [east: string, north: string];
}

/** The narrow blank is what `joinAngles` leaves inside an angle. */
const POINT_LINE = /^([\S\u202f]+)\s+([\S\u202f]+)\s*(.*)$/s;

function pointOf(east: string, north: string, name: string, latLong: boolean) {
  const easting = parseCoordinate(east, "easting", latLong);
  const northing = parseCoordinate(north, "northing", latLong);
  if (easting === undefined || northing === undefined) return undefined;
  return { easting, northing, site_name: name, typed: [east, north] } satisfies QueryPoint;
}

export function pointsOfList(coordinates: readonly string[], latLong: boolean): QueryPoint[] {
  return Array.from({ length: coordinates.length / 2 }, (_, i) => {
    const [east, north] = coordinates.slice(2 * i, 2 * i + 2);
    const point = pointOf(east, north, "", latLong);
    if (point) return point;
    throw new SwardError(`coordinates= takes pairs of east,north, not "${east},${north}".`);
  });
}

/** Lines of `EAST NORTH [NAME]`. As in GRASS, other lines are passed over with a warning. */
export function pointsOfText(content: string, latLong: boolean, log: Log): QueryPoint[] {
  const points: QueryPoint[] = [];
  const skipped: number[] = [];
  for (const { raw, number } of ruleLines(content, "-")) {
    const [, east = "", north = "", name = ""] = POINT_LINE.exec(joinAngles(raw.trimStart())) ??
      [];
    const point = pointOf(east, north, name, latLong);
    if (point) points.push(point);
    else skipped.push(number);
  }
  if (skipped.length === 0) return points;
  const fault = `Line ${skipped[0]} of standard input is not an easting, a space and a northing`;
  if (points.length === 0) throw new SwardError(`${fault}.`);
  log.warn(`${fault}. ${counted(skipped.length, "such line is", "such lines are")} left out.`);
  return points;
}

/** Lines of `EAST,NORTH`. A line that is left out would change the route, so each must be right. */
export function cornersOfText(content: string, file: string, latLong: boolean): Coordinates[] {
  const corners = Array.from(ruleLines(content, file), ({ text, fail }) => {
    const words = joinAngles(text.replace(/\s+#.*|[\s,;]+$/g, ""))
      .split(/[ \t]*[,;|][ \t]*|[ \t]+/).map((word) => word.replace(/^"(.*)"$/, "$1"));
    return words.length === 2 && pointOf(words[0], words[1], "", latLong) ||
      fail("a line has just an easting and a northing, as in 599000.5,4921000");
  });
  if (corners.length) return corners;
  throw new SwardError(`${file === "-" ? "Standard input" : `"${file}"`} holds no coordinates.`);
}

export function pointsOfFeatures(features: Features, log: Log): QueryPoint[] {
  const points: QueryPoint[] = [];
  features.types.forEach((type, index) => {
    if (!isPointLike(type)) return;
    const at = features.starts[index];
    const [easting, northing] = [features.x[at], features.y[at]];
    const cat = firstCategory(features, index, 1) ?? -1;
    const typed = [formatGeneral(easting, 15), formatGeneral(northing, 15)] as const;
    points.push({ cat, easting, northing, site_name: "", typed });
  });
  const others = features.types.length - points.length;
  if (others) log.warn(`Left out ${counted(others, "feature")} other than points and centroids.`);
  return points;
}

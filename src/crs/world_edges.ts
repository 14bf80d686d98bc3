// Features that meet the seam of a world map, or a pole. Moving their vertices alone would tear them.
import { SwardError } from "../base/errors.ts";
import type { Gdal } from "../gdal/gdal.ts";
import { densify, hasSegment } from "../geometry/densify.ts";
import { boundsOf, FEATURE, type Features } from "../geometry/features.ts";
import { redraw } from "../geometry/planar/mod.ts";
import { buildTopology } from "../geometry/topology.ts";
import { cutLine, cutRing, isAtPole } from "../geometry/world_strip.ts";
import type { IoContext } from "../store/io_context.ts";
import { mesh } from "./extents.ts";
import type { Route } from "./route.ts";
import { HAIR, type System } from "./system.ts";
import { Transformer } from "./transform.ts";

/** Between the vertices along the edge of a world map, which may be curved. */
const EDGE_STEP_DEGREES = 0.25;
/** Within this, two sides of a seam that has closed are one line. */
const SNAP_MAP_UNITS = 1e-4;
/** A map whose box spans fewer degrees of longitude is clear of the poles. */
const MAX_PLAIN_SPAN = 100;

/** `result` is `source` with each vertex moved along the route. It is given back if it is sound. */
export async function mendWorldEdges(
  gdal: Gdal,
  route: Route,
  source: Features,
  result: Features,
  { log, work }: Pick<IoContext, "log" | "work">,
): Promise<Features> {
  if (!hasSegment(source, () => true)) return result;
  const { from, to } = route, west = to.centralMeridian - 180;
  const toDegrees = new Transformer(gdal, from.flat.definition, to.degrees.definition);
  const inDegrees = (x: Float64Array, y: Float64Array): [Float64Array, Float64Array] => {
    toDegrees.apply(x, y);
    return [x.map((east) => onStrip(east, west)), y];
  };
  const [longitudes, latitudes] = inDegrees(...mesh(boundsOf(source, 0, source.x.length)));
  longitudes.sort();
  if (longitudes.at(-1)! - longitudes[0] < MAX_PLAIN_SPAN && !latitudes.some(isAtPole)) {
    return result;
  }

  const [x, y] = inDegrees(source.x.slice(), source.y.slice());
  const { hasSeam } = to;
  const isTorn = hasSeam && hasSegment(source, (at) => Math.abs(x[at] - x[at - 1]) > 180);
  // One point of the one map is a line of the other, or the two sides of the old seam now meet.
  const changesPole = (from.period !== undefined) !== (to.period !== undefined) &&
    hasSegment(source, (at) => isAtPole(y[at]) && (!hasSeam || to.period !== undefined));
  const closesSeam = (!hasSeam || from.centralMeridian !== to.centralMeridian) &&
    runsAlongBothSides(source, from, x, west);
  if (!isTorn && !changesPole && !closesSeam) return result;

  const { types, categoryStarts } = source;
  if (
    types.some((type, i) => type === FEATURE.boundary && categoryStarts[i] < categoryStarts[i + 1])
  ) {
    log.warn(
      "Areas were redrawn at the edge of the world, and their boundaries have no categories.",
    );
  }
  const [before, pause] = [buildTopology(source), () => work.checkpoint()];
  if (!hasSeam) {
    const whole = <Path>(path: Path): Path[] => [path];
    return await redraw(result, before, { line: whole, ring: whole, snap: SNAP_MAP_UNITS, pause });
  }
  const cut = await redraw({ ...result, x, y }, before, {
    line: (line) => cutLine(line, west),
    ring: (ring, isOutline) => cutRing(ring, isOutline, west),
    ...{ snap: HAIR, pause },
  });
  return fromStrip(cut, to, west);
}

/** A longitude on the edge stays on its side, and is put exactly on it. */
function onStrip(longitude: number, west: number): number {
  const near = longitude >= west - HAIR && longitude <= west + 360 + HAIR
    ? longitude
    : longitude - 360 * Math.floor((longitude - west) / 360);
  return near < west + HAIR ? west : near > west + 360 - HAIR ? west + 360 : near;
}

function runsAlongBothSides(
  source: Features,
  from: System,
  x: Float64Array,
  west: number,
): boolean {
  const seam = onStrip(from.centralMeridian + 180, west);
  const isOnSeam = (at: number) => Math.abs((x[at] - seam + 540) % 360 - 180) < 100 * HAIR;
  const sides = new Set<boolean>(), middle = from.fromDegrees.point(from.centralMeridian, 0)[0];
  return from.hasSeam && hasSegment(source, (at) => {
    if (isOnSeam(at) && isOnSeam(at - 1)) sides.add(source.x[at] > middle);
    return sides.size === 2;
  });
}

function fromStrip(features: Features, to: System, west: number): Features {
  const { x, y } = features, step = to.isGeographic ? 90 : EDGE_STEP_DEGREES;
  const dense = densify(features, (at) => {
    const [dx, dy] = [Math.abs(x[at] - x[at - 1]), Math.abs(y[at] - y[at - 1])];
    const isOnEdge = dx === 0
      ? x[at] === west || x[at] === west + 360
      : dy === 0 && isAtPole(y[at]);
    return isOnEdge ? (dx + dy) / step : 1;
  });
  if (to.isGeographic) return dense;
  // On the seam itself, PROJ would take either side.
  const east = dense.x.map((it) => Math.min(west + 360 - HAIR, Math.max(west + HAIR, it)));
  const north = dense.y.slice();
  if (to.fromDegrees.apply(east, north)) {
    throw new SwardError("An area holds a pole, which has no place in the project's CRS.");
  }
  return { ...dense, x: east, y: north };
}

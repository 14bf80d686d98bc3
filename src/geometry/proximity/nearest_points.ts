// Where two points, lines or areas come nearest to each other.
import { boundsOf } from "../features.ts";
import { PLANE } from "./metric.ts";
import type { Path, PathLocation } from "./path.ts";

/** A point or a line, or with `holes`, an area. */
export interface PathGeometry {
  readonly path: Path;
  readonly holes?: readonly Path[];
}

export interface NearestPoint {
  readonly spot: PathLocation;
  /** The path along which the spot is measured. As in GRASS, a vertex inside an area has none. */
  readonly along?: Path;
  /** The path that gives the spot a direction. */
  readonly heading?: Path;
}

export interface NearestPoints {
  readonly distance: number;
  readonly from: NearestPoint;
  readonly to: NearestPoint;
}

/** Undefined if the geometries are more than `reach` apart. */
export function nearestPoints(
  from: PathGeometry,
  to: PathGeometry,
  reach: number,
): NearestPoints | undefined {
  if (!from.holes) {
    return to.holes ? pathToArea(from.path, to, reach) : pathToPath(from.path, to.path, reach);
  }
  const found = reversed(pathToArea(to.path, from, reach));
  const isWithin = to.holes && found?.distance !== 0 &&
    to.path.locate(from.path.vertex(0)) !== "outside";
  return isWithin ? pathToArea(from.path, to, reach) : found;
}

function reversed(found: NearestPoints | undefined): NearestPoints | undefined {
  return found && { distance: found.distance, from: found.to, to: found.from };
}

/** A path that enters an area meets it at its first vertex inside, or else where it crosses. */
function pathToArea(path: Path, area: PathGeometry, reach: number): NearestPoints | undefined {
  let found: NearestPoints | undefined;
  let isPartlyOutside = false;
  const measured: Path[] = [];
  const measure = (ring: Path): void => {
    const other = pathToPath(path, ring, found?.distance ?? reach);
    if (!other || (found && other.distance >= found.distance)) return;
    found = { ...other, to: { spot: other.to.spot, heading: ring } };
  };
  for (let i = 0; i < path.x.length; i++) {
    let spot = path.vertex(i);
    const place = area.path.locate(spot);
    if (place === "edge") return { distance: 0, from: { spot, along: path }, to: { spot } };
    if (place === "outside") {
      isPartlyOutside = true;
      continue;
    }
    const hole = area.holes!.find((hole) => hole.locate(spot) === "inside");
    if (hole && !measured.includes(hole)) {
      measured.push(hole);
      measure(hole);
    }
    if (found?.distance === 0) spot = found.from.spot;
    else if (hole) continue;
    return { distance: 0, from: { spot }, to: { spot } };
  }
  if (isPartlyOutside) measure(area.path);
  return found;
}

function pathToPath(from: Path, to: Path, reach: number): NearestPoints | undefined {
  const [isFromPoint, isToPoint] = [from.x.length === 1, to.x.length === 1];
  let found = isFromPoint || !isToPoint ? verticesToPath(from, to, reach) : undefined;
  if (isFromPoint || found?.distance === 0) return found;
  const nearer = (other: NearestPoints | undefined): NearestPoints | undefined =>
    other && (found ? other.distance < found.distance : other.distance <= reach) ? other : found;
  found = nearer(reversed(verticesToPath(to, from, found?.distance ?? reach)));
  return isToPoint || found?.distance === 0 ? found : nearer(firstCrossing(from, to));
}

/** Of vertices that are equally near, the first counts. */
function verticesToPath(from: Path, to: Path, reach: number): NearestPoints | undefined {
  let found: NearestPoints | undefined, first = Infinity;
  const last = from.x.length - 1;
  from.search(from.metric, to.box, reach, (start, end) => {
    for (let i = start; i < end || (i === end && i === last); i++) {
      const vertex = from.vertex(i), spot = to.nearestTo(vertex, reach);
      if (!spot || (spot.distance === reach && i > first)) continue;
      found = onPaths(reach = spot.distance, from, vertex, to, spot);
      first = i;
    }
    return reach;
  });
  return found;
}

/** In 3D the paths may pass over each other, and then the closest pass counts. */
function firstCrossing(from: Path, to: Path): NearestPoints | undefined {
  let found: NearestPoints | undefined;
  const turn = from.metric.beside(from.box.west, to.box.west) - from.box.west;
  for (let i = 0; i + 1 < from.x.length && found?.distance !== 0; i++) {
    const { west, south, east, north } = boundsOf(from, i, i + 2);
    if (south > to.box.north || north < to.box.south) continue;
    to.search(PLANE, { west: west + turn, south, east: east + turn, north }, 0, (first, end) => {
      for (let j = first; j < end; j++) {
        const other = crossingOf(from, i, turn, to, j);
        if (other && (!found || other.distance < found.distance)) found = other;
      }
      return 0;
    });
  }
  return found;
}

/** Of segment `i` of one path, moved east by `turn`, and segment `j` of the other. */
function crossingOf(
  a: Path,
  i: number,
  turn: number,
  b: Path,
  j: number,
): NearestPoints | undefined {
  const ax = a.x[i + 1] - a.x[i], ay = a.y[i + 1] - a.y[i];
  const bx = b.x[j + 1] - b.x[j], by = b.y[j + 1] - b.y[j];
  const apartX = b.x[j] - (a.x[i] + turn), apartY = b.y[j] - a.y[i];
  const cross = ax * by - ay * bx;
  const alongA = (apartX * by - apartY * bx) / cross, alongB = (apartX * ay - apartY * ax) / cross;
  if (!(alongA >= 0 && alongA <= 1 && alongB >= 0 && alongB <= 1)) return undefined;
  const x = a.x[i] + alongA * ax, y = a.y[i] + alongA * ay;
  const heightOf = ({ z }: Path, at: number, share: number): number =>
    z ? z[at] + share * (z[at + 1] - z[at]) : 0;
  const onA = { x, y, z: heightOf(a, i, alongA), segment: i };
  const onB = { x: x + turn, y, z: heightOf(b, j, alongB), segment: j };
  return onPaths(Math.abs(onA.z - onB.z), a, onA, b, onB);
}

function onPaths(
  distance: number,
  from: Path,
  start: PathLocation,
  to: Path,
  end: PathLocation,
): NearestPoints {
  return {
    distance,
    from: { spot: start, along: from, heading: from },
    to: { spot: end, along: to, heading: to },
  };
}

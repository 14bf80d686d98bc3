// Points at equal steps along a line.
import { SwardError } from "../../base/errors.ts";
import { formatCount } from "../../base/numbers.ts";
import { type Ellipsoid, geodesicDistance } from "../../grid/ellipsoid.ts";
import type { Coordinates } from "./point_query.ts";

export interface Station extends Coordinates {
  /** From the start: in metres on an ellipsoid, and otherwise in the coordinates' units. */
  readonly distance: number;
}

const MAX_STATIONS = 1_000_000;
/** In steps. A station this near the end of its leg is the first of the next. */
const AT_THE_END = 1e-9;

/** Each leg starts a new count of steps, and its end is left out. A lone point gives one station. */
export function stationsAlong(
  corners: readonly Coordinates[],
  step: number,
  ellipsoid?: Ellipsoid,
): Station[] {
  const flatLength = (a: Coordinates, b: Coordinates): number =>
    Math.hypot(b.easting - a.easting, b.northing - a.northing);
  const length = (a: Coordinates, b: Coordinates): number =>
    ellipsoid
      ? geodesicDistance(ellipsoid, [a.easting, a.northing], [b.easting, b.northing])
      : flatLength(a, b);
  const stations: Station[] = [];
  let distance = 0;
  for (let leg = 0; leg < Math.max(1, corners.length - 1); leg++) {
    const start = corners[leg], end = corners[leg + 1] ?? start;
    const steps = flatLength(start, end) / step;
    const count = Math.max(1, Math.ceil(steps - AT_THE_END));
    if (stations.length + count > MAX_STATIONS) {
      throw new SwardError(
        `The profile would have more than ${formatCount(MAX_STATIONS)} points. ` +
          "Check the coordinates, or give a larger resolution=.",
      );
    }
    const east = (end.easting - start.easting) / steps || 0;
    const north = (end.northing - start.northing) / steps || 0;
    let at: Coordinates = start;
    for (let i = 1; i <= count; i++) {
      stations.push({ easting: at.easting, northing: at.northing, distance });
      const next = { easting: start.easting + i * east, northing: start.northing + i * north };
      distance += length(at, i < count ? next : end);
      at = next;
    }
  }
  return stations;
}

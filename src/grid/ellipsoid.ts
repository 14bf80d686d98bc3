import { ewResolution, type Grid, nsResolution, windowOf } from "./region.ts";

export interface Ellipsoid {
  /** Metres from the centre to the equator. */
  readonly radius: number;
  readonly eccentricitySquared: number;
}

export const RADIANS_PER_DEGREE = Math.PI / 180;

export function ellipsoidOf(radius: number, inverseFlattening: number): Ellipsoid {
  const flattening = inverseFlattening ? 1 / inverseFlattening : 0;
  return { radius, eccentricitySquared: flattening * (2 - flattening) };
}

export const WGS84: Ellipsoid = ellipsoidOf(6378137, 298.257223563);

/** Square metres between the equator and a latitude, for each degree of longitude. */
export function areaFromEquator(ellipsoid: Ellipsoid, latitude: number): number {
  const { radius, eccentricitySquared: e2 } = ellipsoid;
  const sine = Math.sin(latitude * RADIANS_PER_DEGREE);
  const e = Math.sqrt(e2);
  const shape = e2
    ? (1 - e2) / 2 * (sine / (1 - e2 * sine * sine) + Math.atanh(e * sine) / e)
    : sine;
  return radius * radius * RADIANS_PER_DEGREE * shape;
}

/** Square metres of a cell in this row of a lat/long grid. */
export function latLongCellArea(ellipsoid: Ellipsoid, grid: Grid, row: number): number {
  const { whole, firstRow } = windowOf(grid);
  const north = whole.north - (firstRow + row) * nsResolution(grid);
  const south = north - nsResolution(grid);
  return (areaFromEquator(ellipsoid, north) - areaFromEquator(ellipsoid, south)) *
    ewResolution(grid);
}

/**
 * Metres between two points, by Thomas's second-order series (1970), which is the
 * measure that GRASS reports.
 */
export function geodesicDistance(
  ellipsoid: Ellipsoid,
  [lon1, lat1]: readonly [number, number],
  [lon2, lat2]: readonly [number, number],
): number {
  const [theta1, theta2] = [reducedLatitude(ellipsoid, lat1), reducedLatitude(ellipsoid, lat2)];
  const [mean, half] = [(theta1 + theta2) / 2, (theta2 - theta1) / 2];
  const halfLongitude = Math.sin((lon2 - lon1) * RADIANS_PER_DEGREE / 2);
  const { sin, cos } = Math;
  return geodesicOfSines(ellipsoid, sin(mean), cos(mean), sin(half), cos(half), halfLongitude);
}

/** In radians, from a latitude in degrees. */
export function reducedLatitude({ eccentricitySquared }: Ellipsoid, latitude: number): number {
  return Math.atan(Math.sqrt(1 - eccentricitySquared) * Math.tan(latitude * RADIANS_PER_DEGREE));
}

/**
 * `geodesicDistance` from the sines and cosines of the reduced latitudes' mean and half their
 * difference, and the sine of half the difference in longitude.
 */
export function geodesicOfSines(
  { radius, eccentricitySquared }: Ellipsoid,
  sinMean: number,
  cosMean: number,
  sinHalf: number,
  cosHalf: number,
  halfLongitude: number,
): number {
  const f = 1 - Math.sqrt(1 - eccentricitySquared);
  const L = sinHalf ** 2 + (cosHalf ** 2 - sinMean ** 2) * halfLongitude ** 2;
  if (L === 0) return 0;
  if (L >= 1) return Math.PI * radius;
  const cosD = 1 - 2 * L;
  const sinD = 2 * Math.sqrt(L - L * L);
  const U = 2 * (sinMean * cosHalf) ** 2 / (1 - L);
  const V = 2 * (sinHalf * cosMean) ** 2 / L;
  const X = U + V, Y = U - V;
  const T = Math.atan2(sinD, cosD) / sinD;
  const D = 4 * T * T, E = 2 * cosD;
  const A = D * E;
  const secondOrder = X * (A + (T - (A - E) / 2) * X) - Y * (2 * D + E * Y) + D * X * Y;
  return radius * sinD * (T - f / 4 * (T * X - Y) + f * f / 64 * secondOrder);
}

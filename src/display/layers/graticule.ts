// The coordinates in which d.grid draws: the map's own, or longitude and latitude.
import { SwardError } from "../../base/errors.ts";
import { type Bounds, contains, isLatLong, PROJECTION } from "../../grid/region.ts";
import { type Crs, ellipsoidOfCrs, metresPerUnit, readCrs } from "../../store/project/crs.ts";
import type { Scene } from "./scene.ts";

export interface GridSystem {
  /** They hold the whole region. */
  readonly bounds: Bounds;
  readonly isDegrees: boolean;
  readonly isCurved: boolean;
  /** The easting and northing on the map; NaN where there is none. */
  toMap(x: number, y: number): readonly number[];
}

const NOT_FOR_PROJ = /^(name|datum|datumparams|ellps|a|b|es|f|rf|nadgrids|towgs84|init|d[xyz])$/;
const WITHIN_METRES_OF_WGS84 = /^(wgs84|nad83.*|etrs89|gda94|nzgd2k|sirgas2000)$/i;
/** The mean shift of the North American Datum of 1927 in the contiguous United States. */
const NAD27_SHIFT = "-8,160,176";
const SAMPLES = 32;

export function mapSystem({ frame: { region } }: Scene): GridSystem {
  return { bounds: region, isDegrees: isLatLong(region), isCurved: false, toMap: (x, y) => [x, y] };
}

/** Degrees on the project's own datum, or on WGS 84. */
export async function geographicSystem(scene: Scene, isWgs84: boolean): Promise<GridSystem> {
  const { region } = scene.frame;
  if (isLatLong(region) && !isWgs84) return mapSystem(scene);
  const crs = readCrs(scene.store);
  if (region.projection === PROJECTION.xy || !crs.info.has("proj")) {
    throw new SwardError("This project has no projection, so -g and -w cannot be used.");
  }
  const { radius, eccentricitySquared } = ellipsoidOfCrs(crs);
  const shape = `+a=${radius} +b=${radius * Math.sqrt(1 - eccentricitySquared)}`;
  const shift = isWgs84 ? shiftToWgs84(crs) : undefined;
  if (isLatLong(region) && !shift) return mapSystem(scene);
  const parameters = [...crs.info].filter(([key]) => !NOT_FOR_PROJ.test(key))
    .map(([key, value]) => value === "defined" ? `+${key}` : `+${key}=${value}`);
  const projected = isLatLong(region)
    ? "+proj=longlat"
    : `${parameters.join(" ")} +to_meter=${metresPerUnit(crs)}`;
  const { default: proj4 } = await import("npm:proj4@2.23.0");
  try {
    const converter = proj4(
      `+proj=longlat ${shift ? "+datum=WGS84" : shape}`,
      `${projected} ${shape}${shift ? ` +towgs84=${shift}` : ""}`,
    );
    const toMap = orNowhere((point) => converter.forward(point));
    const bounds = boundsInDegrees(region, orNowhere((point) => converter.inverse(point)), toMap);
    return { bounds, isDegrees: true, isCurved: true, toMap };
  } catch (error) {
    if (error instanceof SwardError) throw error;
    throw new SwardError(`-g and -w do not know the projection "${crs.info.get("proj")}".`);
  }
}

function shiftToWgs84({ info, wkt }: Crs): string | undefined {
  const datum = info.get("datum") ?? "";
  const shift = info.get("towgs84") ?? /TOWGS84\[([^\]]*)/.exec(wkt ?? "")?.[1] ??
    (datum === "nad27" ? NAD27_SHIFT : undefined);
  if (shift || WITHIN_METRES_OF_WGS84.test(datum)) return shift?.replaceAll(" ", "");
  throw new SwardError("The project does not say how its datum differs from WGS 84. Use -g.");
}

function orNowhere(convert: (point: number[]) => number[]): GridSystem["toMap"] {
  return (x, y) => {
    try {
      return convert([x, y]) ?? [NaN, NaN];
    } catch {
      return [NaN, NaN];
    }
  };
}

function boundsInDegrees(
  region: Bounds,
  toDegrees: GridSystem["toMap"],
  toMap: GridSystem["toMap"],
): Bounds {
  const { north, south, east, west } = region;
  const points = Array.from({ length: (SAMPLES + 1) ** 2 }, (_, i) =>
    toDegrees(
      west + (east - west) * (i % (SAMPLES + 1)) / SAMPLES,
      south + (north - south) * Math.floor(i / (SAMPLES + 1)) / SAMPLES,
    )).filter(([x, y]) => Number.isFinite(x) && Math.abs(y) <= 90);
  if (points.length === 0) throw new SwardError("The region lies outside its projection.");
  const latitudes = points.map(([, y]) => y);
  for (const pole of [-90, 90]) {
    const [x, y] = toMap(0, pole);
    if (contains(region, x, y)) latitudes.push(pole);
  }
  const spanOf = (values: number[]): number => Math.max(...values) - Math.min(...values);
  const signed = points.map(([x]) => x), eastward = signed.map((x) => (x + 360) % 360);
  // A region on the 180th meridian is narrow only when longitudes run from 0 to 360.
  const longitudes = spanOf(eastward) < 180 && spanOf(signed) > 180 ? eastward : signed;
  const [padX, padY] = [spanOf(longitudes) / SAMPLES, spanOf(latitudes) / SAMPLES];
  const isAround = spanOf(longitudes) > 300;
  return {
    north: Math.min(90, Math.max(...latitudes) + padY),
    south: Math.max(-90, Math.min(...latitudes) - padY),
    east: isAround ? 180 : Math.max(...longitudes) + padX,
    west: isAround ? -180 : Math.min(...longitudes) - padX,
  };
}

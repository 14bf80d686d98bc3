// The project's coordinate system, as the PROJ_* files of PERMANENT give it.
import { parseNumber } from "../../base/numbers.ts";
import { type Ellipsoid, ellipsoidOf, WGS84 } from "../../grid/ellipsoid.ts";
import { PROJECTION } from "../../grid/region.ts";
import type { Store } from "../store.ts";
import { ELLIPSOIDS } from "./ellipsoids.ts";
import { parseKeyFile } from "./key_file.ts";
import { PERMANENT } from "./mapset.ts";

export interface Crs {
  /** PROJ_INFO: `name`, `datum`, `ellps`, `proj` and PROJ's parameters. Empty in an XY project. */
  readonly info: ReadonlyMap<string, string>;
  /** PROJ_UNITS: `unit`, `units` and `meters`. */
  readonly units: ReadonlyMap<string, string>;
  /** Such as `EPSG:32633`. */
  readonly srid?: string;
  readonly wkt?: string;
}

/** The files of PERMANENT that may record it. */
export const CRS_FILES = ["PROJ_EPSG", "PROJ_INFO", "PROJ_UNITS", "PROJ_SRID", "PROJ_WKT"];

export function readCrs(store: Store): Crs {
  return store.whileReading(PERMANENT, () => crsOfFiles((name) => store.readText(PERMANENT, name)));
}

export function crsOfFiles(read: (name: string) => string | undefined): Crs {
  const [epsg, info, units, srid, wkt] = CRS_FILES.map((name) => read(name)?.trim() ?? "");
  const code = parseKeyFile(epsg).get("epsg");
  return {
    info: parseKeyFile(info),
    units: parseKeyFile(units),
    srid: srid || (code && `EPSG:${code}`),
    wkt: wkt || undefined,
  };
}

/** The name that GRASS prints after the projection's code. */
export function projectionName(projection: number, crs: Crs): string {
  if (projection === PROJECTION.xy) return "x,y";
  if (projection === PROJECTION.utm) return "UTM";
  if (projection === PROJECTION.latLong) return "Latitude-Longitude";
  return crs.info.get("name") ?? "Unknown projection";
}

/** Metres in one unit of a projected CRS; 1 when that is not known. */
export function metresPerUnit({ units }: Crs): number {
  return parseNumber(units.get("meters") ?? "") || 1;
}

export function ellipsoidOfCrs({ info }: Crs): Ellipsoid {
  const name = info.get("ellps")?.toLowerCase() ?? "";
  if (name !== "sphere" && Object.hasOwn(ELLIPSOIDS, name)) return ellipsoidOf(...ELLIPSOIDS[name]);
  const [radius, squared, inverse, polar] = ["a", "es", "rf", "b"]
    .map((key) => parseNumber(info.get(key) ?? ""));
  if (radius === undefined) return name === "sphere" ? ellipsoidOf(...ELLIPSOIDS.sphere) : WGS84;
  if (squared !== undefined) return { radius, eccentricitySquared: squared };
  if (polar !== undefined) return { radius, eccentricitySquared: 1 - (polar / radius) ** 2 };
  return ellipsoidOf(radius, inverse ?? 0);
}

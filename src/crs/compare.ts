// Whether a file's coordinates mean the same as a project's.
import { SwardError } from "../base/errors.ts";
import type { Log } from "../base/log.ts";
import { parseNumber } from "../base/numbers.ts";
import { type Crs, ellipsoidOfCrs, metresPerUnit } from "../store/project/crs.ts";
import { datumNamed, plainName } from "./datums.ts";
import { isXy, projectionCodes } from "./describe.ts";
import { isGeographic } from "./project_crs.ts";

/** Parameters that move coordinates, with the value that PROJ takes when one is left out. */
const PARAMETERS: Readonly<Record<string, number | undefined>> = {
  x_0: 0,
  y_0: 0,
  lon_0: 0,
  lat_0: 0,
  lat_ts: 0,
  lonc: 0,
  alpha: undefined,
  gamma: undefined,
  h: undefined,
};

/** What differs, in a few words; nothing if the two are the same for all practical ends. */
export function differenceOf(one: Crs, other: Crs): string | undefined {
  if (isXy(one) || isXy(other)) return isXy(one) === isXy(other) ? undefined : "projection";
  if (one.srid && one.srid.toUpperCase() === other.srid?.toUpperCase()) return undefined;
  const differs = (measure: (crs: Crs) => number | undefined, tolerance: number): boolean =>
    Math.abs((measure(one) ?? NaN) - (measure(other) ?? NaN)) > tolerance;
  const kind = (crs: Crs) => isGeographic(crs) ? "ll" : crs.info.get("proj")?.toLowerCase();
  if (kind(one) !== kind(other)) return "projection";
  if (differs((crs) => projectionCodes(crs).zone, 0)) return "zone";
  if (!isGeographic(one) && differs(metresPerUnit, 1e-9)) return "units";
  const shape = (crs: Crs) => ellipsoidOfCrs(withEllipsoid(crs));
  if (differs((crs) => shape(crs).radius, 1e-3)) return "ellipsoid";
  // This tells WGS 84 from GRS 80, as GRASS does, only when both are named.
  if (differs((crs) => shape(crs).eccentricitySquared, 1e-8)) return "ellipsoid";
  const names = [one, other].map((crs) => withEllipsoid(crs).info.get("ellps")?.toLowerCase());
  if (names.includes("wgs84") && names.includes("grs80")) return "datum";
  if (one.info.has("datum") !== other.info.has("datum") && !haveSameDatum(one, other)) {
    return "datum";
  }
  if ((one.info.get("pm") ?? "") !== (other.info.get("pm") ?? "")) return "prime meridian";
  if ((one.info.get("axis") ?? "enu") !== (other.info.get("axis") ?? "enu")) return "axes";
  if (kind(one) === "utm" || kind(one) === "ll") return undefined;
  for (const [key, absent] of Object.entries(PARAMETERS)) {
    const tolerance = key === "x_0" || key === "y_0" ? 1e-3 : 1e-6;
    if (differs((crs) => numberOf(crs, key) ?? absent, tolerance)) return `parameter ${key}`;
  }
  if (differs((crs) => numberOf(crs, "k") ?? numberOf(crs, "k_0") ?? 1, 1e-9)) return "scale";
  const parallels = (crs: Crs) => {
    const first = numberOf(crs, "lat_1") ?? 0;
    return [first, numberOf(crs, "lat_2") ?? first].sort((a, b) => a - b);
  };
  if ([0, 1].some((at) => differs((crs) => parallels(crs)[at], 1e-6))) return "standard parallels";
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
  readonly log?: Log;
}

/** Refuses a file in another CRS, naming both and the ways out. */
export function requireSameCrs({ subject, file, project, importer, log }: CrsCheck): void {
  const difference = differenceOf(file, project);
  if (!difference) {
    if (isXy(file) || haveSameDatum(file, project)) return;
    const [theirs, ours] = [file, project].map(datumLabel);
    if (!theirs || !ours) return;
    log?.warn(`"${subject}" has the datum ${theirs}, and the project ${ours}. No shift is made.`);
    return;
  }
  if (isXy(file)) {
    throw new SwardError(
      `"${subject}" has no CRS, and the project is in ${crsLabel(project)}.\n` +
        "If its coordinates are in the project's CRS, add -o.",
    );
  }
  const way = isXy(project)
    ? `Make a project for it with: sward -c "${subject}" PATH. Or add`
    : `They differ in ${difference}. Use ${importer} to reproject it, or add`;
  throw new SwardError(
    `"${subject}" is in ${crsLabel(file)}, and the project is in ${crsLabel(project)}.\n` +
      `${way} -o to take its coordinates as they are.`,
  );
}

function haveSameDatum(one: Crs, other: Crs): boolean {
  if (one.srid && one.srid === other.srid) return true;
  const [ours, theirs] = [one, other].map(datumKeys);
  return ours.some((key) => theirs.includes(key));
}

/** The names and codes that a CRS's datum goes by. */
function datumKeys(crs: Crs): string[] {
  const known = datumNamed(crs.info.get("datum"));
  const base = /BASEGEOGCRS\[[^]*?ID\["EPSG",(\d+)\]\],\s*CONVERSION/.exec(crs.wkt ?? "")?.[1];
  return [
    ...known ? [`EPSG:${known.epsg}`, ...known.wktNames.map(plainName)] : [],
    ...base ? [`EPSG:${base}`] : [],
    ...isGeographic(crs) && crs.srid ? [crs.srid] : [],
    ...[wktDatum(crs) ?? []].flat().map(plainName),
  ];
}

function wktDatum({ wkt = "" }: Crs): string | undefined {
  const name = /\b(?:DATUM|ENSEMBLE)\["([^"]*)"/.exec(wkt)?.[1];
  return name && !/unknown|not.specified/i.test(name) ? name : undefined;
}

function datumLabel(crs: Crs): string | undefined {
  return crs.info.get("datum") ?? wktDatum(crs);
}

function withEllipsoid(crs: Crs): Crs {
  const name = crs.info.get("ellps") ?? datumNamed(crs.info.get("datum"))?.ellipsoid;
  return name ? { ...crs, info: new Map([...crs.info, ["ellps", name]]) } : crs;
}

function numberOf({ info }: Crs, key: string): number | undefined {
  return parseNumber(info.get(key) ?? "");
}

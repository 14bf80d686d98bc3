// From any definition of a CRS to the PROJ_* files that GRASS would write for it.
import { SwardError } from "../base/errors.ts";
import { formatGeneral } from "../base/numbers.ts";
import type { Gdal } from "../gdal/gdal.ts";
import { ellipsoidOf } from "../grid/ellipsoid.ts";
import { PROJECTION } from "../grid/region.ts";
import type { Crs } from "../store/project/crs.ts";
import { ELLIPSOIDS } from "../store/project/ellipsoids.ts";
import { datumOfWktName } from "./datums.ts";
import { type CrsJson, datumOfJson, formsOf, horizontalPart, wktOf } from "./definitions.ts";

export const NO_CRS: Crs = { info: new Map(), units: new Map() };

/** Parameters that PROJ_INFO gives in another way, or that PROJ_UNITS gives. */
const REPLACED_KEYS = ["datum", "ellps", "a", "b", "es", "rf", "units", "to_meter", "type"];
/** Of the names that an ellipsoid has, the one that GRASS writes, and its capitals. */
const PREFERRED_ELLIPSOIDS = ["australian", "international", "clark80IGN", "everest", "evrst48"];
const UNIT_NAMES: Readonly<Record<string, readonly [one: string, many: string]>> = {
  "metre": ["meter", "meters"],
  "kilometre": ["Kilometer", "Kilometers"],
  "foot": ["International Foot", "International Feet"],
  "link": ["International Link", "International Links"],
  "US survey foot": ["U.S. Surveyor's Foot", "U.S. Surveyor's Feet"],
};

/** With no definition, or one that is not on the Earth, as for a site plan, that of an XY project. */
export function describeCrs(gdal: Gdal, definition: string | undefined | null): Crs {
  if (!definition?.trim()) return NO_CRS;
  const { wkt, proj, json } = formsOf(gdal, definition);
  const flat = horizontalPart(json);
  const datum = datumOfJson(json);
  if (!datum?.ellipsoid || /\+proj=geocent\b/.test(proj)) return NO_CRS;
  if (!proj) {
    throw new SwardError(`The CRS "${flat.name}" has a projection that PROJ cannot compute.`);
  }
  const parameters = parseProjString(proj);
  const isLatLong = parameters.get("proj") === "longlat";
  if (isLatLong) parameters.set("proj", "ll");
  for (const key of REPLACED_KEYS) parameters.delete(key);

  const oldName = /\bDATUM\["([^"]*)"/.exec(wktOf(gdal, definition, "WKT1"))?.[1] ?? datum.name;
  // The web's Mercator puts WGS 84's coordinates on a sphere.
  const isWebMercator = parameters.get("nadgrids") === "@null" && parameters.has("wktext");
  const known = isWebMercator ? undefined : datumOfWktName(oldName);
  const [radius, inverse] = axesOf(datum.ellipsoid);
  const shape: [string, string][] = known
    ? [["datum", known.name], ["ellps", known.ellipsoid]]
    : ellipsoidEntries(radius, isWebMercator ? 0 : inverse);
  const { id } = json.source_crs ?? json;
  return {
    info: new Map([["name", flat.name ?? "unknown"], ...shape, ...parameters]),
    units: isLatLong ? unitEntries("degree", "degrees", "1.0") : linearUnits(flat),
    srid: id && `${id.authority}:${id.code}`,
    wkt,
  };
}

/** A parameter with no value gets `defined`, as in PROJ_INFO. */
function parseProjString(text: string): Map<string, string> {
  return new Map(
    Array.from(text.matchAll(/\+(\w+)(?:=(\S*))?/g), ([, key, value]) => [key, value ?? "defined"]),
  );
}

export function isXy({ info }: Crs): boolean {
  return !info.has("proj");
}

/** The `proj` and `zone` of every region and map in this CRS. */
export function projectionCodes({ info }: Crs): { projection: number; zone: number } {
  const kind = info.get("proj")?.toLowerCase();
  if (kind === undefined) return { projection: PROJECTION.xy, zone: 0 };
  if (kind === "ll" || kind === "longlat") return { projection: PROJECTION.latLong, zone: 0 };
  if (kind !== "utm") return { projection: PROJECTION.other, zone: 0 };
  const zone = Math.abs(Number(info.get("zone") ?? 0));
  return { projection: PROJECTION.utm, zone: info.has("south") ? -zone : zone };
}

type EllipsoidJson = NonNullable<NonNullable<ReturnType<typeof datumOfJson>>["ellipsoid"]>;

function axesOf(ellipsoid: EllipsoidJson): [radius: number, inverseFlattening: number] {
  const metres = (length: EllipsoidJson["radius"]): number | undefined =>
    typeof length !== "object"
      ? length
      : length.value * (typeof length.unit === "string" ? 1 : length.unit.conversion_factor);
  const radius = metres(ellipsoid.semi_major_axis ?? ellipsoid.radius)!;
  const polar = metres(ellipsoid.semi_minor_axis) ?? radius;
  return [radius, ellipsoid.inverse_flattening ?? (polar < radius ? radius / (radius - polar) : 0)];
}

function ellipsoidEntries(radius: number, inverse: number): [string, string][] {
  const name = [...PREFERRED_ELLIPSOIDS, ...Object.keys(ELLIPSOIDS)].find((name) => {
    const [knownRadius, knownInverse] = ELLIPSOIDS[name.toLowerCase()];
    return Math.abs(knownRadius - radius) < 1e-3 && Math.abs(knownInverse - inverse) < 1e-7;
  });
  if (name) return [["ellps", name]];
  const { eccentricitySquared } = ellipsoidOf(radius, inverse);
  return [["a", formatGeneral(radius, 16)], ["es", formatGeneral(eccentricitySquared, 16)]];
}

function linearUnits({ coordinate_system: system }: CrsJson): Map<string, string> {
  const unit = system?.axis[0].unit ?? "metre";
  const metres = typeof unit === "string" ? 1 : unit.conversion_factor;
  const name = metres === 1 ? "metre" : typeof unit === "string" ? unit : unit.name;
  const plural = /foot/i.test(name) ? name.replace(/(f)oot/i, "$1eet") : `${name}s`;
  const [one, many] = Object.hasOwn(UNIT_NAMES, name) ? UNIT_NAMES[name] : [name, plural];
  // PROJJSON cuts the US foot to 15 digits.
  const exact = Math.abs(metres - 1200 / 3937) < 1e-14 ? 1200 / 3937 : metres;
  return unitEntries(one, many, formatGeneral(exact, 16));
}

function unitEntries(one: string, many: string, metres: string): Map<string, string> {
  return new Map([["unit", one], ["units", many], ["meters", metres]]);
}

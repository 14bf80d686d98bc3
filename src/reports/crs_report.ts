// What g.proj prints.
import { assignment } from "../base/assignments.ts";
import { formatFixed } from "../base/numbers.ts";
import { datumNamed } from "../crs/datums.ts";
import { projStringOf } from "../crs/definitions.ts";
import { isXy } from "../crs/describe.ts";
import {
  definitionOf,
  ellipsoidParameters,
  isGeographic,
  projectionParameters,
  shiftOf,
} from "../crs/project_crs.ts";
import type { Gdal } from "../gdal/gdal.ts";
import type { Crs } from "../store/project/crs.ts";

export const XY_LINE = "XY location (unprojected)";

const HEADING_WIDTH = 59;
const KEY_WIDTH = 11;

/** A shell takes the second word for a command, and neither `/` nor a number is one. */
const INERT_NAME = /^[\w.+-]+ (\/|\d+)( [\w.+/-]+)*$/;

/** Without `quotesAll`, a name such as `WGS 84 / UTM zone 33N` is bare, as in GRASS. */
export function shellLines(crs: Crs, quotesAll: boolean): string[] {
  if (isXy(crs)) return ["name=xy_location_unprojected"];
  const srid = crs.srid ? [["srid", crs.srid]] : [];
  return [...crs.info, ...srid, ...crs.units].map(([key, value]) => {
    if (key === "name" && !quotesAll && INERT_NAME.test(value)) return `name=${value}`;
    // The keys come from a file, and must not set the shell's own variables, such as PATH.
    return assignment(/[A-Z]{2}/.test(key) ? key.toLowerCase() : key, value);
  });
}

export function plainLines(crs: Crs): string[] {
  if (isXy(crs)) return [XY_LINE];
  const section = (name: string, entries: Iterable<readonly string[]>): string[] => [
    `-${name}`.padEnd(HEADING_WIDTH, "-"),
    ...Array.from(entries, ([key, value]) => `${key.padEnd(KEY_WIDTH)}: ${value}`),
  ];
  return [
    ...section("PROJ_INFO", crs.info),
    ...crs.srid ? section("PROJ_SRID", [["SRID", crs.srid]]) : [],
    ...section("PROJ_UNITS", crs.units),
  ];
}

export function datumLines(crs: Crs): string[] {
  if (isXy(crs)) return [XY_LINE];
  const name = crs.info.get("datum");
  const datum = datumNamed(name);
  const shift = shiftOf(crs);
  return [
    ...datum
      ? [`GRASS datum code: ${name}`, `WKT Name: ${datum.wktNames[0]}`]
      : [name ? `Invalid datum code: ${name}` : "Datum name not present"],
    ...shift
      ? ["Datum transformation parameters (PROJ.4 format):", `\t${shift.slice(1)}`]
      : ["Datum parameters not present"],
  ];
}

/** The CRS as PROJ's parameters, each with its `+`. */
export function projWords(gdal: Gdal, crs: Crs): string[] {
  if (crs.srid || crs.wkt) {
    return [...projStringOf(gdal, definitionOf(gdal, crs)!).split(/\s+/), "+type=crs"];
  }
  const isWgs84 = crs.info.get("datum") === "wgs84";
  const shift = shiftOf(crs) ??
    (isWgs84 ? `+towgs84=${[0, 0, 0].map((it) => formatFixed(it, 3))}` : undefined);
  const metres = isGeographic(crs) ? undefined : crs.units.get("meters");
  return [
    ...[...projectionParameters(crs), ...ellipsoidParameters(crs), "+no_defs"],
    ...shift ? [shift] : [],
    ...metres ? ["+type=crs ", `+to_meter=${metres}`] : ["+type=crs"],
  ];
}

/** WKT on one line. */
export function flatWkt(wkt: string): string {
  return wkt.replace(/\n\s*/g, "");
}

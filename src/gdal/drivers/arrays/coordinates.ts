// Where a variable lies, by the CF conventions. Only evenly spaced coordinates make a raster.
import { formatGeneral } from "../../../base/numbers.ts";
import { Unreadable } from "../../archives/bytes.ts";
import type { Georeference } from "../driver.ts";
import { gridMapping, NO_DATUM } from "./grid_mapping.ts";
import { type Arrays, numberAttribute, related, textAttribute, type Variable } from "./variable.ts";

export interface Placement extends Georeference {
  readonly isBottomUp?: boolean;
  readonly warnings: readonly string[];
}

/** What a variable's name, `axis`, `standard_name` or `units` may be. */
const SIGNS = {
  x: /^(x|x_?dim|r?lon|long(itude)?|easting|(grid_longitude|projection_x_.*)|degrees?_?e(ast)?)$/i,
  y: /^(y|y_?dim|r?lat|latitude|northing|(grid_latitude|projection_y_.*)|degrees?_?n(orth)?)$/i,
  degrees: /^(lon|long|longitude|lat|latitude|degrees?_?(e|east|n|north))$/i,
} as const;
const METRES: readonly (readonly [RegExp, number])[] = [
  [/^(km|kilomet(er|re)s?)$/i, 1000],
  [/^(m|met(er|re)s?)$/i, 1],
  [/^100 ?km$/i, 100_000],
];
/** In cells: how far from its place a value may be put unremarked, and how far at all. */
const [UNREMARKED_SLIP, MAX_SLIP] = [0.01, 0.25];
const WAYS_FORWARD = "Resample it first, as with gdalwarp -geoloc or cdo remapbil. To take it by " +
  "row and column: r.in.gdal -o gdal_doo=GEOREF_SOURCES=NONE";

/** Which dimensions run east and north. Those that say nothing are the last two. */
export function horizontalAxes(arrays: Arrays, variable: Variable): [x: number, y: number] {
  const [x, y] = [SIGNS.x, SIGNS.y].map((sign) =>
    variable.dimensions.findLastIndex((name, axis) => {
      const coordinate = coordinateOf(arrays, variable, axis);
      return coordinate ? shows(coordinate, sign) : sign.test(name.split("/").at(-1)!);
    })
  );
  const last = variable.shape.length - 1;
  return x >= 0 && y >= 0 && x !== y ? [x, y] : [last, last - 1];
}

export function placementOf(
  arrays: Arrays,
  variable: Variable,
  axes: readonly number[],
): Placement {
  const [x, y] = axes.map((axis) => coordinateOf(arrays, variable, axis));
  const unit = x && textAttribute(x, "units") || "";
  const metres = METRES.find(([name]) => name.test(unit))?.[1];
  const mapping = gridMapping(arrays, variable, metres ?? 1), { holder } = mapping;
  const warnings = mapping.warning ? [mapping.warning] : [];
  const stated = holder ? numberAttribute(holder, "GeoTransform") : [];
  const isDegrees = !!x && !!y && shows(x, SIGNS.degrees) && shows(y, SIGNS.degrees) && !metres;
  const curved = curvedCoordinates(arrays, variable, axes);
  if (curved && !isDegrees && !(mapping.crs && (x && y || stated.length === 6))) {
    throw new Unreadable(
      `the cells of "${variable.name}" are placed one by one, by "${curved.name}", and not on a ` +
        `grid. ${WAYS_FORWARD}`,
    );
  }
  if (stated.length === 6 && (!x || !y || stated[2] || stated[4])) {
    const [west, dxCol, dxRow, top, dyCol, dyRow] = stated;
    // GDAL writes such a netCDF file from the bottom row up.
    const isBottomUp = arrays.format === "netCDF" && !y;
    return {
      crs: mapping.crs,
      transform: [west, dxCol, dxRow, top, dyCol, dyRow],
      isBottomUp,
      warnings,
    };
  }
  if (!x || !y) {
    warnings.push("has no coordinates, so it is placed by row and column.");
    return { isBottomUp: arrays.format === "netCDF", warnings };
  }
  const isProjected = /^(PROJ|\+proj=(?!longlat|ob_tran))/.test(mapping.crs ?? "");
  // Degrees cannot be in a projection, whatever the file says.
  const crs = isDegrees && (isProjected || !mapping.crs) ? "EPSG:4326" : mapping.crs;
  if (crs !== mapping.crs) warnings.splice(0, 1, NO_DATUM);
  const height = holder && numberAttribute(holder, "perspective_point_height")[0];
  const factor = height && /^(micro)?rad/.test(unit)
    ? height * (unit.startsWith("micro") ? 1e-6 : 1)
    : crs && metres && metres > 1
    ? metres / unitOf(crs)
    : 1;
  const [across, down] = [x, y].map((coordinate, i) =>
    spacingOf(arrays, coordinate, isDegrees && i === 0, stated[i ? 5 : 1], warnings)
  );
  const [dx, dy] = [across.step * factor, Math.abs(down.step) * factor];
  const turn = isDegrees && Math.min(across.first, across.last) > 180 ? 360 : 0;
  const north = Math.max(down.first, down.last) * factor + dy / 2;
  const transform = [(across.first - turn) * factor - dx / 2, dx, 0, north, 0, -dy] as const;
  return { crs, transform, isBottomUp: down.step > 0, warnings };
}

function shows(variable: Variable, sign: RegExp): boolean {
  const stated = ["axis", "standard_name", "units"].map((key) => textAttribute(variable, key));
  return [variable.name.split("/").at(-1), ...stated].some((text) => sign.test(text ?? ""));
}

function listedCoordinates(arrays: Arrays, variable: Variable): Variable[] {
  return (textAttribute(variable, "coordinates")?.split(/\s+/) ?? [])
    .flatMap((name) => related(arrays, variable, name) ?? []);
}

/** The variable of the dimension's name, or a latitude or longitude that runs along it. */
function coordinateOf(arrays: Arrays, variable: Variable, axis: number): Variable | undefined {
  const name = variable.dimensions[axis];
  if (!name) return undefined;
  const along = [...listedCoordinates(arrays, variable), ...arrays.variables].filter((it) =>
    it.dimensions[0] === name && shows(it, SIGNS.degrees)
  );
  return [related(arrays, variable, name), ...along]
    .find((it) => it?.type && it.shape.join() === `${variable.shape[axis]}`);
}

/** A latitude or longitude that has a value for each cell. */
function curvedCoordinates(
  arrays: Arrays,
  variable: Variable,
  [x, y]: readonly number[],
): Variable | undefined {
  const plane = [variable.shape[y], variable.shape[x]].join();
  return [...listedCoordinates(arrays, variable), ...arrays.variables].find((it) =>
    it.shape.slice(-2).join() === plane && shows(it, SIGNS.degrees)
  );
}

/** Metres in the unit of a CRS. */
function unitOf(crs: string): number {
  if (/\+units=km\b/.test(crs)) return 1000;
  return Number(Array.from(crs.matchAll(/UNIT\["[^"]*", *([\d.]+)/g)).at(-1)?.[1] ?? 1);
}

function spacingOf(
  arrays: Arrays,
  coordinate: Variable,
  isLongitude: boolean,
  statedStep: number | undefined,
  warnings: string[],
): { first: number; last: number; step: number } {
  const { name, shape, type } = coordinate;
  const [scale = 1] = numberAttribute(coordinate, "scale_factor");
  const [offset = 0] = numberAttribute(coordinate, "add_offset");
  const values = Float64Array.from(coordinate.read([0], shape), (it) => it * scale + offset);
  // A float that was meant as 0.1 is taken as that.
  for (const end of type === "Float32" ? [0, values.length - 1] : []) {
    const short = Number(values[end].toPrecision(7));
    if (Math.fround(short) === values[end]) values[end] = short;
  }
  for (let i = 1; isLongitude && values.length > 2 && i < values.length; i++) {
    values[i] -= 360 * Math.round((values[i] - values[i - 1]) / 360);
  }
  const [first, last] = [values[0], values.at(-1)!];
  if (values.length === 1) {
    const bounds = related(arrays, coordinate, textAttribute(coordinate, "bounds") ?? "");
    const [low, high] = bounds?.shape.join() === "1,2" ? bounds.read([0, 0], [1, 2]) : [];
    const step = statedStep ?? high - low;
    if (step) return { first, last, step };
    throw new Unreadable(`"${name}" has one value, which gives no cell size. ${WAYS_FORWARD}`);
  }
  const step = (last - first) / (values.length - 1);
  const slip = values.reduce((max, it, i) => Math.max(max, Math.abs((it - first) / step - i)), 0);
  const amount = `up to ${formatGeneral(slip, 2)} cells from their places`;
  if (!(slip <= MAX_SLIP)) {
    const effect = Number.isFinite(slip) ? `, and a grid would put values ${amount}` : "";
    throw new Unreadable(`"${name}" is not evenly spaced${effect}. ${WAYS_FORWARD}`);
  }
  if (slip > UNREMARKED_SLIP) {
    warnings.push(`has an uneven "${name}", so values are put ${amount}.`);
  }
  return { first, last, step };
}

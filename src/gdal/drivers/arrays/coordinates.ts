// Where a variable lies, by the CF conventions.
import { Unreadable } from "../../archives/bytes.ts";
import type { Georeference } from "../driver.ts";
import { gridMapping, NO_DATUM } from "./grid_mapping.ts";
import { endsOf, spacingOf, WAYS_FORWARD } from "./spacing.ts";
import { factorOf, metresIn } from "./units.ts";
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
  rotated: /^(rlon|rlat|grid_longitude|grid_latitude)$/i,
} as const;
/** Of longitude and latitude. */
const MAX_DEGREES = [720, 91];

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
  const metres = metresIn(unit);
  const mapping = gridMapping(arrays, variable, metres ?? 1), { holder } = mapping;
  const warnings = mapping.warning ? [mapping.warning] : [];
  const stated = holder ? numberAttribute(holder, "GeoTransform") : [];
  // GDAL calls any coordinates degrees if it knows no CRS.
  const isDegrees = !metres &&
    [x, y].every((it, i) =>
      it && shows(it, SIGNS.degrees) && !shows(it, SIGNS.rotated) &&
      endsOf(it).every((end) => Math.abs(end) <= MAX_DEGREES[i])
    );
  const curved = curvedCoordinates(arrays, variable, axes);
  if (curved && !isDegrees && !(mapping.crs && (x && y || stated.length === 6))) {
    throw new Unreadable(
      `the cells of "${variable.name}" are placed one by one, by "${curved.name}", and not on a ` +
        `grid. ${WAYS_FORWARD}`,
    );
  }
  if (stated.length === 6 && (!x || !y || stated[2] || stated[4])) {
    const [west, dxCol, dxRow, top, dyCol, dyRow] = stated;
    const [first, last] = y ? endsOf(y) : [];
    // GDAL writes a netCDF file from the bottom row up, and its GeoTransform from the top.
    const isBottomUp = y ? last! > first! && dyRow < 0 : arrays.format === "netCDF";
    if (!y && isBottomUp) {
      warnings.push("has no y coordinates, so its first row is taken as the last.");
    }
    const transform = [west, dxCol, dxRow, top, dyCol, dyRow] as const;
    return { crs: mapping.crs, transform, isBottomUp, warnings };
  }
  if (!x || !y) {
    warnings.push("has no coordinates, so it is placed by row and column.");
    return { isBottomUp: arrays.format === "netCDF", warnings };
  }
  const isProjected = /^(PROJ|\+proj=(?!longlat|ob_tran))/.test(mapping.crs ?? "");
  // Degrees cannot be in a projection, whatever the file says.
  const crs = isDegrees && (isProjected || !mapping.crs) ? "EPSG:4326" : mapping.crs;
  if (crs !== mapping.crs) {
    warnings.splice(
      0,
      1,
      mapping.crs || !mapping.warning
        ? NO_DATUM
        : `${mapping.warning} Its degrees are taken to be on WGS 84.`,
    );
  }
  const height = holder && numberAttribute(holder, "perspective_point_height")[0];
  const factor = crs ? factorOf(unit, crs, height) : 1;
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

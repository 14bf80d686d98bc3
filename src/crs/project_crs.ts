// From a project's PROJ_* files to a definition that GDAL takes, and back to those files.
import { isFile, listFolder } from "../base/files.ts";
import { resolve } from "../base/paths.ts";
import { formatGeneral } from "../base/numbers.ts";
import type { Gdal } from "../gdal/gdal.ts";
import { type Region } from "../grid/region.ts";
import { type Crs, ellipsoidOfCrs, metresPerUnit } from "../store/project/crs.ts";
import { ELLIPSOIDS } from "../store/project/ellipsoids.ts";
import { formatKeyFile } from "../store/project/key_file.ts";
import { type ProjectPlan } from "../store/project/mapset.ts";
import { formatRegion } from "../store/project/region_file.ts";
import { datumNamed } from "./datums.ts";
import { formsOf } from "./definitions.ts";
import { isXy, projectionCodes } from "./describe.ts";

const SHAPE_KEYS = ["name", "datum", "datumparams", "ellps", "a", "b", "es", "f", "rf", "R"];
const SHIFT_KEYS = ["dx", "dy", "dz", "towgs84", "nadgrids"];

/** The fullest definition that the project has; none for XY. */
export function definitionOf(gdal: Gdal, crs: Crs): string | undefined {
  if (isXy(crs)) return undefined;
  const hasGrids = gridsOf(crs).length > 0 && missingGridsOf(gdal, crs).length === 0;
  if (!hasGrids && crs.srid && isKnown(gdal, crs.srid)) return crs.srid;
  if (!hasGrids && crs.wkt) return crs.wkt;
  const datum = datumNamed(crs.info.get("datum"));
  const shift = shiftOf(crs)?.replace(/=(.*\s.*)/, '="$1"') ?? "";
  const units = isGeographic(crs) ? [] : [`+to_meter=${metresPerUnit(crs)}`];
  const text = [...projectionParameters(crs), ...ellipsoidParameters(crs), ...units].join(" ");
  if (!datum?.epsg || crs.info.has("pm")) return `${text} ${shift} +type=crs`;
  // GRASS writes a shift of 0 for datums near WGS 84, for which PROJ may know a better one.
  const isBound = hasGrids || (shift.startsWith("+towgs84") && !/=[0.,]+$/.test(shift));
  if (isGeographic(crs) && !isBound) return `EPSG:${datum.epsg}`;
  const whole = formsOf(gdal, `${text} ${isBound ? shift : ""} +type=crs`).json;
  const base = formsOf(gdal, `EPSG:${datum.epsg}`).json;
  const projected = whole.source_crs ?? whole;
  const { name: method } = (projected as { conversion?: { name?: string } }).conversion ?? {};
  const name = crs.info.get("proj") === "utm" ? `${base.name} / ${method}` : crs.info.get("name");
  // With a code, GDAL would take the registry's definition, which has no shift.
  const named = isGeographic(crs)
    ? { ...base, id: undefined }
    : { ...projected, name: name ?? "unknown", base_crs: base };
  return formsOf(gdal, JSON.stringify(whole.source_crs ? { ...whole, source_crs: named } : named))
    .wkt;
}

/** The grids that PROJ_INFO names for its datum shift, and that are not installed. */
export function missingGridsOf({ gridFolders }: Gdal, crs: Crs): string[] {
  const isIn = (folder: string, grid: string): boolean =>
    // PROJ takes the old name of a grid, such as conus, for its new one.
    isFile(resolve(folder, grid)) ||
    listFolder(folder).some((file) => file.endsWith(`_${grid.replace(/\.\w+$/, "")}.tif`));
  return gridsOf(crs).filter((grid) =>
    !grid.startsWith("@") &&
    (grid.startsWith("/") ? !isFile(grid) : !gridFolders.some((folder) => isIn(folder, grid)))
  );
}

function gridsOf(crs: Crs): string[] {
  const grids = /^\+nadgrids=(.*)/.exec(shiftOf(crs) ?? "")?.[1].split(",") ?? [];
  return grids.filter((grid) => grid !== "@null");
}

export function isGeographic({ info }: Crs): boolean {
  return ["ll", "longlat", "latlong"].includes(info.get("proj")?.toLowerCase() ?? "");
}

/** PROJ's parameters for the projection alone, without ellipsoid, datum or units. */
export function projectionParameters(crs: Crs): string[] {
  const parameters = [`+proj=${isGeographic(crs) ? "longlat" : crs.info.get("proj")}`];
  for (const [key, value] of crs.info) {
    if (key === "proj" || key === "no_defs") continue;
    if (SHAPE_KEYS.includes(key) || SHIFT_KEYS.includes(key)) continue;
    if (key === "zone" && Number(value) < 0) {
      parameters.push(`+zone=${-Number(value)}`, ...crs.info.has("south") ? [] : ["+south"]);
    } else parameters.push(value === "defined" ? `+${key}` : `+${key}=${value}`);
  }
  return parameters;
}

export function ellipsoidParameters(crs: Crs): string[] {
  const name = crs.info.get("ellps") ?? datumNamed(crs.info.get("datum"))?.ellipsoid ?? "";
  const info = new Map([...crs.info, ["ellps", name]]);
  const { radius, eccentricitySquared: squared } = ellipsoidOfCrs({ ...crs, info });
  const inverse = Object.hasOwn(ELLIPSOIDS, name.toLowerCase()) && squared
    ? ELLIPSOIDS[name.toLowerCase()][1]
    : 1 / (1 - Math.sqrt(1 - squared));
  const a = formatGeneral(radius, 16);
  return [`+a=${a}`, squared ? `+rf=${formatGeneral(inverse, 16)}` : `+b=${a}`];
}

/** The datum shift that PROJ_INFO spells out, if it does. */
export function shiftOf({ info }: Crs): string | undefined {
  if (info.has("datumparams")) return `+${info.get("datumparams")}`;
  if (info.has("nadgrids")) return `+nadgrids=${info.get("nadgrids")}`;
  if (info.has("towgs84")) return `+towgs84=${info.get("towgs84")}`;
  if (info.has("dx")) return `+towgs84=${["dx", "dy", "dz"].map((key) => info.get(key) ?? 0)}`;
}

/** The files of PERMANENT that record a CRS, by name. */
export function crsFiles(crs: Crs): Record<string, string> {
  if (isXy(crs)) return {};
  return {
    PROJ_INFO: formatKeyFile(crs.info),
    PROJ_UNITS: formatKeyFile(crs.units),
    ...crs.srid && { PROJ_SRID: `${crs.srid}\n` },
    ...crs.wkt && { PROJ_WKT: `${crs.wkt}\n` },
  };
}

/** For `createProject`. The default region is the unit square if none is given. */
export function planOf(crs: Crs, region?: Region): ProjectPlan {
  const codes = projectionCodes(crs);
  const files = crsFiles(crs);
  if (region) files.DEFAULT_WIND = formatRegion({ ...region, ...codes });
  return { ...codes, files };
}

function isKnown(gdal: Gdal, code: string): boolean {
  const { runtime } = gdal;
  const handle = runtime.call("OSRNewSpatialReference", 0);
  const error = gdal.quietly(() => runtime.call("OSRSetFromUserInput", handle, code));
  runtime.call("OSRDestroySpatialReference", handle);
  return !error;
}

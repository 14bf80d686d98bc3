// The CRS that the CF conventions give a variable.
import { type Arrays, numberAttribute, related, textAttribute, type Variable } from "./variable.ts";

const CENTRE = "lon_0=longitude_of_projection_origin lat_0=latitude_of_projection_origin";
const MERIDIAN = "lon_0=longitude_of_central_meridian lat_0=latitude_of_projection_origin";
const CONE = `${MERIDIAN} lat_1=standard_parallel lat_2=second_parallel`;
const TRUE_SCALE = "lat_ts=standard_parallel k_0=scale_factor_at_projection_origin";

/** PROJ's name of each, then its parameters with the attributes that give them. */
const PROJECTIONS: Readonly<Record<string, string>> = {
  albers_conical_equal_area: `aea ${CONE}`,
  azimuthal_equidistant: `aeqd ${CENTRE}`,
  geostationary: "geos lon_0=longitude_of_projection_origin h=perspective_point_height sweep=sweep",
  lambert_azimuthal_equal_area: `laea ${CENTRE}`,
  lambert_conformal_conic: `lcc ${CONE} k_0=scale_factor_at_projection_origin`,
  lambert_cylindrical_equal_area: `cea lon_0=longitude_of_central_meridian ${TRUE_SCALE}`,
  latitude_longitude: "longlat",
  mercator: `merc lon_0=longitude_of_projection_origin ${TRUE_SCALE}`,
  orthographic: `ortho ${CENTRE}`,
  polar_stereographic: `stere lon_0=straight_vertical_longitude_from_pole ${CENTRE} ${TRUE_SCALE}`,
  rotated_latitude_longitude: "ob_tran o_proj=longlat lon_0=opposite_of_pole " +
    "o_lat_p=grid_north_pole_latitude o_lon_p=north_pole_grid_longitude",
  sinusoidal: `sinu ${CENTRE} lon_0=longitude_of_central_meridian`,
  stereographic: `stere ${CENTRE} k_0=scale_factor_at_projection_origin`,
  transverse_mercator: `tmerc ${MERIDIAN} ${CENTRE} k_0=scale_factor_at_central_meridian`,
  vertical_perspective: `nsper ${CENTRE} h=perspective_point_height`,
};
const DEFINITIONS = ["crs_wkt", "spatial_ref", "_CRS", "esri_pe_string", "proj:wkt2", "proj:code"];
const LAST_RESORTS = ["proj4", "proj4text", "proj4_params", "proj4string", "epsg_code", "crs"];

export interface Mapping {
  readonly crs?: string;
  /** The variable that describes it. */
  readonly holder?: Variable;
  readonly warning?: string;
}

/** `metres` is the length of the coordinates' unit, which false eastings share. */
export function gridMapping(arrays: Arrays, variable: Variable, metres: number): Mapping {
  // The long form is "crs: x y other: lat lon".
  const name = textAttribute(variable, "grid_mapping")?.split(/[:\s]/)[0];
  const listed = textAttribute(variable, "coordinates")?.split(/\s+/) ?? [];
  const holder = (name ? [name] : listed).map((it) => related(arrays, variable, it))
    .find((it) => it && (name || "crs_wkt" in it.attributes));
  const firstOf = (keys: readonly string[]) =>
    [holder, variable].flatMap((from) => keys.map((key) => from && textAttribute(from, key)))
      .find((text) =>
        /^(\w+\[|\+(proj|init)=|EPSG:\d+$|http:\/\/www.opengis.net\/def\/crs\/)/i.test(text ?? "")
      );
  const kind = holder && textAttribute(holder, "grid_mapping_name");
  const stated = firstOf(DEFINITIONS);
  if (stated) return { crs: stated, holder };
  if (!kind || !Object.hasOwn(PROJECTIONS, kind)) {
    const crs = firstOf(LAST_RESORTS);
    if (crs || !name) return { crs, holder };
    const cause = holder ? "which Sward does not know" : "which it lacks";
    return {
      holder,
      warning: `names the grid mapping "${kind ?? name}", ${cause}.`,
    };
  }
  const number = (key: string): number | undefined => numberAttribute(holder, key)[0];
  const parallels = numberAttribute(holder, "standard_parallel");
  const derived: Record<string, string | number | undefined> = {
    longlat: "longlat",
    second_parallel: parallels.at(-1),
    opposite_of_pole: 180 + (number("grid_north_pole_longitude") ?? 0),
    sweep: textAttribute(holder, "sweep_angle_axis") === "x" ||
        textAttribute(holder, "fixed_angle_axis") === "y"
      ? "x"
      : "y",
  };
  const [projection, ...pairs] = PROJECTIONS[kind].split(" ");
  const parameters = new Map<string, string | number>([["proj", projection]]);
  const add = (key: string, value: string | number | undefined) => {
    if (value !== undefined && !parameters.has(key)) parameters.set(key, value);
  };
  for (const [key, from] of pairs.map((it) => it.split("="))) {
    add(key, derived[from] ?? number(from));
  }
  if (number("false_easting")) add("x_0", number("false_easting")! * metres);
  if (number("false_northing")) add("y_0", number("false_northing")! * metres);
  add("pm", number("longitude_of_prime_meridian") || undefined);
  add("towgs84", numberAttribute(holder, "towgs84").join() || undefined);
  const earth = earthOf(number);
  return {
    holder,
    crs: `${Array.from(parameters, ([key, value]) => `+${key}=${value}`).join(" ")} ` +
      (earth ?? "+datum=WGS84"),
    warning: earth ? undefined : NO_DATUM,
  };
}

export const NO_DATUM = "names no datum, so it is taken to be on WGS 84.";

function earthOf(number: (key: string) => number | undefined): string | undefined {
  const major = number("semi_major_axis") ?? number("earth_radius");
  const [inverse, minor] = [number("inverse_flattening"), number("semi_minor_axis")];
  if (!major) return undefined;
  if (major === 6378137 && Math.abs((inverse ?? 0) - 298.257223563) < 1e-7) return "+datum=WGS84";
  // No Earth is smaller than this in metres, and some writers give kilometres.
  const unit = major > 6300 && major < 6400 ? 1000 : 1;
  return `+a=${major * unit} ${inverse ? `+rf=${inverse}` : `+b=${(minor ?? major) * unit}`}`;
}

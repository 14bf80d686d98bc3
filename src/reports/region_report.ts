// What g.region prints.
import { formatFixed, formatGeneral, formatTrimmed } from "../base/numbers.ts";
import { type Axis, formatCoordinate } from "../grid/coordinates.ts";
import { geodesicDistance } from "../grid/ellipsoid.ts";
import { isLatLong, PROJECTION, type Region } from "../grid/region.ts";
import { draftOf } from "../grid/region_draft.ts";
import { type Crs, ellipsoidOfCrs, metresPerUnit, projectionName } from "../store/project/crs.ts";
import {
  boundsFields,
  cornerFields,
  type DegreesReport,
  type LabelledValue,
} from "./degrees_report.ts";

export interface RegionReport extends Region, DegreesReport {
  readonly nsres: number;
  readonly ewres: number;
  readonly nsres3: number;
  readonly ewres3: number;
  readonly tbres: number;
  readonly cells: number;
  readonly cells3: number;
  readonly ns_extent: number;
  readonly ew_extent: number;
  readonly center_easting: number;
  readonly center_northing: number;
  readonly projection_name: string;
  readonly datum: string | null;
  readonly ellipsoid: string | null;
}

export interface RegionLayout {
  /** `key=value` lines, or all on one line. */
  readonly style: "plain" | "shell" | "flat";
  readonly region: boolean;
  readonly volume: boolean;
  /** Whether the report's sizes are in metres, and so are no angles. */
  readonly metres: boolean;
  readonly corners: boolean;
  readonly convergence: boolean;
  readonly bounds: boolean;
  readonly extent: boolean;
  readonly center: boolean;
  readonly gmt: boolean;
  readonly wms: boolean;
}

/** With `metres`, the cell sizes are in metres: in lat/long, measured on the ellipsoid. */
export function reportRegion(region: Region, crs: Crs, metres: boolean): RegionReport {
  const { north, south, east, west, rows, cols, rows3, cols3, depths } = region;
  let { nsres, ewres, nsres3, ewres3, tbres } = draftOf(region);
  if (metres && isLatLong(region)) {
    const ellipsoid = ellipsoidOfCrs(crs);
    const width = (geodesicDistance(ellipsoid, [east, north], [west, north]) +
      geodesicDistance(ellipsoid, [east, south], [west, south])) / 2;
    const height = geodesicDistance(ellipsoid, [east, north], [east, south]);
    [nsres, ewres, nsres3, ewres3] = [height / rows, width / cols, height / rows3, width / cols3];
  } else if (metres) {
    const unit = metresPerUnit(crs);
    [nsres, ewres, nsres3, ewres3] = [nsres, ewres, nsres3, ewres3].map((size) => size * unit);
  }
  return {
    ...{ ...region, nsres, ewres, nsres3, ewres3, tbres },
    cells: rows * cols,
    cells3: rows3 * cols3 * depths,
    ns_extent: north - south,
    ew_extent: east - west,
    center_easting: (west + east) / 2,
    center_northing: (north + south) / 2,
    projection_name: projectionName(region.projection, crs),
    datum: crs.info.get("datum") ?? null,
    ellipsoid: ellipsoidText(crs),
  };
}

/** Its name, or else its figures. */
function ellipsoidText(crs: Crs): string | null {
  if (crs.info.has("ellps") || !crs.info.has("a")) return crs.info.get("ellps") ?? null;
  const { radius, eccentricitySquared } = ellipsoidOfCrs(crs);
  return `a=${formatGeneral(radius, 16)} es=${formatGeneral(eccentricitySquared, 16)}`;
}

const CRS_TYPES: Readonly<Record<number, string>> = {
  [PROJECTION.xy]: "xy",
  [PROJECTION.utm]: "utm",
  [PROJECTION.latLong]: "ll",
};

/** The `crs` of GRASS 8.5's JSON. */
export function crsSummary({ projection, projection_name, zone }: RegionReport) {
  return {
    name: projection_name,
    type: CRS_TYPES[projection] ?? "other",
    type_code: projection,
    zone: zone === 0 && projection !== PROJECTION.utm ? null : zone,
  };
}

export function regionLines(report: RegionReport, layout: RegionLayout): string[] {
  const isShell = layout.style !== "plain";
  const latLong = isLatLong(report);
  const text = (value: number, axis: Axis): string =>
    layout.metres && axis === "size"
      ? formatTrimmed(value, 8)
      : isShell
      ? decimal(value)
      : formatCoordinate(value, axis, latLong);
  const decimal = (value: number): string =>
    latLong ? formatGeneral(value, 15) : formatTrimmed(value, 8);
  const measure = (value: number, axis: Axis): string =>
    latLong && !isShell ? formatCoordinate(value, axis, true) : formatFixed(value, 6);
  const [n, s] = [report.north, report.south].map((value) => text(value, "northing"));
  const [w, e] = [report.west, report.east].map((value) => text(value, "easting"));
  const height = (value: number): string => isShell ? formatGeneral(value) : formatFixed(value, 8);
  const only3d = (...fields: LabelledValue[]): LabelledValue[] => layout.volume ? fields : [];
  const named = (shell: string, plain: string): string => isShell ? shell : plain;

  const heading: LabelledValue[] = !layout.region ? [] : [
    [
      "projection",
      isShell ? report.projection : `${report.projection} (${report.projection_name})`,
    ],
    ["zone", report.zone],
    ...isShell || report.projection === PROJECTION.xy ? [] : datumFields(report),
  ];
  const fields: LabelledValue[] = !layout.region ? [] : [
    [named("n", "north"), n],
    [named("s", "south"), s],
    [named("w", "west"), w],
    [named("e", "east"), e],
    ...only3d([named("t", "top"), height(report.top)], [
      named("b", "bottom"),
      height(report.bottom),
    ]),
    ["nsres", text(report.nsres, "size")],
    ...only3d(["nsres3", text(report.nsres3, "size")]),
    ["ewres", text(report.ewres, "size")],
    ...only3d(["ewres3", text(report.ewres3, "size")], [
      "tbres",
      layout.metres ? formatTrimmed(report.tbres, 8) : formatGeneral(report.tbres, 15),
    ]),
    ["rows", report.rows],
    ...only3d(["rows3", report.rows3]),
    ["cols", report.cols],
    ...only3d(["cols3", report.cols3], ["depths", report.depths]),
    ["cells", report.cells],
    ...only3d(["cells3", report.cells3]),
  ];
  const more = cornerFields(report, isShell);
  if (more.length && !layout.region) more.push(["rows", report.rows], ["cols", report.cols]);
  if (layout.extent) {
    more.push(
      [named("ns_extent", "north-south extent"), measure(report.ns_extent, "northing")],
      [named("ew_extent", "east-west extent"), measure(report.ew_extent, "easting")],
    );
  }
  if (layout.center) {
    const [easting, northing] = [
      measure(report.center_easting, "easting"),
      measure(report.center_northing, "northing"),
    ];
    if (latLong && !isShell) {
      more.push(["north-south center", northing], ["east-west center", easting]);
    } else {
      more.push([named("center_easting", "center easting"), easting]);
      more.push([named("center_northing", "center northing"), northing]);
    }
  }

  const width = labelWidth(layout);
  const angle = report.converge_angle;
  const convergence: LabelledValue[] = !layout.convergence ? [] : [[
    named("converge_angle", "convergence angle"),
    typeof angle === "number" ? formatFixed(angle, 6) : "-nan",
  ]];
  const line = ([label, value]: LabelledValue): string =>
    isShell ? `${label}=${value}` : `${`${label}:`.padEnd(width)} ${value}`;
  return [
    ...heading.map(line),
    ...layout.style === "flat" && layout.region
      ? [fields.map((field) => `${line(field)} `).join("")]
      : fields.map(line),
    ...more.map(line),
    ...layout.gmt ? [`${w}/${e}/${s}/${n}`] : [],
    ...layout.wms
      ? [`bbox=${[report.west, report.south, report.east, report.north].map(decimal)}`]
      : [],
    ...[...convergence, ...boundsFields(report, isShell)].map(line),
  ];
}

function labelWidth({ extent, corners, convergence, center, bounds }: RegionLayout): number {
  return extent ? 19 : corners || convergence ? 18 : center || bounds ? 16 : 11;
}

function datumFields({ datum, ellipsoid }: RegionReport): LabelledValue[] {
  const unknown = "** unknown (default: WGS84) **";
  return [["datum", datum ?? unknown], ["ellipsoid", ellipsoid ?? unknown]];
}

// The parts of g.region's report that are in longitude and latitude.
import { lazy } from "../base/lazy.ts";
import { formatFixed } from "../base/numbers.ts";
import type { Corner } from "../crs/region_degrees.ts";
import { formatCoordinate } from "../grid/coordinates.ts";
import { type Bounds, type Grid, isLatLong, PROJECTION } from "../grid/region.ts";
import type { IoContext } from "../store/io_context.ts";
import type { Crs } from "../store/project/crs.ts";

export type DegreesReport =
  & { readonly [Key in `${Corner}_${"long" | "lat"}`]?: number }
  & { readonly [Key in `ll_${"n" | "s" | "w" | "e" | "clon" | "clat"}`]?: number }
  & { readonly converge_angle?: number | null };

export type LabelledValue = readonly [label: string, text: string | number];

const CORNERS = { nw: "north-west", ne: "north-east", se: "south-east", sw: "south-west" } as const;

/** Loads GDAL only if something is wanted of a projected region. */
export async function reportDegrees(
  region: Grid,
  crs: Crs,
  wanted: { corners: boolean; bounds: boolean; convergence: boolean },
  context: Pick<IoContext, "log" | "environment">,
): Promise<DegreesReport> {
  const { corners, bounds, convergence } = wanted, { log } = context;
  if (region.projection === PROJECTION.xy) {
    if (corners || bounds) log.warn("An XY project has no latitude and longitude.");
    return convergence ? { converge_angle: null } : {};
  }
  if (isLatLong(region)) {
    if (corners) log.info("The region is in lat/long already; -p prints it.");
    if (!bounds || crs.info.get("datum") === "wgs84") {
      return { ...bounds && boundsReport(region), ...convergence && { converge_angle: 0 } };
    }
  } else if (!(corners || bounds || convergence)) return {};
  using degrees = new (await lazy<typeof import("../crs/region_degrees.ts")>(
    import.meta.resolve("../crs/region_degrees.ts"),
  )).RegionDegrees(region, crs, context);
  const places = corners && !isLatLong(region) ? Object.entries(degrees.corners()) : [];
  return {
    ...Object.fromEntries(
      places.flatMap(([place, [x, y]]) => [[`${place}_long`, x], [`${place}_lat`, y]]),
    ),
    ...convergence && { converge_angle: isLatLong(region) ? 0 : degrees.convergence() },
    ...bounds && boundsReport(degrees.bounds()),
  };
}

export function cornerFields(report: DegreesReport, isShell: boolean): LabelledValue[] {
  if (report.center_long === undefined) return [];
  const corners = Object.keys(CORNERS) as (keyof typeof CORNERS)[];
  if (isShell) {
    return [...corners, "center" as const].flatMap((place) =>
      [`${place}_long`, `${place}_lat`] as const
    )
      .map((key) => [key, formatFixed(report[key]!, 8)]);
  }
  return [
    ...corners.map((place): LabelledValue => [
      `${CORNERS[place]} corner`,
      `long: ${longitude(report[`${place}_long`]!)} lat: ${latitude(report[`${place}_lat`]!)}`,
    ]),
    ["center longitude", longitude(report.center_long)],
    ["center latitude", latitude(report.center_lat!)],
  ];
}

export function boundsFields(report: DegreesReport, isShell: boolean): LabelledValue[] {
  if (report.ll_n === undefined) return [];
  // As in GRASS, all but one are set off by a further space.
  const rows = [
    ["ll_n", "north latitude", latitude, " "],
    ["ll_s", "south latitude", latitude, " "],
    ["ll_w", "west longitude", longitude, " "],
    ["ll_e", "east longitude", longitude, " "],
    ["ll_clon", "center longitude", longitude, ""],
    ["ll_clat", "center latitude", latitude, " "],
  ] as const;
  return rows.map(([key, label, format, gap]) =>
    isShell ? [key, formatFixed(report[key]!, 8)] : [label, gap + format(report[key]!)]
  );
}

function boundsReport({ north, south, west, east }: Bounds): DegreesReport {
  return {
    ...{ ll_n: north, ll_s: south, ll_w: west, ll_e: east },
    ...{ ll_clon: (west + east) / 2, ll_clat: (north + south) / 2 },
  };
}

function longitude(value: number): string {
  return formatCoordinate(value, "easting", true);
}

function latitude(value: number): string {
  return formatCoordinate(value, "northing", true);
}

// The region and cell size that r.import gives a file that it must resample.
import { SwardError } from "../../base/errors.ts";
import type { Comparison } from "../../crs/compare.ts";
import { isGeographic } from "../../crs/project_crs.ts";
import { RADIANS_PER_DEGREE, WGS84 } from "../../grid/ellipsoid.ts";
import { imageBounds, mesh, type TwoWayTransform } from "../../crs/extents.ts";
import { type Axis, formatCoordinate, parseCoordinate } from "../../grid/coordinates.ts";
import {
  type Bounds,
  cellsAcross,
  ewResolution,
  type Grid,
  isLatLong,
  nsResolution,
  regionOf,
} from "../../grid/region.ts";
import { alignTo, draftOf, settle } from "../../grid/region_draft.ts";
import { metresPerUnit } from "../../store/project/crs.ts";
import type { RasterFile } from "./raster_file.ts";

const MAX_MISESTIMATE = 4;
/** In pixels. */
const NUDGE = 0.01;

/** Whether the file's CRS is so near the project's that resampling would move no pixel. */
export function keepsItsCells(file: RasterFile, { isSame, isNear, metres }: Comparison): boolean {
  const unit = isGeographic(file.crs) ? WGS84.radius * RADIANS_PER_DEGREE : metresPerUnit(file.crs);
  const pixel = unit * Math.min(Math.abs(file.affine[1]), Math.abs(file.affine[5]));
  return isSame || (isNear && metres < pixel / 2);
}

/** The cells of the region's size that fill the file's bounds in the region's CRS. */
export function regionAround(
  fileGrid: Grid,
  region: Grid,
  transform: TwoWayTransform,
  subject: string,
): Grid {
  const bounds = imageBounds(fileGrid, region, transform);
  if (!bounds || !(bounds.north > bounds.south && bounds.east > bounds.west)) {
    throw new SwardError(`No part of "${subject}" exists in the project's CRS.`);
  }
  const rows = cellsAcross(bounds.north - bounds.south, nsResolution(region));
  const cols = cellsAcross(bounds.east - bounds.west, ewResolution(region));
  return { projection: region.projection, zone: region.zone, ...bounds, rows, cols };
}

/** The size of square cells of which the region would have as many as the file has around it. */
export function estimateResolution(
  fileGrid: Grid,
  region: Grid,
  transform: TwoWayTransform,
): number {
  const back = { forward: transform.backward, backward: transform.forward };
  const outline = { ...region, ...asWritten(region, region), rows: 500, cols: 500 };
  const around = asWritten(imageBounds(outline, fileGrid, back) ?? fileGrid, fileGrid);
  const file = asWritten(fileGrid, fileGrid);
  const [width, height] = [ewResolution(fileGrid), nsResolution(fileGrid)];
  const lines = (own: number, before: number, after: number) =>
    Math.max(1, own + Math.ceil(before) + Math.ceil(after));
  const cells =
    lines(fileGrid.cols, (file.west - around.west) / width, (around.east - file.east) / width) *
    lines(
      fileGrid.rows,
      (around.north - file.north) / height,
      (file.south - around.south) / height,
    );
  const estimate = Math.sqrt((region.north - region.south) * (region.east - region.west) / cells);
  const pixel = usualPixelSize(fileGrid, transform) ?? estimate;
  // A region that reaches to where the file's projection has no bounds gives any number.
  return Math.max(estimate / pixel, pixel / estimate) < MAX_MISESTIMATE ? estimate : pixel;
}

/** The median, over the file, of the side of a square as large as the image of a pixel. */
function usualPixelSize(fileGrid: Grid, { forward }: TwoWayTransform): number | undefined {
  const [[x, y], [eastX, eastY], [northX, northY]] = [[0, 0], [1, 0], [0, 1]].map(
    ([east, north]) => {
      const [x, y] = mesh(fileGrid, 8, 8);
      const points = [
        x.map((it) => it + NUDGE * east * ewResolution(fileGrid)),
        y.map((it) => it + NUDGE * north * nsResolution(fileGrid)),
      ] as const;
      forward(...points);
      return points;
    },
  );
  const areas = x.map((_, i) =>
    Math.abs((eastX[i] - x[i]) * (northY[i] - y[i]) - (eastY[i] - y[i]) * (northX[i] - x[i]))
  ).filter((area) => area > 0).sort();
  return areas.length ? Math.sqrt(areas[areas.length >> 1]) / NUDGE : undefined;
}

/**
 * The bounds with the digits that a region file keeps. Where the axes of two CRSs are parallel, as
 * for lat/long and Mercator, these decide whether an edge that comes back takes one more cell.
 */
function asWritten({ north, south, east, west }: Bounds, grid: Grid): Bounds {
  const latLong = isLatLong(grid);
  const written = (value: number, axis: Axis): number => {
    const read = parseCoordinate(formatCoordinate(value, axis, latLong), axis, latLong) ?? value;
    return latLong ? read + 360 * Math.round((value - read) / 360) : read;
  };
  return {
    north: written(north, "northing"),
    south: written(south, "northing"),
    east: written(east, "easting"),
    west: written(west, "easting"),
  };
}

/** The bounds moved outward onto multiples of a cell size. */
export function onMultiples(region: Grid, size: number): Grid {
  const draft = draftOf(regionOf(region));
  alignTo(draft, { ...region, north: 0, south: -size, west: 0, east: size, rows: 1, cols: 1 });
  return settle({ ...draft, nsres3: size, ewres3: size });
}

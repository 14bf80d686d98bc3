// The CRS and extent of a georeferenced file, be it raster or vector.
import { describeCrs, projectionCodes } from "../crs/describe.ts";
import type { Dataset } from "../gdal/dataset.ts";
import { type Grid, PROJECTION } from "../grid/region.ts";
import { unionOf } from "../grid/region_draft.ts";
import type { Crs } from "../store/project/crs.ts";
import { RasterFile } from "./raster_files/raster_file.ts";

/** The cells across a region that is made from a vector file's extent. */
const VECTOR_CELLS = 20;

export function georeferenceOf(dataset: Dataset): { crs: Crs; grid?: Grid } {
  if (dataset.bandCount > 0 || dataset.layerNames().length === 0) {
    const file = new RasterFile(dataset);
    const codes = projectionCodes(file.crs);
    return { crs: file.crs, grid: withinPoles(file.coveringGrid(codes)) };
  }
  const fields = dataset.vectorInfo(["-nocount"]).layers.flatMap((layer) => layer.geometryFields);
  const wkt = fields.find((field) => field.coordinateSystem)?.coordinateSystem?.wkt;
  const crs = describeCrs(dataset.gdal, wkt);
  const bounds = unionOf(
    fields.flatMap(({ extent, coordinateSystem }) =>
      extent && coordinateSystem?.wkt === wkt
        ? [{ west: extent[0], south: extent[1], east: extent[2], north: extent[3] }]
        : []
    ),
  );
  if (!(bounds.north > bounds.south && bounds.east > bounds.west)) return { crs };
  const grid = { ...projectionCodes(crs), ...bounds, rows: VECTOR_CELLS, cols: VECTOR_CELLS };
  return { crs, grid: withinPoles(grid) };
}

function withinPoles(grid: Grid): Grid | undefined {
  if (grid.projection !== PROJECTION.latLong) return grid;
  const slack = (grid.north - grid.south) / grid.rows * 0.501;
  return Math.max(grid.north, -grid.south) <= 90 + slack ? grid : undefined;
}

// The region and cell size that r.import gives a file that it must resample.
import { imageBounds, type Passage } from "../../analysis/reproject/extents.ts";
import { SwardError } from "../../base/errors.ts";
import { cellsAcross, ewResolution, type Grid, nsResolution, regionOf } from "../../grid/region.ts";
import { alignTo, draftOf, settle } from "../../grid/region_draft.ts";

/** The cells of the region's size that fill the file's bounds in the region's CRS. */
export function regionAround(
  fileGrid: Grid,
  region: Grid,
  passage: Passage,
  subject: string,
): Grid {
  const bounds = imageBounds(fileGrid, region, passage);
  if (!bounds || !(bounds.north > bounds.south && bounds.east > bounds.west)) {
    throw new SwardError(`No part of "${subject}" exists in the project's CRS.`);
  }
  const rows = cellsAcross(bounds.north - bounds.south, nsResolution(region));
  const cols = cellsAcross(bounds.east - bounds.west, ewResolution(region));
  return { projection: region.projection, zone: region.zone, ...bounds, rows, cols };
}

/** The size of square cells of which the region would have as many as the file has around it. */
export function estimateResolution(fileGrid: Grid, region: Grid, passage: Passage): number {
  const back = { forward: passage.backward, backward: passage.forward };
  const { north, south, east, west } =
    imageBounds({ ...region, rows: 500, cols: 500 }, fileGrid, back) ??
      fileGrid;
  const [width, height] = [ewResolution(fileGrid), nsResolution(fileGrid)];
  const lines = (from: number, to: number) => Math.max(1, Math.ceil(to) - Math.floor(from));
  const cells = lines((west - fileGrid.west) / width, (east - fileGrid.west) / width) *
    lines((fileGrid.north - north) / height, (fileGrid.north - south) / height);
  return Math.sqrt((region.north - region.south) * (region.east - region.west) / cells);
}

/** The bounds moved outward onto multiples of a cell size. */
export function onMultiples(region: Grid, size: number): Grid {
  const draft = draftOf(regionOf(region));
  alignTo(draft, { ...region, north: 0, south: -size, west: 0, east: size, rows: 1, cols: 1 });
  return settle({ ...draft, nsres3: size, ewres3: size });
}

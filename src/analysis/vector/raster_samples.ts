// The values of a raster at a vector's points.
import { featureName, type Features, firstCategory } from "../../geometry/features.ts";
import { ewResolution, type Grid, isLatLong, nsResolution } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import type { RasterReader } from "../../store/raster/raster_reader.ts";
import { type Coordinates, valuesAt } from "../raster/point_query.ts";
import type { FeatureChoice } from "./feature_choice.ts";

export interface Site extends Coordinates {
  readonly category: number;
  readonly row: number;
  readonly col: number;
  /** Whether other points in the grid have this category too. */
  isShared: boolean;
}

/** The cell that a point is in; undefined if it is outside. */
export type Locator<Place> = (x: number, y: number, z: number) => Place | undefined;

/** The row and column of a point, which may be beyond the grid. */
export function placeIn(
  grid: Grid,
  x: number,
  northing: number,
): Omit<Site, "category" | "isShared"> {
  const easting = isLatLong(grid) ? x - 360 * Math.floor((x - grid.west) / 360) : x;
  const row = Math.floor((grid.north - northing) / nsResolution(grid));
  const col = Math.floor((easting - grid.west) / ewResolution(grid));
  return { easting, northing, row, col };
}

/** One site for each category, from north to south. The south and east edges are outside. */
export function findSites(features: Features, choice: FeatureChoice, grid: Grid) {
  return locateSites(features, choice, (x, y) => {
    const place = placeIn(grid, x, y), { row, col } = place;
    return row < 0 || row >= grid.rows || col < 0 || col >= grid.cols ? undefined : place;
  });
}

export function locateSites<Place extends { readonly row: number }>(
  features: Features,
  choice: FeatureChoice,
  locate: Locator<Place>,
) {
  const { layer, types, accepts } = choice;
  const sites = new Map<number, Place & Pick<Site, "category" | "isShared">>();
  let outside = 0, unlabelled = 0;
  features.types.forEach((type, i) => {
    if (!types.includes(featureName(type))) return;
    const category = firstCategory(features, i, layer);
    if (category === undefined) return unlabelled++;
    if (accepts && !accepts(category)) return;
    const at = features.starts[i];
    const place = locate(features.x[at], features.y[at], features.z?.[at] ?? 0);
    if (!place) return outside++;
    const earlier = sites.get(category);
    if (earlier) earlier.isShared = true;
    else sites.set(category, { category, isShared: false, ...place });
  });
  const sorted = [...sites.values()].sort((a, b) => a.row - b.row || a.category - b.category);
  return { sites: sorted, outside, unlabelled };
}

/** Squared map units from a cell's centre within which a point has just that cell's value. */
const AT_CENTRE = 1e-15;

/** The mean of the four nearest cells, each weighed by its inverse squared distance. */
export async function interpolatedAt(
  reader: RasterReader,
  sites: readonly Site[],
  work: Work,
): Promise<Float64Array> {
  const { grid } = reader.view;
  const centre = (row: number, col: number): Coordinates => ({
    easting: grid.west + (col + 0.5) * ewResolution(grid),
    northing: grid.north - (row + 0.5) * nsResolution(grid),
  });
  const centres = sites.flatMap(({ easting, northing, row, col }) => {
    const own = centre(row, col);
    const otherCol = col + (easting < own.easting ? -1 : 1);
    const otherRow = row + (northing > own.northing ? -1 : 1);
    return [own, centre(row, otherCol), centre(otherRow, col), centre(otherRow, otherCol)];
  });
  const cells = await valuesAt(reader, centres, false, work);
  return Float64Array.from(sites, ({ easting, northing }, site) => {
    let sum = 0, weights = 0;
    for (let at = 4 * site; at < 4 * site + 4; at++) {
      const squared = (centres[at].easting - easting) ** 2 + (centres[at].northing - northing) ** 2;
      if (squared < AT_CENTRE) return cells[at];
      if (Number.isNaN(cells[at])) continue;
      sum += 1 / squared * cells[at];
      weights += 1 / squared;
    }
    return sum / weights;
  });
}

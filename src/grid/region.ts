import { SwardError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { formatCount } from "../base/numbers.ts";

/** GRASS's codes for kinds of CRS. */
export const PROJECTION = { xy: 0, utm: 1, statePlane: 2, latLong: 3, other: 99 } as const;

export interface Bounds {
  readonly north: number;
  readonly south: number;
  readonly east: number;
  readonly west: number;
}

/** The cells of a 2D raster. Cell sizes follow from the bounds and the counts. */
export interface Grid extends Bounds {
  readonly projection: number;
  readonly zone: number;
  readonly rows: number;
  readonly cols: number;
  /** For a tile of a batch: the grid that it was cut from. See `windowOf`. */
  readonly whole?: Grid;
}

/** The cells of a 3D raster. Depth 0 is at the bottom. */
export interface VolumeGrid extends Grid {
  readonly top: number;
  readonly bottom: number;
  readonly depths: number;
}

/** A 2D grid and a 3D grid (see `volumeGridOf`) with the same bounds. */
export interface Region extends Grid {
  readonly top: number;
  readonly bottom: number;
  readonly rows3: number;
  readonly cols3: number;
  readonly depths: number;
  readonly whole?: Region;
  /** Where its file's 3D cell sizes give other counts. As in GRASS, only g.region goes by those. */
  readonly countsOfSizes?: Partial<Pick<Region, "rows3" | "cols3" | "depths">>;
}

/** Where a grid's cells are among those of a whole grid. */
export interface GridWindow {
  readonly whole: Grid;
  readonly firstRow: number;
  readonly firstCol: number;
}

/** In cells. */
const ON_A_BORDER = 1e-4;

/**
 * A tile's own bounds round differently from the whole grid's, which would decide ties differently,
 * so positions are worked out in the whole. Any other grid is its own whole, and so is a copy of a
 * tile whose bounds or cell size have been changed.
 */
export function windowOf(grid: Grid): GridWindow {
  return (grid.whole && windowIn(grid.whole, grid)) ?? { whole: grid, firstRow: 0, firstCol: 0 };
}

/** Undefined unless `part` is a block of the cells of `whole`, to within `slack` cells. */
export function windowIn(whole: Grid, part: Grid, slack = ON_A_BORDER): GridWindow | undefined {
  const down = (y: number): number => (whole.north - y) / nsResolution(whole);
  const across = (x: number): number => (x - whole.west) / ewResolution(whole);
  const [firstRow, firstCol] = [down(part.north), across(part.west)].map((it) =>
    Math.max(0, Math.round(it))
  );
  const [endRow, endCol] = [firstRow + part.rows, firstCol + part.cols];
  const misses = [
    ...[down(part.north) - firstRow, down(part.south) - endRow],
    ...[across(part.west) - firstCol, across(part.east) - endCol],
  ];
  const fits = endRow <= whole.rows && endCol <= whole.cols &&
    misses.every((miss) => Math.abs(miss) <= slack);
  return fits ? { whole, firstRow, firstCol } : undefined;
}

export function nsResolution(grid: Grid): number {
  const { north, south, rows } = grid.whole ? windowOf(grid).whole : grid;
  return (north - south) / rows;
}

export function ewResolution(grid: Grid): number {
  const { east, west, cols } = grid.whole ? windowOf(grid).whole : grid;
  return (east - west) / cols;
}

export function tbResolution(grid: VolumeGrid): number {
  return (grid.top - grid.bottom) / grid.depths;
}

export function isLatLong({ projection }: Pick<Grid, "projection">): boolean {
  return projection === PROJECTION.latLong;
}

export function gridOf(grid: Grid): Grid {
  const { projection, zone, north, south, east, west, rows, cols, whole } = grid;
  const own = { projection, zone, north, south, east, west, rows, cols };
  return whole ? { ...own, whole: gridOf(whole) } : own;
}

export function volumeGridOf(region: Region): VolumeGrid {
  const { top, bottom, depths, rows3: rows, cols3: cols, whole } = region;
  const own = { ...gridOf(region), rows, cols, top, bottom, depths };
  return whole ? { ...own, whole: volumeGridOf(whole) } : own;
}

/** The region that has this grid in both 2D and 3D. */
export function regionOf(grid: Grid | VolumeGrid): Region {
  const { top, bottom, depths } = "depths" in grid ? grid : { top: 1, bottom: 0, depths: 1 };
  const { whole: _, ...own } = gridOf(grid);
  return { ...own, rows3: grid.rows, cols3: grid.cols, top, bottom, depths };
}

/** The edges are inside. */
export function contains({ north, south, east, west }: Bounds, x: number, y: number): boolean {
  return x >= west && x <= east && y >= south && y <= north;
}

/** How many cells of about `size` fill an extent. */
export function cellsAcross(extent: number, size: number): number {
  return Math.max(1, Math.trunc((extent + size / 2) / size));
}

/** West and east moved by whole turns into the range in which GRASS keeps them. */
export function wrapLongitudes(west: number, east: number): { west: number; east: number } {
  if (east <= west) east += 360;
  let turns = 0;
  if (west >= 180) turns = -Math.floor((west + 180) / 360);
  if (east + turns * 360 <= -180) turns = Math.floor((180 - east) / 360);
  if (east + turns * 360 > 360) turns = -Math.ceil((east - 360) / 360);
  if (west + turns * 360 <= -360) turns = Math.floor(-west / 360);
  return { west: west + turns * 360, east: east + turns * 360 };
}

/** Refuses a grid past the limits, so that a slip in `res=` cannot fill memory or the disk. */
export function checkGridSize(grid: Grid | VolumeGrid, subject: string): void {
  const sizes: [count: number, limit: number, unit: string][] = [
    [grid.cols, LIMITS.columns, "columns"],
    [grid.rows, LIMITS.rows, "rows"],
    ["depths" in grid ? grid.depths : 1, LIMITS.depths, "depths"],
    [grid.rows * grid.cols * ("depths" in grid ? grid.depths : 1), LIMITS.cells, "cells"],
  ];
  for (const [count, limit, unit] of sizes) {
    if (count <= limit) continue;
    throw new SwardError(
      `${subject} has ${formatCount(count)} ${unit}, and the limit is ${formatCount(limit)}.`,
    );
  }
}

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
}

export function nsResolution(grid: Grid): number {
  return (grid.north - grid.south) / grid.rows;
}

export function ewResolution(grid: Grid): number {
  return (grid.east - grid.west) / grid.cols;
}

export function tbResolution(grid: VolumeGrid): number {
  return (grid.top - grid.bottom) / grid.depths;
}

export function isLatLong({ projection }: Pick<Grid, "projection">): boolean {
  return projection === PROJECTION.latLong;
}

export function gridOf({ projection, zone, north, south, east, west, rows, cols }: Grid): Grid {
  return { projection, zone, north, south, east, west, rows, cols };
}

export function volumeGridOf(region: Region): VolumeGrid {
  const { top, bottom, depths, rows3: rows, cols3: cols } = region;
  return { ...gridOf(region), rows, cols, top, bottom, depths };
}

/** The region that has this grid in both 2D and 3D. */
export function regionOf(grid: Grid | VolumeGrid): Region {
  const { top, bottom, depths } = "depths" in grid ? grid : { top: 1, bottom: 0, depths: 1 };
  return { ...gridOf(grid), rows3: grid.rows, cols3: grid.cols, top, bottom, depths };
}

export function sameGrid(a: Grid, b: Grid): boolean {
  return a.rows === b.rows && a.cols === b.cols && a.north === b.north && a.south === b.south &&
    a.east === b.east && a.west === b.west;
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

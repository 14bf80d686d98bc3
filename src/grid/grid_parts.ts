import { ewResolution, type Grid, gridOf, isLatLong, nsResolution, type Region } from "./region.ts";
import { alignTo, draftOf, settle } from "./region_draft.ts";

/** A block of a grid's cells, as a grid. The ends are not included. */
export function partOf(
  grid: Grid,
  firstCol: number,
  firstRow: number,
  endCol: number,
  endRow: number,
): Grid {
  const x = (col: number) => col === grid.cols ? grid.east : grid.west + col * ewResolution(grid);
  const y = (row: number) => row === grid.rows ? grid.south : grid.north - row * nsResolution(grid);
  return {
    ...{ projection: grid.projection, zone: grid.zone },
    ...{ north: y(firstRow), south: y(endRow), west: x(firstCol), east: x(endCol) },
    ...{ rows: endRow - firstRow, cols: endCol - firstCol },
  };
}

/** The grid that `fit` makes of a region. For a tile, it is placed in what `fit` makes of the whole. */
export function refitted(region: Region, fit: (region: Region) => Grid): Grid {
  const grid = gridOf(fit(region));
  if (!region.whole) return grid;
  const whole = gridOf(fit(region.whole));
  return { ...turnedTowards(grid, whole), whole };
}

/** The cells of a map's grid, continued as far as needed, that cover a region. */
export function alignedGrid(region: Region, map: Grid): Grid {
  return refitted(region, (region) => {
    const draft = draftOf(region);
    alignTo(draft, map);
    return settle(draft);
  });
}

/** Longitudes are kept within a range, so a part's may be whole turns from those of its whole. */
export function turnedTowards(grid: Grid, other: Grid): Grid {
  if (!isLatLong(grid)) return grid;
  const shift = 360 * Math.round((other.west + other.east - grid.west - grid.east) / 720);
  return { ...grid, west: grid.west + shift, east: grid.east + shift };
}

/** The first column and row of a part of a grid. */
export function offsetIn(whole: Grid, part: Grid): [col: number, row: number] {
  return [
    Math.round((part.west - whole.west) / ewResolution(whole)),
    Math.round((whole.north - part.north) / nsResolution(whole)),
  ];
}

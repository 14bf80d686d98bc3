import { ewResolution, type Grid, nsResolution } from "./region.ts";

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

/** The first column and row of a part of a grid. */
export function offsetIn(whole: Grid, part: Grid): [col: number, row: number] {
  return [
    Math.round((part.west - whole.west) / ewResolution(whole)),
    Math.round((whole.north - part.north) / nsResolution(whole)),
  ];
}

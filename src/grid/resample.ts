// Which map cell lies under each region cell. Centres often fall exactly on an edge, so the order
// of operations here is GRASS's and must not be simplified. An index of -1 is outside the map.
import {
  ewResolution,
  type Grid,
  isLatLong,
  nsResolution,
  tbResolution,
  type VolumeGrid,
  windowOf,
} from "./region.ts";

function inside(index: number, count: number): number {
  return index >= 0 && index < count ? Math.floor(index) : -1;
}

export function rowLookup(grid: Grid, map: Grid): (row: number) => number {
  const { whole: region, firstRow } = windowOf(grid);
  const step = nsResolution(region) / nsResolution(map);
  const first = (map.north - region.north + nsResolution(region) / 2) / nsResolution(map);
  return (row) => inside((firstRow + row) * step + first, map.rows);
}

export function columnLookup(grid: Grid, map: Grid): Int32Array {
  const { whole: region, firstCol } = windowOf(grid);
  const columns = new Int32Array(firstCol + grid.cols).fill(-1);
  const step = ewResolution(region) / ewResolution(map);
  const fillFrom = (west: number): void => {
    let position = (west - map.west + ewResolution(region) / 2) / ewResolution(map);
    for (let col = 0; col < columns.length; col++, position += step) {
      if (columns[col] < 0) columns[col] = inside(position, map.cols);
    }
  };
  let { west, east } = region;
  if (isLatLong(region)) {
    while (west > map.west + 360) [west, east] = [west - 360, east - 360];
    while (west < map.west) [west, east] = [west + 360, east + 360];
  }
  fillFrom(west);
  while (isLatLong(region) && east - 360 > map.west) {
    [west, east] = [west - 360, east - 360];
    fillFrom(west);
  }
  return firstCol ? columns.slice(firstCol) : columns;
}

export interface VolumeLookup {
  readonly columns: Int32Array;
  row(row: number): number;
  depth(depth: number): number;
}

export function volumeLookup(region: VolumeGrid, map: VolumeGrid): VolumeLookup {
  const { whole: { north, west }, firstRow, firstCol } = windowOf(region);
  const [ew, ns, tb] = [ewResolution(region), nsResolution(region), tbResolution(region)];
  const [mapEw, mapNs, mapTb] = [ewResolution(map), nsResolution(map), tbResolution(map)];
  return {
    columns: Int32Array.from(
      { length: region.cols },
      (_, col) => inside((west + (firstCol + col + 0.5) * ew - map.west) / mapEw, map.cols),
    ),
    row: (row) => inside((map.north - (north - (firstRow + row + 0.5) * ns)) / mapNs, map.rows),
    depth: (depth) => inside((region.bottom + (depth + 0.5) * tb - map.bottom) / mapTb, map.depths),
  };
}

/** Whether the lookup takes each of the map's columns once, in order. */
export function takesEveryColumn(columns: Int32Array, mapCols: number): boolean {
  return columns.length === mapCols && columns.every((column, index) => column === index);
}

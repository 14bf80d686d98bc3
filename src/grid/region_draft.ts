import { SwardError } from "../base/errors.ts";
import { formatTrimmed } from "../base/numbers.ts";
import {
  type Bounds,
  cellsAcross,
  ewResolution,
  type Grid,
  isLatLong,
  nsResolution,
  type Region,
  regionOf,
  tbResolution,
  type VolumeGrid,
  volumeGridOf,
  wrapLongitudes,
} from "./region.ts";

/** A region while it is being changed: bounds and cell sizes, which need not yet agree. */
export interface RegionDraft {
  readonly projection: number;
  readonly zone: number;
  north: number;
  south: number;
  east: number;
  west: number;
  top: number;
  bottom: number;
  nsres: number;
  ewres: number;
  nsres3: number;
  ewres3: number;
  tbres: number;
  /** A count that is set wins over the size on its axis, in 2D and in 3D. */
  fixedRows?: { rows: number; rows3: number };
  fixedCols?: { cols: number; cols3: number };
}

export function draftOf(region: Region): RegionDraft {
  const { projection, zone, north, south, east, west, top, bottom } = region;
  const volume = volumeGridOf(region);
  return {
    ...{ projection, zone, north, south, east, west, top, bottom },
    nsres: nsResolution(region),
    ewres: ewResolution(region),
    nsres3: nsResolution(volume),
    ewres3: ewResolution(volume),
    tbres: tbResolution(volume),
  };
}

/** Keeps the bounds and lets the cell sizes give way. Bounds that make no region are an error. */
export function settle(draft: RegionDraft): Region {
  const { projection, zone, north, south, top, bottom } = draft;
  const { west, east } = isLatLong(draft) ? wrapLongitudes(draft.west, draft.east) : draft;
  checkOrder("north", north, "south", south);
  checkOrder("east", east, "west", west);
  checkOrder("top", top, "bottom", bottom);
  const { rows, rows3 } = draft.fixedRows ??
    {
      rows: cellsAcross(north - south, draft.nsres),
      rows3: cellsAcross(north - south, draft.nsres3),
    };
  const { cols, cols3 } = draft.fixedCols ??
    { cols: cellsAcross(east - west, draft.ewres), cols3: cellsAcross(east - west, draft.ewres3) };
  const depths = cellsAcross(top - bottom, draft.tbres);
  const most = Math.max(rows, rows3, cols, cols3, depths);
  if (!(most < 2 ** 31)) {
    throw new SwardError(
      `The region would be ${most.toPrecision(3)} cells across, which is too many to store.`,
    );
  }
  const pastPole = Math.max(north - 90, -90 - south);
  if (isLatLong(draft) && pastPole > (north - south) / rows * 0.501) {
    throw new SwardError(`The region passes a pole: north is ${north} and south is ${south}.`);
  }
  return {
    projection,
    zone,
    north,
    south,
    east,
    west,
    top,
    bottom,
    rows,
    cols,
    rows3,
    cols3,
    depths,
  };
}

function checkOrder(highName: string, high: number, lowName: string, low: number): void {
  if (high > low) return;
  const [a, b] = [high, low].map((value) => formatTrimmed(value, 8));
  throw new SwardError(
    `The region's ${highName} (${a}) must be greater than its ${lowName} (${b}).`,
  );
}

export function unionOf(all: readonly Bounds[]): Bounds {
  return {
    north: Math.max(...all.map((bounds) => bounds.north)),
    south: Math.min(...all.map((bounds) => bounds.south)),
    east: Math.max(...all.map((bounds) => bounds.east)),
    west: Math.min(...all.map((bounds) => bounds.west)),
  };
}

/** It may be empty or inverted. */
export function intersectionOf(all: readonly Bounds[]): Bounds {
  return {
    north: Math.min(...all.map((bounds) => bounds.north)),
    south: Math.max(...all.map((bounds) => bounds.south)),
    east: Math.min(...all.map((bounds) => bounds.east)),
    west: Math.max(...all.map((bounds) => bounds.west)),
  };
}

/** Takes the grid's cell size, and moves the bounds outward onto its lines. */
export function alignTo(draft: RegionDraft, grid: Grid): void {
  const nsres = draft.nsres = nsResolution(grid);
  const ewres = draft.ewres = ewResolution(grid);
  draft.north = grid.north - Math.floor((grid.north - draft.north) / nsres) * nsres;
  draft.south = grid.south - Math.ceil((grid.south - draft.south) / nsres) * nsres;
  draft.west = grid.west + Math.floor((draft.west - grid.west) / ewres) * ewres;
  draft.east = grid.east + Math.ceil((draft.east - grid.east) / ewres) * ewres;
  if (!isLatLong(draft)) return;
  const rowsPast = (latitude: number): number =>
    Math.max(0, Math.ceil((latitude - 90) / nsres - 0.5));
  draft.north -= rowsPast(draft.north) * nsres;
  draft.south += rowsPast(-draft.south) * nsres;
}

/** Checks and tidies the bounds of a grid whose rows and columns are given. */
export function settleCounted(grid: Grid | VolumeGrid): Region {
  const { rows, cols } = grid;
  const counts = { fixedRows: { rows, rows3: rows }, fixedCols: { cols, cols3: cols } };
  return settle({ ...draftOf(regionOf(grid)), ...counts });
}

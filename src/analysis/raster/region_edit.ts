// The ways in which g.region changes a region, in GRASS's fixed order.
import { SwardError } from "../../base/errors.ts";
import { lazy } from "../../base/lazy.ts";
import type { Log } from "../../base/log.ts";
import type { Box } from "../../geometry/boxes.ts";
import { bandsOf } from "../../grid/bands.ts";
import { type Axis, parseCoordinate } from "../../grid/coordinates.ts";
import {
  type Bounds,
  checkGridSize,
  ewResolution,
  type Grid,
  gridOf,
  isLatLong,
  nsResolution,
  type Region,
  regionOf,
} from "../../grid/region.ts";
import { alignTo, draftOf, type RegionDraft, settle, unionOf } from "../../grid/region_draft.ts";
import type { Work } from "../../parallel/work.ts";
import type { RasterMap } from "../../store/raster/raster_map.ts";
import type { Store } from "../../store/store.ts";

type BoundKey = "n" | "s" | "e" | "w" | "t" | "b";
type SizeKey = "res" | "res3" | "nsres" | "ewres" | "tbres";

export interface RegionEdits extends Partial<Readonly<Record<BoundKey | SizeKey, string>>> {
  readonly region?: string;
  readonly raster?: readonly string[];
  readonly raster_3d?: string;
  readonly vector?: readonly string[];
  readonly rows?: number;
  readonly cols?: number;
  readonly zoom?: string;
  readonly align?: string;
  readonly grow?: number;
  /** Move bounds outward onto multiples of the cell size. */
  readonly snaps: boolean;
}

const AXES = [
  { high: "north", low: "south", keys: "ns", size: "nsres", axis: "northing" },
  { high: "east", low: "west", keys: "ew", size: "ewres", axis: "easting" },
  { high: "top", low: "bottom", keys: "tb", size: "tbres", axis: "size" },
] as const;

export async function editRegion(
  start: () => Region,
  edits: RegionEdits,
  { store, log, work }: { store: Store; log: Log; work: Work },
): Promise<Region> {
  // Loaded only when a map is named, since most calls name none and should start at once.
  const raster = async (name: string): Promise<RasterMap> =>
    (await lazy<typeof import("../../store/raster/raster_map.ts")>(
      import.meta.resolve("../../store/raster/raster_map.ts"),
    )).openRaster(store, name);
  let taken = edits.region === undefined ? undefined : store.savedRegion(edits.region);
  if (edits.raster) {
    const grids = (await Promise.all(edits.raster.map(raster))).map((map) => map.grid);
    taken = settle({ ...draftOf(regionOf(grids[0])), ...unionOf(grids) });
  }
  if (edits.raster_3d !== undefined) {
    const { openVolume } = await lazy<typeof import("../../store/volume/volume_map.ts")>(
      import.meta.resolve("../../store/volume/volume_map.ts"),
    );
    taken = regionOf(openVolume(store, edits.raster_3d).grid);
  }
  let region = taken ?? start();
  let draft = draftOf(region);
  if (edits.vector) {
    const { openVector } = await lazy<typeof import("../../store/vector/vector_map.ts")>(
      import.meta.resolve("../../store/vector/vector_map.ts"),
    );
    draft = aroundBoxes(
      region,
      edits.vector.map((name) => openVector(store, name).box()),
      edits.snaps,
    );
  }

  setBounds(draft, edits);
  setSizes(draft, edits);
  if (isLatLong(draft) && draft.east <= draft.west) {
    log.warn("East is not beyond west, so the region is taken to cross the date line.");
  }
  // As in GRASS, zoom= and align= put their own counts in place of rows= and cols=.
  let counts: Pick<RegionEdits, "rows" | "cols"> = edits;
  if (edits.zoom !== undefined) {
    counts = region = settle(draft);
    const bounds = await boundsOfData(await raster(edits.zoom), region, work);
    if (!bounds) {
      log.warn(`"${edits.zoom}" has only nulls in the region, so there is nothing to zoom to.`);
    }
    draft = { ...draftOf(region), ...bounds };
  }
  if (edits.align !== undefined) {
    alignTo(draft, (await raster(edits.align)).grid);
    if (edits.rows || edits.cols) counts = settle(draft);
  }
  if (edits.grow) grow(draft, edits.grow, log);
  if (edits.rows) draft.fixedRows = { rows: counts.rows!, rows3: region.rows3 };
  if (edits.cols) draft.fixedCols = { cols: counts.cols!, cols3: region.cols3 };
  return settle(draft);
}

/** The cell sizes stay the region's, since later edits count in those. */
function aroundBoxes(region: Region, boxes: readonly Box[], snaps: boolean): RegionDraft {
  const draft: RegionDraft = {
    ...draftOf(region),
    ...unionOf(boxes),
    top: Math.max(...boxes.map((box) => box.top)),
    bottom: Math.min(...boxes.map((box) => box.bottom)),
  };
  for (const { high, low, size } of AXES) {
    if (draft[high] !== draft[low]) continue;
    draft[high] += draft[size] / 2;
    draft[low] -= draft[size] / 2;
  }
  if (snaps) alignTo(draft, region);
  return draft;
}

function setBounds(draft: RegionDraft, edits: RegionEdits): void {
  for (const { high, low, keys, size, axis } of AXES) {
    const latLong = isLatLong(draft) && high !== "top";
    for (const [index, side] of [high, low].entries()) {
      const key = keys[index] as BoundKey;
      const text = edits[key];
      if (text === undefined) continue;
      const [, from, sign, offset] = new RegExp(`^([${keys}])([+-])(.+)$`).exec(text) ?? [];
      const value = readNumber(key, offset ?? text, offset ? "size" : axis, latLong);
      draft[side] = offset
        ? draft[from === keys[0] ? high : low] + (sign === "+" ? value : -value)
        : value;
      if (edits.snaps && high !== "top") snap(draft, side, draft[size]);
    }
  }
}

function setSizes(draft: RegionDraft, edits: RegionEdits): void {
  const targets = {
    res: ["nsres", "ewres"],
    res3: ["nsres3", "ewres3", "tbres"],
    nsres: ["nsres"],
    ewres: ["ewres"],
    tbres: ["tbres"],
  } as const;
  for (const key of Object.keys(targets) as SizeKey[]) {
    const text = edits[key];
    if (text === undefined) continue;
    const value = readNumber(key, text, "size", isLatLong(draft) && key !== "tbres");
    if (value <= 0) throw new SwardError(`${key}= must be greater than 0, not ${text}.`);
    for (const target of targets[key]) {
      draft[target] = value;
      const axis = edits.snaps && key !== "res3"
        ? AXES.find(({ size }) => size === target)
        : undefined;
      for (const side of axis ? [axis.high, axis.low] : []) snap(draft, side, value);
    }
  }
}

function snap(draft: RegionDraft, side: keyof Box, size: number): void {
  const outward = AXES.some(({ high }) => high === side) ? Math.ceil : Math.floor;
  draft[side] = outward(draft[side] / size) * size;
}

function readNumber(key: string, text: string, axis: Axis, latLong: boolean): number {
  const value = parseCoordinate(text, axis, latLong);
  if (value !== undefined) return value;
  const example = { northing: "45:30N", easting: "10:15W", size: "0:00:30" }[axis];
  throw new SwardError(
    `${key}= takes a number${latLong ? ` or degrees such as ${example}` : ""}, not "${text}".`,
  );
}

function grow(draft: RegionDraft, cells: number, log: Log): void {
  for (const { high, low, size } of AXES) {
    const [upper, lower] = [draft[high] + draft[size] * cells, draft[low] - draft[size] * cells];
    const passesPole = isLatLong(draft) && high === "north" && (upper > 90 || lower < -90);
    const outcome = passesPole ? "pass a pole" : "cross";
    if (upper > lower && !passesPole) [draft[high], draft[low]] = [upper, lower];
    else log.warn(`grow= leaves ${high} and ${low} alone: they would ${outcome}.`);
  }
}

/** The smallest part of the grid that holds all of the map's values. */
async function boundsOfData(map: RasterMap, grid: Grid, work: Work): Promise<Bounds | undefined> {
  checkGridSize(gridOf(grid), "The region");
  const reader = map.reader(grid);
  let [firstRow, lastRow, firstCol, lastCol] = [Infinity, -1, Infinity, -1];
  await work.each(bandsOf(grid), (band) => {
    const cells = reader.readDoubles(band);
    for (let i = 0; i < band.rowCount; i++) {
      const row = cells.subarray(i * grid.cols, (i + 1) * grid.cols);
      const first = row.findIndex((value) => value === value);
      if (first < 0) continue;
      firstRow = Math.min(firstRow, lastRow = band.firstRow + i);
      firstCol = Math.min(firstCol, first);
      lastCol = Math.max(lastCol, row.findLastIndex((value) => value === value));
    }
  });
  return lastRow < 0 ? undefined : {
    north: grid.north - firstRow * nsResolution(grid),
    south: grid.north - (lastRow + 1) * nsResolution(grid),
    west: grid.west + firstCol * ewResolution(grid),
    east: grid.west + (lastCol + 1) * ewResolution(grid),
  };
}

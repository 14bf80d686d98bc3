// What r3.info knows of a map, and its layouts.
import { doubleQuoted } from "../../base/assignments.ts";
import { formatFixed, formatGeneral, formatTrimmed } from "../../base/numbers.ts";
import { viewOf } from "../../base/streams.ts";
import { formatCoordinate } from "../../grid/coordinates.ts";
import { isLatLong, tbResolution } from "../../grid/region.ts";
import { projectionName, readCrs } from "../../store/project/crs.ts";
import { categoryCount } from "../../store/raster/labels.ts";
import type { Store } from "../../store/store.ts";
import { tileCounts } from "../../store/volume/volume_header.ts";
import type { VolumeMap } from "../../store/volume/volume_map.ts";
import {
  axisLine,
  boundsLines,
  boundsOf,
  framed,
  framedParts,
  headLines,
  historyParts,
  provenanceOf,
} from "./info_box.ts";

export type VolumeInfo = ReturnType<typeof volumeInfo>;

export const VERTICAL_UNITS: Readonly<Record<number, string>> = {
  1: "meters",
  2: "meters",
  3: "kilometers",
  4: "meters",
  5: "miles",
  6: "feet",
  8: "degrees",
  9: "US feet",
  101: "years",
  102: "months",
  103: "days",
  104: "hours",
  105: "minutes",
  106: "seconds",
};

export function volumeInfo(store: Store, map: VolumeMap) {
  const { grid, header } = map;
  const [history, range, tiles] = [map.history(), map.range(), tileCounts(header)];
  return {
    ...boundsOf(grid),
    bottom: grid.bottom,
    top: grid.top,
    tbres: tbResolution(grid),
    rows: grid.rows,
    cols: grid.cols,
    depths: grid.depths,
    cells: grid.rows * grid.cols * grid.depths,
    datatype: map.type,
    ncats: categoryCount(map.labels()),
    timestamp: map.timestamp() || null,
    units: header.units,
    vertical_units: VERTICAL_UNITS[header.verticalUnits] ?? "units",
    tilenumx: tiles.cols,
    tilenumy: tiles.rows,
    tilenumz: tiles.depths,
    tiledimx: header.tile.cols,
    tiledimy: header.tile.rows,
    tiledimz: header.tile.depths,
    tile_bytes: storedTileBytes(store, map),
    min: range?.min ?? null,
    max: range?.max ?? null,
    ...provenanceOf(store, map.item, history),
    title: history?.title ?? "",
    projection: grid.projection,
    projection_name: projectionName(grid.projection, readCrs(store)),
    zone: grid.zone,
  };
}

/** The tiles lie between the file's header and its index. */
function storedTileBytes(store: Store, map: VolumeMap): number {
  const { data, header: { hasIndex, headerBytes } } = map.view(map.grid);
  const hasOffset = hasIndex && headerBytes === 16 && data.size >= 16;
  const end = hasOffset ? viewOf(store.files.read(data, 0, 16)).getBigUint64(8, true) : data.size;
  return Math.max(0, Math.min(Number(end), data.size) - headerBytes);
}

/** Sizes are in bytes: of all tiles on disk, of one there on average, and of one in memory. */
export function tileFigures(info: VolumeInfo) {
  const ntiles = info.tilenumx * info.tilenumy * info.tilenumz;
  const cellBytes = info.datatype === "FCELL" ? 4 : 8;
  return {
    size: info.tile_bytes,
    ntiles,
    meansize: Math.floor(info.tile_bytes / ntiles),
    tilesize: info.tiledimx * info.tiledimy * info.tiledimz * cellBytes,
  };
}

export function volumeGridAssignments(info: VolumeInfo): string[] {
  const each = <Key extends keyof VolumeInfo>(
    keys: readonly Key[],
    text: (value: VolumeInfo[Key]) => string = String,
  ): string[] => keys.map((key) => `${key}=${text(info[key])}`);
  return [
    ...each(["north", "south", "east", "west"], (value) => formatGeneral(value, 15)),
    ...each(["bottom", "top"], formatGeneral),
    ...each(["nsres", "ewres"], (value) => formatCoordinate(value, "size", isLatLong(info))),
    ...each(["tbres"], formatGeneral),
    ...each(["rows", "cols", "depths"]),
    ...(["datatype", "timestamp", "units", "vertical_units"] as const)
      .map((key) => doubleQuoted(key, info[key] ?? "none")),
    ...each(["tilenumx", "tilenumy", "tilenumz", "tiledimx", "tiledimy", "tiledimz"]),
  ];
}

export function volumeRangeAssignments(info: VolumeInfo): string[] {
  return (["min", "max"] as const)
    .map((key) => `${key}=${info[key] === null ? "NULL" : formatFixed(info[key], 6)}`);
}

export function volumePage(info: VolumeInfo): string[] {
  const counts = [info.tilenumx, info.tilenumy, info.tilenumz];
  const shape = [info.tiledimx, info.tiledimy, info.tiledimz];
  const { size, ntiles, meansize, tilesize } = tileFigures(info);
  const trimmed = (value: number | null): string =>
    value === null ? "NULL" : formatTrimmed(value, 8);
  const [min, max] = [info.min, info.max].map((value) => trimmed(value).padStart(10));
  return framed([[
    ...headLines("Layer:", info, info.title),
    `Units:    ${info.units}`,
    `Vertical unit: ${info.vertical_units}`,
    `Timestamp: ${info.timestamp ?? "none"}`,
  ], [
    "",
    `  Type of Map:  raster_3d            Number of Categories: ${info.ncats}`,
    `  Data Type:    ${info.datatype}`,
    `  Rows:         ${info.rows}`,
    `  Columns:      ${info.cols}`,
    `  Depths:       ${info.depths}`,
    `  Total Cells:  ${info.cells}`,
    `  Total size:           ${size} Bytes`,
    `  Number of tiles:      ${ntiles}`,
    `  Mean tile size:       ${meansize} Bytes`,
    `  Tile size in memory:  ${tilesize} Bytes`,
    `  Number of tiles in x, y and  z:   ${counts.join(", ")}`,
    `  Dimension of a tile in x, y, z:   ${shape.join(", ")}`,
    "",
    `       Projection: ${info.projection_name} (zone ${info.zone})`,
    ...boundsLines(info),
    axisLine("TB", [info.top, info.bottom, info.tbres].map(trimmed)),
    `  Range of data:   min = ${min} max = ${max}`,
    "",
    ...framedParts(historyParts(info)),
  ]]);
}

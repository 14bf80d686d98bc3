// The syntax of WIND, saved regions and raster headers.
import { capitalize, DamagedError } from "../../base/errors.ts";
import { formatFixed, formatTrimmed, parseInteger } from "../../base/numbers.ts";
import { type Axis, formatCoordinate, parseCoordinate } from "../../grid/coordinates.ts";
import {
  cellsAcross,
  checkGridSize,
  ewResolution,
  type Grid,
  isLatLong,
  nsResolution,
  type Region,
  tbResolution,
  volumeGridOf,
  wrapLongitudes,
} from "../../grid/region.ts";
import { formatKeyFile, parseKeyFile } from "./key_file.ts";

const KEY_WIDTH = 12;

export function parseRegion(text: string, subject: string): Region {
  const keys = parseKeyFile(text);
  const damaged = (cause: string): DamagedError => new DamagedError(subject, cause);
  const read = (key: string, parse: (text: string) => number | undefined, fallback?: number) => {
    const given = keys.get(key);
    const value = given === undefined ? fallback : parse(given);
    if (value !== undefined) return value;
    throw damaged(given === undefined ? `it has no "${key}"` : `"${key}" is "${given}"`);
  };
  const projection = read("proj", parseInteger);
  const latLong = isLatLong({ projection });
  const coordinate = (key: string, axis: Axis): number =>
    read(key, (text) => parseCoordinate(text, axis, latLong));
  const count = (key: string, sizeKey: string, extent: number, fallback?: number): number => {
    const bySize = keys.has(sizeKey) && !keys.has(key);
    const value = bySize
      ? cellsAcross(extent, coordinate(sizeKey, "size"))
      : read(key, parseInteger, fallback);
    if (!(value >= 1 && Number.isFinite(value))) throw damaged(`"${key}" is ${value}`);
    return value;
  };

  const [north, south] = [coordinate("north", "northing"), coordinate("south", "northing")];
  let [west, east] = [coordinate("west", "easting"), coordinate("east", "easting")];
  if (latLong && Math.max(...[west, east, north, south].map(Math.abs)) > 1e4) {
    throw damaged("its bounds are not degrees");
  }
  if (latLong) ({ west, east } = wrapLongitudes(west, east));
  const height = (text: string): number | undefined => parseCoordinate(text, "size", false);
  const [top, bottom] = [read("top", height, 1), read("bottom", height, 0)];
  if (north <= south) throw damaged("north is not above south");
  if (east <= west) throw damaged("east is not beyond west");
  if (top <= bottom) throw damaged("top is not above bottom");
  const rows = count("rows", "n-s resol", north - south);
  const cols = count("cols", "e-w resol", east - west);
  const region = {
    projection,
    zone: read("zone", parseInteger),
    ...{ north, south, east, west, top, bottom, rows, cols },
    rows3: count("rows3", "n-s resol3", north - south, rows),
    cols3: count("cols3", "e-w resol3", east - west, cols),
    depths: count("depths", "t-b resol", top - bottom, 1),
  };
  const disagreeing = ([
    ["rows3", keys.get("n-s resol3"), north - south, latLong],
    ["cols3", keys.get("e-w resol3"), east - west, latLong],
    ["depths", keys.get("t-b resol"), top - bottom, false],
  ] as const).flatMap(([name, text = "", extent, isAngle]) => {
    const size = parseCoordinate(text, "size", isAngle) ?? 0;
    if (!(size > 0) || cellsAcross(extent, size) === region[name]) return [];
    // With very many cells, the rounding of the size alone gives another count.
    const isRounded = formatCoordinate(extent / region[name], "size", isAngle) === text;
    return isRounded ? [] : [[name, cellsAcross(extent, size)]];
  });
  return disagreeing.length
    ? { ...region, countsOfSizes: Object.fromEntries(disagreeing) }
    : region;
}

/** The grid of a map's header, which must be of a size that can be read. */
export function parseGrid(text: string, subject: string): Grid {
  const { projection, zone, north, south, east, west, rows, cols } = parseRegion(text, subject);
  const grid = { projection, zone, north, south, east, west, rows, cols };
  checkGridSize(grid, capitalize(subject));
  return grid;
}

export function formatGrid(grid: Grid, more: readonly [string, string | number][] = []): string {
  const text = (value: number, axis: Axis): string =>
    formatCoordinate(value, axis, isLatLong(grid));
  return formatKeyFile([
    ["proj", grid.projection],
    ["zone", grid.zone],
    ["north", text(grid.north, "northing")],
    ["south", text(grid.south, "northing")],
    ["east", text(grid.east, "easting")],
    ["west", text(grid.west, "easting")],
    ["cols", grid.cols],
    ["rows", grid.rows],
    ["e-w resol", text(ewResolution(grid), "size")],
    ["n-s resol", text(nsResolution(grid), "size")],
    ...more,
  ], KEY_WIDTH);
}

export function formatRegion(region: Region): string {
  const volume = volumeGridOf(region);
  const size = (value: number): string => formatCoordinate(value, "size", isLatLong(region));
  return formatGrid(region, [
    ["top", formatFixed(region.top, 15)],
    ["bottom", formatFixed(region.bottom, 15)],
    ["cols3", region.cols3],
    ["rows3", region.rows3],
    ["depths", region.depths],
    ["e-w resol3", size(ewResolution(volume))],
    ["n-s resol3", size(nsResolution(volume))],
    ["t-b resol", formatTrimmed(tbResolution(volume), 8)],
  ]);
}

/** The region as later commands will see it, with its bounds rounded as they are stored. */
export function asStored(region: Region): Region {
  return parseRegion(formatRegion(region), "the new region");
}

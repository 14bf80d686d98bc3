import { capitalize, DamagedError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { formatFixed, parseInteger, parseNumber } from "../../base/numbers.ts";
import type { FloatType } from "../../grid/cells.ts";
import {
  checkGridSize,
  ewResolution,
  nsResolution,
  tbResolution,
  type VolumeGrid,
} from "../../grid/region.ts";
import { formatKeyFile, parseKeyFile } from "../project/key_file.ts";

export interface TileShape {
  readonly cols: number;
  readonly rows: number;
  readonly depths: number;
}

export interface VolumeHeader {
  readonly grid: VolumeGrid;
  readonly type: FloatType;
  readonly tile: TileShape;
  readonly compressed: boolean;
  /** Bits of the mantissa that were kept; -1 for all. */
  readonly precision: number;
  readonly bigEndian: boolean;
  readonly hasIndex: boolean;
  /** Where the tiles start in the data file. */
  readonly headerBytes: number;
  readonly units: string;
  /** GRASS's code: 0 undefined, 4 metres, 6 feet and so on. */
  readonly verticalUnits: number;
}

/** How many tiles there are along each axis. */
export function tileCounts({ grid, tile }: Pick<VolumeHeader, "grid" | "tile">): TileShape {
  return {
    cols: Math.ceil(grid.cols / tile.cols),
    rows: Math.ceil(grid.rows / tile.rows),
    depths: Math.ceil(grid.depths / tile.depths),
  };
}

export function parseVolumeHeader(text: string, subject: string): VolumeHeader {
  const keys = parseKeyFile(text);
  const fail = (cause: string): never => {
    throw new DamagedError(subject, cause);
  };
  const invalid = (key: string): never => fail(`its header has no valid "${key}"`);
  const real = (key: string): number => parseNumber(keys.get(key) ?? "") ?? invalid(key);
  const whole = (key: string, least = -Infinity): number => {
    const value = parseInteger(keys.get(key) ?? "");
    return value !== undefined && value >= least ? value : invalid(key);
  };
  const grid: VolumeGrid = {
    projection: whole("Proj"),
    zone: whole("Zone"),
    north: real("North"),
    south: real("South"),
    east: real("East"),
    west: real("West"),
    top: real("Top"),
    bottom: real("Bottom"),
    rows: whole("nofRows", 1),
    cols: whole("nofCols", 1),
    depths: whole("nofDepths", 1),
  };
  if (grid.north <= grid.south || grid.east <= grid.west || grid.top <= grid.bottom) {
    fail("its bounds are inverted");
  }
  checkGridSize(grid, capitalize(subject));
  // Tiles are clipped to the map, so one that is larger is the same as one that just fits.
  const tile = {
    cols: Math.min(grid.cols, whole("TileDimensionX", 1)),
    rows: Math.min(grid.rows, whole("TileDimensionY", 1)),
    depths: Math.min(grid.depths, whole("TileDimensionZ", 1)),
  };
  if (tile.cols * tile.rows * tile.depths > LIMITS.tileCells) fail("its tiles are too large");
  const type = keys.get("CellType");
  return {
    grid,
    tile,
    type: type === "float" ? "FCELL" : type === "double" ? "DCELL" : invalid("CellType"),
    compressed: whole("useCompression") !== 0,
    precision: whole("Precision", -1),
    bigEndian: whole("useXdr") !== 0,
    hasIndex: whole("hasIndex") !== 0,
    headerBytes: whole("nofHeaderBytes", 0),
    units: keys.get("Units") ?? "none",
    verticalUnits: parseInteger(keys.get("VerticalUnits") ?? "") ?? 0,
  };
}

export function formatVolumeHeader(header: VolumeHeader): string {
  const { grid, tile } = header;
  const exact = (value: number): string => formatFixed(value, 50);
  return formatKeyFile(Object.entries({
    "Proj": grid.projection,
    "Zone": grid.zone,
    "North": exact(grid.north),
    "South": exact(grid.south),
    "East": exact(grid.east),
    "West": exact(grid.west),
    "Top": exact(grid.top),
    "Bottom": exact(grid.bottom),
    "nofRows": grid.rows,
    "nofCols": grid.cols,
    "nofDepths": grid.depths,
    "n-s resol": exact(nsResolution(grid)),
    "e-w resol": exact(ewResolution(grid)),
    "t-b resol": exact(tbResolution(grid)),
    "TileDimensionX": tile.cols,
    "TileDimensionY": tile.rows,
    "TileDimensionZ": tile.depths,
    "CellType": header.type === "FCELL" ? "float" : "double",
    "useCompression": Number(header.compressed),
    "useRle": 0,
    "useLzw": 0,
    "Precision": header.precision,
    "nofHeaderBytes": header.headerBytes,
    "useXdr": Number(header.bigEndian),
    "hasIndex": Number(header.hasIndex),
    "Units": header.units,
    "VerticalUnits": header.verticalUnits,
    "Version": 2,
  }));
}

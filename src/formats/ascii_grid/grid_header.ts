// The headers of GRASS's 2D and 3D ASCII grids, and of Surfer's.
import { SwardError } from "../../base/errors.ts";
import { formatFixed, formatGeneral, parseInteger } from "../../base/numbers.ts";
import { suggest } from "../../base/suggest.ts";
import type { CellType } from "../../grid/cells.ts";
import { type Axis, formatCoordinate, parseCoordinate } from "../../grid/coordinates.ts";
import {
  checkGridSize,
  ewResolution,
  type Grid,
  gridOf,
  isLatLong,
  nsResolution,
  type VolumeGrid,
  volumeGridOf,
} from "../../grid/region.ts";
import { settleCounted } from "../../grid/region_draft.ts";
import { numberInStyle, twoReadings } from "../text/number_text.ts";
import { describeInput, excerpt, LineError } from "../text/text_input.ts";
import type { GridText } from "./grid_text.ts";

type Crs = Pick<Grid, "projection" | "zone">;

export interface RasterHeader {
  readonly grid: Grid;
  readonly type?: CellType;
  readonly multiplier?: number;
  readonly nullText?: string;
}

/** The order of the values in a 3D grid, where it is not from the north and from the bottom. */
export interface CellOrder {
  readonly fromSouth: boolean;
  readonly fromTop: boolean;
}

export const SURFER_NULL = "1.70141e+038";

const PLANE_KEYS = ["north", "south", "east", "west", "rows", "cols"];
/** Lines of a raster's own header file, which the project and the other keys make needless. */
const NEEDLESS_LINE = /^(proj|zone|e-w resol|n-s resol)\s*:/i;
const TYPES = { int: "CELL", float: "FCELL", double: "DCELL" } as const;

export function readRasterHeader(text: GridText, crs: Crs): RasterHeader {
  const fields = new Fields(text, [...PLANE_KEYS, "null", "type", "multiplier"]);
  const type = fields.has("type") ? fields.choice("type", ["int", "float", "double"]) : undefined;
  return {
    grid: gridOf(checked(text, { ...fields.plane(crs), top: 1, bottom: 0, depths: 1 })),
    type: type && TYPES[type],
    multiplier: fields.has("multiplier") ? fields.number("multiplier") : undefined,
    nullText: fields.has("null") ? fields.text("null") : undefined,
  };
}

export function readVolumeHeader(text: GridText, crs: Crs): { grid: VolumeGrid; order: CellOrder } {
  const fields = new Fields(text, ["version", "order", ...PLANE_KEYS, "top", "bottom", "levels"]);
  const order = fields.has("order")
    ? fields.choice("order", ["nsbt", "nstb", "snbt", "sntb"])
    : "nsbt";
  const grid = checked(text, {
    ...fields.plane(crs),
    top: fields.number("top"),
    bottom: fields.number("bottom"),
    depths: fields.count("levels"),
  });
  return { grid, order: { fromSouth: order.startsWith("sn"), fromTop: order.endsWith("tb") } };
}

/** Surfer gives the centres of the outer cells, where GRASS gives their edges. */
export function readSurferHeader(text: GridText, { projection, zone }: Crs): RasterHeader {
  if (text.peekLine() !== "DSAA") throw text.fault('a Surfer ASCII grid starts with "DSAA".');
  const pair = (what: string, accepts: (a: number, b: number) => boolean): number[] => {
    text.skipLine();
    const line = text.peekLine() ?? "";
    const values = line.split(/\s+/).map((word) => numberInStyle(word, {}) ?? NaN);
    if (values.length === 2 && accepts(values[0], values[1])) return values;
    throw text.fault(`expected ${what}, not ${excerpt(line)}.`);
  };
  const isCount = (count: number): boolean => Number.isInteger(count) && count > 1;
  const [cols, rows] = pair("2 or more columns and rows", (a, b) => isCount(a) && isCount(b));
  const [left, right] = pair("the least and the greatest x", (a, b) => a < b);
  const [low, high] = pair("the least and the greatest y", (a, b) => a < b);
  pair("the least and the greatest value", () => true);
  text.skipLine();
  const [dx, dy] = [(right - left) / (cols - 1) / 2, (high - low) / (rows - 1) / 2];
  const bounds = { north: high + dy, south: low - dy, east: right + dx, west: left - dx };
  const grid = { projection, zone, ...bounds, rows, cols, top: 1, bottom: 0, depths: 1 };
  return { grid: gridOf(checked(text, grid)), nullText: SURFER_NULL };
}

export function formatRasterHeader(grid: Grid): string {
  const edge = (key: "north" | "south" | "east" | "west", axis: Axis): string =>
    `${key}: ${formatCoordinate(grid[key], axis, isLatLong(grid))}\n`;
  return edge("north", "northing") + edge("south", "northing") + edge("east", "easting") +
    edge("west", "easting") + `rows: ${grid.rows}\ncols: ${grid.cols}\n`;
}

export function formatSurferHeader(grid: Grid, range?: { min: number; max: number }): string {
  const [dx, dy] = [ewResolution(grid) / 2, nsResolution(grid) / 2];
  const pair = (...values: number[]): string =>
    values.map((value) =>
      isLatLong(grid) ? formatGeneral(value, 15) : formatCoordinate(value, "size", false)
    ).join(" ");
  return [
    "DSAA ",
    `${grid.cols} ${grid.rows}`,
    pair(grid.west + dx, grid.east - dx),
    pair(grid.south + dy, grid.north - dy),
    range ? `${formatFixed(range.min, 6)} ${formatFixed(range.max, 6)}\n` : "0.000000 0.000000\n",
  ].join("\n");
}

/** Without `order`, the header of GRASS 6. */
export function formatVolumeHeader(grid: VolumeGrid, order?: CellOrder): string {
  const start = order
    ? `version: grass7\norder: ${order.fromSouth ? "sn" : "ns"}${order.fromTop ? "tb" : "bt"}\n`
    : "";
  const edges = (["north", "south", "east", "west", "top", "bottom"] as const)
    .map((key) => `${key}: ${formatFixed(grid[key], 6)}\n`).join("");
  return `${start}${edges}rows: ${grid.rows}\ncols: ${grid.cols}\nlevels: ${grid.depths}\n`;
}

function checked(text: GridText, grid: VolumeGrid): VolumeGrid {
  try {
    checkGridSize(grid, "The grid");
    return { ...volumeGridOf(settleCounted(grid)), depths: grid.depths };
  } catch (error) {
    if (!(error instanceof SwardError)) throw error;
    throw new SwardError(`The header of ${describeInput(text.name)} is wrong. ${error.message}`);
  }
}

/** The `key: value` lines at the top, in any order and case. */
class Fields {
  readonly #entries = new Map<string, { value: string; line: number }>();

  constructor(private readonly source: GridText, keys: readonly string[]) {
    for (let line; (line = source.peekLine()) !== undefined; source.skipLine()) {
      if (NEEDLESS_LINE.test(line)) continue;
      const [, word, colon, value] = /^([a-z_]+)\s*([:=]?)[\s,;]*(.*)$/is.exec(line) ?? [];
      const key = word?.toLowerCase();
      if (key === "ncols" || key === "dsaa" || (key === "version" && !keys.includes(key))) {
        throw source.fault(otherFormat(key));
      }
      if (!colon && !(keys.includes(key) && key !== "null")) break;
      if (!keys.includes(key)) {
        throw source.fault(`"${word}" is no key of the header.${suggest(word, keys, "Keys")}`);
      }
      if (this.#entries.has(key)) throw source.fault(`the header gives "${key}" twice.`);
      this.#entries.set(key, { value, line: source.line });
    }
  }

  has(key: string): boolean {
    return this.#entries.has(key);
  }

  text(key: string): string {
    const entry = this.#entries.get(key);
    if (entry) return entry.value;
    const next = this.source.peekLine();
    if (next === undefined && this.#entries.size === 0) {
      throw new SwardError(`There is nothing in ${describeInput(this.source.name)}.`);
    }
    throw new SwardError(
      `The header of ${describeInput(this.source.name)} has no "${key}:" line` +
        (next === undefined ? "." : `. It ends at line ${this.source.line}: ${excerpt(next)}.`),
    );
  }

  number(key: string): number {
    const value = numberInStyle(this.text(key), {});
    if (value === undefined) throw this.#fault(key, `${twoReadings(this.text(key))}.`);
    if (Number.isNaN(value)) throw this.#wrong(key, "a number");
    return value;
  }

  count(key: string): number {
    const count = parseInteger(this.text(key)) ?? 0;
    if (count < 1) throw this.#wrong(key, "a whole number above 0");
    return count;
  }

  choice<Choice extends string>(key: string, choices: readonly Choice[]): Choice {
    const choice = choices.find((choice) => choice === this.text(key).toLowerCase());
    if (choice === undefined) throw this.#wrong(key, `one of ${choices.join(", ")}`);
    return choice;
  }

  plane({ projection, zone }: Crs): Grid {
    const edge = (key: string, axis: Axis): number =>
      parseCoordinate(this.text(key), axis, isLatLong({ projection })) ?? this.number(key);
    return {
      projection,
      zone,
      north: edge("north", "northing"),
      south: edge("south", "northing"),
      east: edge("east", "easting"),
      west: edge("west", "easting"),
      rows: this.count("rows"),
      cols: this.count("cols"),
    };
  }

  #wrong(key: string, expected: string): LineError {
    return this.#fault(key, `${key} must be ${expected}, not ${excerpt(this.text(key))}.`);
  }

  #fault(key: string, cause: string): LineError {
    return new LineError(this.source.name, this.#entries.get(key)!.line, cause);
  }
}

function otherFormat(key: string): string {
  if (key === "ncols") return "this is an Esri ASCII grid. Import it with r.in.gdal.";
  return key === "dsaa"
    ? "this is a Surfer grid. Import it with r.in.ascii -s."
    : "this is a 3D grid. Import it with r3.in.ascii.";
}

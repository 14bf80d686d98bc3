// What may come with a bare array: the header of GMT's native grids, and the side files of BIL.
import { formatFixed, formatGeneral } from "../../base/numbers.ts";
import { viewOf } from "../../base/streams.ts";
import {
  type Bounds,
  ewResolution,
  type Grid,
  isLatLong,
  nsResolution,
} from "../../grid/region.ts";
import type { RawLayout } from "./raw_cells.ts";

export const GMT_HEADER_BYTES = 892;

/** Where the ten reals start, after three integers. */
const GMT_REALS = 12;
/** The values are of cells, not of the grid's nodes. */
const PIXEL_REGISTRATION = 1;

export interface GmtFacts {
  readonly min: number;
  readonly max: number;
  readonly title: string;
  readonly command: string;
  readonly remark: string;
}

export function gmtHeader(grid: Grid, facts: GmtFacts, { isBigEndian }: RawLayout): Uint8Array {
  const bytes = new Uint8Array(GMT_HEADER_BYTES), view = viewOf(bytes);
  const { west, east, south, north, rows, cols } = grid;
  [cols, rows, PIXEL_REGISTRATION].forEach((value, i) => view.setInt32(4 * i, value, !isBigEndian));
  const [scale, offset] = [1, 0];
  const sizes = [ewResolution(grid), nsResolution(grid)];
  const reals = [west, east, south, north, facts.min, facts.max, ...sizes, scale, offset];
  reals.forEach((value, i) => view.setFloat64(GMT_REALS + 8 * i, value, !isBigEndian));
  const unit = isLatLong(grid) ? "degrees" : "Meters";
  const texts = [
    [unit, 80],
    [unit, 80],
    ["elevation", 80],
    [facts.title, 80],
    [facts.command, 320],
    [facts.remark, 160],
  ] as const;
  let at = GMT_REALS + 8 * reals.length;
  for (const [text, length] of texts) {
    new TextEncoder().encodeInto(text, bytes.subarray(at, at + length - 1));
    at += length;
  }
  return bytes;
}

/** Undefined if the bytes are no such header in this byte order. */
export function gridOfGmtHeader(
  bytes: Uint8Array,
  { isBigEndian }: RawLayout,
): Bounds & { rows: number; cols: number } | undefined {
  const view = viewOf(bytes);
  const [cols, rows, registration] = [0, 4, 8].map((at) => view.getInt32(at, !isBigEndian));
  const [west, east, south, north, , , ewres, nsres] = Array.from(
    { length: 8 },
    (_, i) => view.getFloat64(GMT_REALS + 8 * i, !isBigEndian),
  );
  const isSound = rows > 0 && cols > 0 && (registration === 0 || registration === 1) &&
    [west, east, south, north, ewres, nsres].every(Number.isFinite);
  if (!isSound) return undefined;
  // Otherwise the bounds run through the centres of the outer cells.
  const half = registration === PIXEL_REGISTRATION ? 0 : 0.5;
  return {
    ...{ north: north + half * nsres, south: south - half * nsres, rows },
    ...{ east: east + half * ewres, west: west - half * ewres, cols },
  };
}

export function bilHeader(grid: Grid, layout: RawLayout, skipped: number, standIn: number): string {
  return [
    `nrows ${grid.rows}`,
    `ncols ${grid.cols}`,
    "nbands 1",
    `nbits ${8 * layout.bytes}`,
    `byteorder ${layout.isBigEndian ? "M" : "I"}`,
    "layout bil",
    `skipbytes ${skipped}`,
    `nodata ${exactly(standIn, formatGeneral(standIn))}`,
    "",
  ].join("\n");
}

export function worldFile(grid: Grid): string {
  const [width, height] = [ewResolution(grid), nsResolution(grid)];
  const [a, e, c, f] = [width, -height, grid.west + width / 2, grid.north - height / 2]
    .map((value) => exactly(value, formatFixed(value, 6)));
  return [a, "0.0", "0.0", e, c, f, ""].join("\n");
}

/** GRASS's digits, unless they stand for another number. */
function exactly(value: number, text: string): string {
  return Number(text) === value || Number.isNaN(value) ? text : `${value}`;
}

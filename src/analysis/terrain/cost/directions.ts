// The three ways in which maps give directions.
import { bandsOf } from "../../../grid/bands.ts";
import type { Grid } from "../../../grid/region.ts";
import type { Work } from "../../../parallel/work.ts";
import type { RasterMap } from "../../../store/raster/raster_map.ts";
import { MOVE_BITS, MOVE_DEGREES } from "./moves.ts";

export type DirectionFormat = "degree" | "45degree" | "bitmask";

const MAX_BITMASK = 0xffff;

/** The set of moves that a positive value stands for, or undefined if it is no direction. */
export function movesOf(value: number, format: DirectionFormat): number | undefined {
  if (format === "bitmask") {
    return Number.isInteger(value) && value <= MAX_BITMASK ? value : undefined;
  }
  return MOVE_BITS[MOVE_DEGREES.indexOf(format === "degree" ? value : 45 * value)];
}

/** By the greatest value, and where degrees and bitmasks overlap, by whether all could be degrees. */
export async function guessFormat(
  work: Work,
  map: RasterMap,
  region: Grid,
): Promise<DirectionFormat> {
  const reader = map.reader(region);
  let max = map.range()?.max ?? 0, areDegrees = true;
  // Above 255 the range decides. Below it, or with none stored, the cells must.
  await work.each(max > 255 ? [] : bandsOf(region), (band) => {
    for (const value of reader.readDoubles(band)) {
      if (value > max) max = value;
      if (value > 0 && areDegrees) areDegrees = Number.isInteger(value / 22.5);
    }
  });
  if (max <= 8) return "45degree";
  return max <= 360 && (areDegrees || max > 255) ? "degree" : "bitmask";
}

// Choosing the type and the no-data value of an exported file.
import type { CellType } from "../../grid/cells.ts";
import type { MapRange } from "../../store/raster/value_range.ts";
import type { PixelType } from "./pixels.ts";

const MAX_FLOAT32 = 3.4028234663852886e38;

export const PIXEL_RANGES: Readonly<Record<PixelType, readonly [min: number, max: number]>> = {
  Byte: [0, 255],
  UInt16: [0, 65535],
  Int16: [-32768, 32767],
  Int32: [-(2 ** 31), 2 ** 31 - 1],
  UInt32: [0, 2 ** 32 - 1],
  Float32: [-MAX_FLOAT32, MAX_FLOAT32],
  Float64: [-Infinity, Infinity],
};

/** The types that suit such maps, best first. `range` is undefined if all cells are null. */
export function suitableTypes(type: CellType, range: MapRange | undefined): PixelType[] {
  if (type === "DCELL") return ["Float64"];
  if (type === "FCELL") return ["Float32", "Float64"];
  const integers = (["Byte", "UInt16", "Int16"] as const)
    .filter((name) => range && holds(name, range.min) && holds(name, range.max));
  const isExactAsFloat = Math.max(-(range?.min ?? 0), range?.max ?? 0) <= 2 ** 24;
  return [...integers, "Int32", ...isExactAsFloat ? ["Float32" as const] : [], "Float64"];
}

/** Whether a pixel of this type can be the value, or for floats nearly so. */
export function holds(type: PixelType, value: number): boolean {
  const [min, max] = PIXEL_RANGES[type];
  if (type.startsWith("Float")) return !Number.isFinite(value) || Math.abs(value) <= max * 1.000001;
  return Number.isInteger(value) && value >= min && value <= max;
}

/** NaN, or an end of the type's range that the maps do not reach, if there is one. */
export function defaultNoData(type: PixelType, range: MapRange | undefined): number {
  if (type.startsWith("Float")) return NaN;
  const [min, max] = PIXEL_RANGES[type];
  const isFree = (end: number) => !range || (end === min ? range.min > min : range.max < max);
  const ends = min === 0 ? [max, min] : [min, max];
  return ends.find(isFree) ?? ends[0];
}

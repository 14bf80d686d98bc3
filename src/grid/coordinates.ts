// Coordinates and cell sizes as text: decimals, or degrees, minutes and seconds.
import { parseAngle } from "./angles.ts";
import { formatFixed, formatTrimmed, parseNumber } from "../base/numbers.ts";

export type Axis = "northing" | "easting" | "size";

const LETTERS = { northing: "NS", easting: "EW", size: "" } as const;

/** As GRASS stores and prints it: up to 8 decimals, or `45:30:15.5N` in lat/long. */
export function formatCoordinate(value: number, axis: Axis, latLong: boolean): string {
  if (!latLong) return formatTrimmed(value, 8);
  const size = Math.abs(value);
  let degrees = Math.trunc(size);
  let minutes = Math.trunc((size - degrees) * 60);
  let seconds = formatFixed(Math.max(0, ((size - degrees) * 60 - minutes) * 60), 6);
  if (Number(seconds) >= 60) [minutes, seconds] = [minutes + 1, "0"];
  if (minutes >= 60) [degrees, minutes] = [degrees + 1, 0];
  const parts = [String(degrees)];
  if (minutes || Number(seconds)) parts.push(String(minutes).padStart(2, "0"));
  if (Number(seconds)) parts.push(seconds.padStart(9, "0").replace(/\.?0*$/, ""));
  const text = parts.join(":");
  return text === "0" ? text : text + LETTERS[axis].charAt(value < 0 ? 1 : 0);
}

/** Reads a decimal or, in lat/long, an angle that has its marks or the letter of its side. */
export function parseCoordinate(text: string, axis: Axis, latLong: boolean): number | undefined {
  const decimal = parseNumber(text);
  if (decimal !== undefined || !latLong) return decimal;
  const angle = parseAngle(text);
  if (!angle) return undefined;
  if (axis === "size") return angle.axis || angle.degrees < 0 ? undefined : angle.degrees;
  return angle.isBare || (angle.axis ?? axis) !== axis ? undefined : angle.degrees;
}

// Coordinates and cell sizes as text: decimals, or degrees, minutes and seconds.
import { formatFixed, formatTrimmed, parseNumber } from "../base/numbers.ts";

export type Axis = "northing" | "easting" | "size";

const LETTERS = { northing: "NS", easting: "EW", size: "" } as const;
const SEXAGESIMAL = /^(\d+)(?::(\d+)(?::(\d+(?:\.\d*)?))?)?\s*([NSEW]?)$/i;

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

/** Reads a decimal or, in lat/long, `D:M:S` with the letter that suits the axis. */
export function parseCoordinate(text: string, axis: Axis, latLong: boolean): number | undefined {
  const decimal = parseNumber(text);
  if (decimal !== undefined || !latLong) return decimal;
  const [, degrees, minutes = "0", seconds = "0", letter] = SEXAGESIMAL.exec(text.trim()) ?? [];
  if (degrees === undefined || Number(minutes) >= 60 || Number(seconds) >= 60) return undefined;
  const side = axis === "size"
    ? (letter ? -1 : 0)
    : LETTERS[axis].indexOf(letter.toUpperCase() || "?");
  if (side < 0) return undefined;
  const [whole, fraction = ""] = seconds.split(".");
  const parts = Number(fraction) / 10 ** fraction.length;
  const size = Number(degrees) + Number(minutes) / 60 + (Number(whole) + parts) / 3600;
  return side === 1 && size !== 0 ? -size : size;
}

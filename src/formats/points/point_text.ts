// Coordinates as m.proj reads and writes them.
import { formatFixed, parseNumber } from "../../base/numbers.ts";

/** `74d30'15.5"W`, `74:30:15.5W`, `74°30'W` or `W74.5`. */
const ANGLE =
  /^([NSEW+-]?)(\d+(?:\.\d*)?)(?:[d°:](?:(\d+(?:\.\d*)?)(?:['′:](?:(\d+(?:\.\d*)?)(?:["″]|'')?)?)?)?)?([NSEW]?)$/i;
const SECOND_DECIMALS = 5;

/** A number or, if `letters` names the two sides of a lat/long axis, an angle. */
export function parsePosition(text: string, letters?: "EW" | "NS"): number | undefined {
  const number = parseNumber(text);
  if (number !== undefined || !letters) return number;
  const [, before, degrees, minutes = "0", seconds = "0", after] = ANGLE.exec(text.trim()) ?? [];
  if (degrees === undefined || (before && after) || +minutes >= 60 || +seconds >= 60) {
    return undefined;
  }
  const side = (before || after || "+").toUpperCase();
  if (!`+-${letters}`.includes(side)) return undefined;
  return (side === "-" || side === letters[1] ? -1 : 1) *
    (+degrees + +minutes / 60 + +seconds / 3600);
}

/** As PROJ's cs2cs prints it: `73d44'37.26476"W`, without the parts that are 0. */
export function formatAngle(angle: number, letters: "EW" | "NS"): string {
  const perSecond = 10 ** SECOND_DECIMALS;
  const units = Math.round(Math.abs(angle) * 3600 * perSecond);
  const seconds = units % (60 * perSecond) / perSecond;
  const minutes = Math.floor(units / (60 * perSecond)) % 60;
  const degrees = Math.floor(units / (3600 * perSecond));
  const secondsText = formatFixed(seconds, SECOND_DECIMALS).replace(/\.?0*$/, "");
  const rest = seconds ? `${minutes}'${secondsText}"` : minutes ? `${minutes}'` : "";
  return `${degrees}d${rest}${letters[angle < 0 ? 1 : 0]}`;
}

// Coordinates as m.proj reads and writes them.
import { formatFixed, parseNumber } from "../../base/numbers.ts";
import { joinAngles, parseAngle } from "../../grid/angles.ts";

const SECOND_DECIMALS = 5;

/** A number or, if `letters` names the two sides of a lat/long axis, an angle. */
export function parsePosition(text: string, letters?: "EW" | "NS"): number | undefined {
  const number = parseNumber(text);
  if (number !== undefined || !letters) return number;
  const angle = parseAngle(text), axis = letters === "EW" ? "easting" : "northing";
  return (angle?.axis ?? axis) === axis ? angle?.degrees : undefined;
}

/** The fields of a line, which blanks separate too, unless they are inside an angle. */
export function positionFields(line: string, separator: string, isLatLong: boolean): string[] {
  const cells = line.split(separator).map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
  const [a, b] = cells.slice(0, 2).map((cell) => cell.includes(" ") ? parseAngle(cell) : undefined);
  const isPair = isLatLong && a !== undefined && b !== undefined;
  const rest = joinAngles(cells.slice(isPair ? 2 : 0).join(" ")).split(/[^\S\u202f]+/);
  return [...isPair ? cells.slice(0, 2) : [], ...rest.filter(Boolean)]
    .map((field) => field.replace(/^"(.*)"$/, "$1"));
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

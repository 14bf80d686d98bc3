// Features as text: GRASS's standard format, and well-known text.
import { formatFixed, formatTrimmed, parseInteger, parseNumber } from "../../base/numbers.ts";
import { FEATURE, type Features } from "../../geometry/features.ts";
import { Ring, ringsOfArea } from "../../geometry/ring.ts";
import type { Areas } from "../../geometry/topology.ts";

/** By feature type. */
const LETTERS = " PLBCFK";
export const TEXT_KEYS = ["ORGANIZATION", "DIGIT DATE", "DIGIT NAME", "MAP NAME", "MAP DATE"];

/** From the text of a map's `head` file, since GRASS keeps the spaces that end its lines. */
export function formatStandardHeader(head: string): string {
  const text = (key: string): string => new RegExp(`^${key}: *(.*)`, "m").exec(head)?.[1] ?? "";
  const entries = [
    ...TEXT_KEYS.map((key) => [key, text(key)]),
    ["MAP SCALE", parseInteger(text("MAP SCALE")) ?? 1],
    ["OTHER INFO", text("OTHER INFO")],
    ["ZONE", parseInteger(text("ZONE")) ?? 0],
    ["MAP THRESH", formatFixed(parseNumber(text("MAP THRESH")) ?? 0, 6)],
  ];
  return `${entries.map(([key, value]) => `${`${key}:`.padEnd(14)}${value}\n`).join("")}VERTI:\n`;
}

export function formatStandard(features: Features, index: number, decimals: number): string {
  const { types, starts, x, y, z, categoryStarts, layers, categories } = features;
  const count = categoryStarts[index + 1] - categoryStarts[index];
  const field = (value: number): string => ` ${formatTrimmed(value, decimals).padEnd(12)}`;
  const vertices = starts[index + 1] - starts[index];
  let text = `${LETTERS[types[index]]}  ${vertices}${count ? ` ${count}` : ""}\n`;
  for (let at = starts[index]; at < starts[index + 1]; at++) {
    text += `${field(x[at])}${field(y[at])}${z ? field(z[at]) : ""}\n`;
  }
  for (let at = categoryStarts[index]; at < categoryStarts[index + 1]; at++) {
    text += ` ${`${layers[at]}`.padEnd(5)} ${`${categories[at]}`.padEnd(10)}\n`;
  }
  return text;
}

/** A point or a line. GRASS calls a closed line a ring. */
export function formatWkt(
  { types, starts, x, y, z }: Features,
  index: number,
  decimals: number,
): string {
  const [first, last] = [starts[index], starts[index + 1] - 1];
  const isClosed = last - first > 1 && x[first] === x[last] && y[first] === y[last] &&
    z?.[first] === z?.[last];
  const name = types[index] === FEATURE.point ? "POINT" : isClosed ? "LINEARRING" : "LINESTRING";
  return `${name}${vertexList({ x, y, z }, first, last + 1, decimals)}\n`;
}

/** Gives the function that writes an area, by its index, as a polygon in 2D. */
export function polygonFormatter(
  features: Features,
  areas: Areas,
  decimals: number,
): (area: number) => string {
  const ring = new Ring(features);
  const ringText = (ids: Int32Array): string =>
    vertexList(ring.follow(ids), 0, ring.length, decimals);
  return (area) => `POLYGON(${ringsOfArea(areas, area).map(ringText).join(", ")})\n`;
}

function vertexList(
  { x, y, z }: Pick<Features, "x" | "y" | "z">,
  from: number,
  to: number,
  decimals: number,
): string {
  let text = "(";
  for (let at = from; at < to; at++) {
    if (at > from) text += ", ";
    text += `${formatFixed(x[at], decimals)} ${formatFixed(y[at], decimals)}`;
    if (z) text += ` ${formatFixed(z[at], decimals)}`;
  }
  return `${text})`;
}

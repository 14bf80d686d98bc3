// What the names in a header say.
import type { Log } from "../../base/log.ts";

const AXES = {
  x: /^(x|x_?coord\w*|point_x|lon|long|lng|longitude|east|easting)$/i,
  y: /^(y|y_?coord\w*|point_y|lat|latitude|north|northing)$/i,
  z: /^(z|z_?coord\w*|point_z|elev|elevation|height|alt|altitude)$/i,
} as const;

type AxisName = keyof typeof AXES;

/** The coordinate that a column of this name usually holds. */
export function axisNamed(name: string): AxisName | undefined {
  const word = name.split(/[([]/, 1)[0].trim();
  return (["x", "y", "z"] as const).find((axis) => AXES[axis].test(word));
}

/** The columns, from 0, of x and y, if the header names each just once or starts with them. */
export function planeColumns(header: readonly string[]): [x: number, y: number] | undefined {
  const axes = header.map(axisNamed);
  if (axes[0] === "x" && axes[1] === "y") return [0, 1];
  const [x, y] = [onlyColumn(axes, "x"), onlyColumn(axes, "y")];
  return x === undefined || y === undefined ? undefined : [x, y];
}

/** The column of z: the one of that name, or else the third, or else the first that is not x or y. */
export function heightColumn(header: readonly string[], [x, y]: readonly number[]): number {
  const named = header.findIndex((name) => name.toLowerCase() === "z");
  if (named >= 0) return named;
  if (x < 2 && y < 2) return 2;
  const next = Math.max(x, y) + 1;
  return onlyColumn(header.map(axisNamed), "z") ??
    (next < header.length ? next : [0, 1, 2].find((column) => column !== x && column !== y)!);
}

/** Says which columns were taken by their names, where they are not the usual first ones. */
export function reportColumns(
  header: readonly string[] | undefined,
  columns: readonly number[],
  log?: Log,
): void {
  if (!header || columns.every((column, index) => column === index)) return;
  const parts = columns.map((column, index) => `${"xyz"[index]}=${column + 1} (${header[column]})`);
  log?.info(`Going by the header: ${parts.join(", ")}.`);
}

/** A sentence for the user, if the header has its coordinates in other columns than these (from 0). */
export function coordinateAdvice(
  header: readonly string[] = [],
  x: number,
  y: number,
): string | undefined {
  const axes = header.map(axisNamed);
  const [namedX, namedY] = [axes.indexOf("x"), axes.indexOf("y")];
  if (namedX < 0 || namedY < 0 || (axes[x] === "x" && axes[y] === "y")) return undefined;
  return `The header has "${header[namedX]}" and "${header[namedY]}" in other columns than ` +
    `x=${x + 1} y=${y + 1}. To use them, give x=${namedX + 1} y=${namedY + 1}.`;
}

function onlyColumn(axes: readonly (AxisName | undefined)[], axis: AxisName): number | undefined {
  const first = axes.indexOf(axis);
  return first >= 0 && first === axes.lastIndexOf(axis) ? first : undefined;
}

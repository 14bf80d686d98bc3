// The tables of r3.stats.
import type { VolumeClass } from "../../analysis/volume/classes.ts";
import { formatFixed } from "../../base/numbers.ts";

export interface VolumeClasses {
  readonly classes: readonly VolumeClass[];
  readonly cells: number;
  readonly nullCells: number;
  readonly cellVolume: number;
}

function fixed(value: number, width: number, decimals: number): string {
  return formatFixed(value, decimals).padStart(width);
}

export function* classCountLines({ classes, nullCells }: VolumeClasses): Generator<string> {
  for (const [i, { cells }] of classes.entries()) yield `${i + 1} ${cells}`;
  yield `* ${nullCells}`;
}

export function* classTableLines(
  { classes, cells: total, nullCells, cellVolume }: VolumeClasses,
  { byValue, withSums }: { byValue: boolean; withSums: boolean },
): Generator<string> {
  const volume = (cells: number): string => fixed(cells * cellVolume, 13, 3);
  const line = (index: number, values: string[], cells: number): string =>
    [
      `${index + 1}`.padStart(7),
      ...values.map((value) => value.padStart(18)),
      volume(cells),
      fixed(100 * cells / total, 7, 5),
      `${cells}`.padStart(10),
    ].join("   ");
  const heading = byValue ? "        value       " : " minimum <= value   | value < maximum    ";
  yield `  num   |${heading}|     volume    |   perc  | cell count`;
  for (const [i, { min, max, cells }] of classes.entries()) {
    yield line(
      i,
      byValue ? [formatFixed(min, 6)] : [formatFixed(min, 9), formatFixed(max, 9)],
      cells,
    );
  }
  yield line(classes.length, byValue ? ["*"] : ["*", "*"], nullCells);
  if (byValue) yield* ["", `Number of groups with equal values: ${classes.length}`];
  if (!withSums) return;
  for (const [which, cells] of [["non Null", total - nullCells], ["all", total]] as const) {
    if (!byValue || which === "all") yield "";
    yield `Sum of ${which} cells: `;
    yield `\tVolume = ${volume(cells)} `;
    yield `\tPercentage = ${fixed(100 * cells / total, 7, 3)}  `;
    yield `\tCell count = ${cells}`;
  }
}

// The colours of maps of water.
import { type ColorTable, rampThrough, rulesThrough } from "../../../color/colors.ts";
import { namedStops } from "../../../color/named_colors.ts";
import type { CellSummary } from "../../../stats/summary.ts";

const [YELLOW, GREEN, CYAN, BLUE, BLACK] = [0xffff00, 0x00ff00, 0x00ffff, 0x0000ff, 0];
const DRY_TO_WET = [YELLOW, GREEN, CYAN, BLUE, BLACK];
const [SHALLOW, DEEP] = [0x00f0ff, 0x0032aa];

export async function directionColors(): Promise<ColorTable> {
  return { rules: rulesThrough(await namedStops("aspect"), -8, 8) };
}

/** By the logarithm of the amount, whatever its sign. */
export function accumulationColors({ min, max }: CellSummary): ColorTable {
  const most = Math.max(2, -min, max);
  const stops = [0, 0.2, 0.35, 0.5, 0.75].map((power, i) =>
    [most ** power, DRY_TO_WET[i]] as const
  );
  stops.push([most + 1, BLACK]);
  const mirrored = stops.map(([value, color]) => [-value, color] as const).reverse();
  return { rules: rampThrough([...min < 0 ? mirrored : [[0, YELLOW] as const], ...stops]) };
}

export function indexColors({ count, min, max }: CellSummary): ColorTable | undefined {
  if (count === 0) return undefined;
  const stops = [0, 0.3, 0.5, 0.7, 1].map((share, i) =>
    [min + share * (max - min), DRY_TO_WET[i]] as const
  );
  return { rules: rampThrough(stops) };
}

/** `deepest` is negative if the depths are. */
export function lakeColors(deepest: number): ColorTable {
  return { rules: rampThrough([[0, SHALLOW], [deepest, DEEP]]) };
}

// What the commands that follow water, cost or sight over a grid share.
import { SwardError } from "../../src/base/errors.ts";
import { pointsOfList } from "../../src/formats/points/query_points.ts";
import { ewResolution, type Grid, isLatLong, nsResolution } from "../../src/grid/region.ts";
import { standard } from "../../src/interface/standard_options.ts";
import type { Store } from "../../src/store/store.ts";

export const heights = { ...standard.rasterInput, summary: "Raster map of heights" } as const;
export const optionalInput = { ...standard.rasterInput, required: false } as const;
export const optionalOutput = { ...standard.rasterOutput, required: false } as const;
/** For a command that has no `memory=` in GRASS. */
export const newMemory = { ...standard.memory, isNew: true } as const;

/** Refuses one map's name in two of these options. */
export function checkDistinct(
  store: Store,
  names: Record<string, string | undefined>,
  kind: "raster" | "vector" = "raster",
): void {
  const taken = new Map<string, string>();
  for (const [option, typed] of Object.entries(names)) {
    if (typed === undefined) continue;
    const { name } = store.checkOutput(kind, typed, true), other = taken.get(name);
    if (other) throw new SwardError(`${other}= and ${option}= both name "${name}".`);
    taken.set(name, option);
  }
}

/** The cell that `coordinates=` falls in. */
export function cellOfPoint(
  coordinates: readonly string[],
  grid: Grid,
): [row: number, col: number] {
  const [{ easting, northing }] = pointsOfList(coordinates, isLatLong(grid));
  const turns = isLatLong(grid) ? Math.floor((easting - grid.west) / 360) : 0;
  const east = easting - 360 * turns;
  if (east < grid.west || east > grid.east || northing < grid.south || northing > grid.north) {
    throw new SwardError(
      `The point ${coordinates.join(",")} is outside the region, which runs from ` +
        `${grid.west},${grid.south} to ${grid.east},${grid.north}.`,
    );
  }
  return [
    Math.min(grid.rows - 1, Math.floor((grid.north - northing) / nsResolution(grid))),
    Math.min(grid.cols - 1, Math.floor((east - grid.west) / ewResolution(grid))),
  ];
}

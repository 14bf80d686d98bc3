// The heights that water is routed over.
import { SwardError } from "../../../base/errors.ts";
import { apart } from "../../../base/hot_loops.ts";
import type { Band } from "../../../grid/bands.ts";
import { CellBuffer, type Cells, MAX_CELL, NULL_CELL } from "../../../grid/cells.ts";
import { type Grid, isLatLong } from "../../../grid/region.ts";
import { ellipsoidOfCrs, readCrs } from "../../../store/project/crs.ts";
import { openRaster } from "../../../store/raster/raster_map.ts";
import type { Store } from "../../../store/store.ts";
import { neighbourDistances } from "../compass.ts";

export interface Terrain {
  readonly name: string;
  readonly grid: Grid;
  /** Whole steps of height, with `NULL_CELL` for null. They are valid until the next call. */
  read(band: Band): Int32Array;
  /** Steps to one unit of height. */
  readonly scale: number;
  readonly distances: Float64Array;
}

/** As in GRASS, real heights count to the nearest thousandth. */
const STEPS_OF_REALS = 1000;

export function openTerrain(store: Store, name: string, grid: Grid): Terrain {
  const map = openRaster(store, name), reader = map.reader(grid);
  const { min, max } = map.range() ?? { min: 0, max: 0 };
  let scale = map.type === "CELL" ? 1 : STEPS_OF_REALS;
  while (scale > 1 && scale * Math.max(-min, max) > MAX_CELL) scale /= 10;
  const buffer = new CellBuffer<Int32Array>("CELL");
  const read = (band: Band): Int32Array => {
    if (map.type === "CELL") return reader.readIntegers(band);
    const heights = reader.read(band), steps = buffer.take(heights.length);
    const failed = roundToSteps(heights, scale, steps);
    if (failed >= 0) throw noHeight(name, heights[failed]);
    return steps;
  };
  const ellipsoid = isLatLong(grid) ? ellipsoidOfCrs(readCrs(store)) : undefined;
  const distances = neighbourDistances(grid, ellipsoid);
  return { name, grid, read, scale, distances };
}

/** Gives the index of a height that is too great, or -1. */
const roundToSteps = apart((heights: Cells, scale: number, steps: Int32Array): number => {
  for (let i = 0; i < heights.length; i++) {
    const scaled = heights[i] * scale;
    if (Math.abs(scaled) <= MAX_CELL) steps[i] = scaled < 0 ? scaled - 0.5 : scaled + 0.5;
    else if (scaled !== scaled) steps[i] = NULL_CELL;
    else return i;
  }
  return -1;
});

function noHeight(name: string, value: number): SwardError {
  return new SwardError(
    `"${name}" holds ${value}, which is no height. If it stands for no data, use r.null.`,
  );
}

export function allNull(name: string): SwardError {
  return new SwardError(
    `Every cell of "${name}" in the region is null or masked. ` +
      `To cover the map: g.region raster=${name}`,
  );
}

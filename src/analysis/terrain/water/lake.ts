// The cells below a level that water reaches from a point or a map.
import { SwardError } from "../../../base/errors.ts";
import { formatGeneral } from "../../../base/numbers.ts";
import { eachCell, eachValue, flood, Wave } from "../../../engine/grid_walks.ts";
import { ScratchGrid } from "../../../engine/scratch_grid.ts";
import type { RasterReader } from "../../../store/raster/raster_reader.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import type { Context } from "./search.ts";

export interface Lake {
  readonly heights: RasterReader;
  readonly level: number;
  /** A cell, or a map that is above 0 where the water starts. */
  readonly source: readonly [row: number, col: number] | RasterReader;
  /** -1 to write the depths as negative. */
  readonly sign: number;
  readonly cellArea: (row: number) => number;
}

const LAYOUT = { depth: { type: Float32Array }, isWet: { type: Uint8Array } };

export async function writeLake(context: Context, lake: Lake, writer: RasterWriter) {
  using grid = new ScratchGrid(context, writer.grid, LAYOUT);
  const { depth, isWet } = grid.fields, { work } = context, { heights, source } = lake;
  // In single precision, as in GRASS, so that a level typed as an FCELL's height leaves that dry.
  const level = Math.fround(lake.level);
  await eachValue(work, grid, (band) => heights.readDoubles(band), (place, height) => {
    depth[place] = level - Math.fround(height);
  });

  const wave = new Wave(grid.cols);
  if ("view" in source) {
    let seeds = 0;
    await eachValue(work, grid, (band) => source.readDoubles(band), (place, value) => {
      if (value > 0) seeds++;
      if (value > 0 && !Number.isNaN(depth[place])) isWet[place] = 1;
    });
    if (seeds === 0) throw new SwardError("seed= has no cell above 0 in the region.");
    await eachCell(work, grid, (place, near, row, col) => {
      if (isWet[place] && near.some((other) => other >= 0 && !isWet[other])) wave.add(row, col);
    });
  } else {
    const place = grid.at(...source);
    if (Number.isNaN(depth[place])) {
      throw new SwardError("The point is on a cell that is null or masked.");
    }
    if (depth[place] <= 0) {
      throw new SwardError(
        `The ground at the point is at ${formatGeneral(level - depth[place], 7)}, ` +
          `which is not below water_level=${lake.level}.`,
      );
    }
    isWet[place] = 1;
    wave.add(...source);
  }
  await flood(work, grid, wave, (other) => {
    if (isWet[other] || !(depth[other] > 0)) return false;
    isWet[other] = 1;
    return true;
  });

  const areas = Float64Array.from({ length: grid.rows }, (_, row) => lake.cellArea(row));
  const measures = { max_depth: 0, area: 0, volume: 0 };
  await grid.save(writer, (place, row) => {
    // A seed on high ground wets its neighbours, but stays dry.
    if (!isWet[place] || depth[place] <= 0) return NaN;
    measures.max_depth = Math.max(measures.max_depth, depth[place]);
    measures.area += areas[row];
    measures.volume += areas[row] * depth[place];
    return lake.sign * depth[place];
  });
  return measures;
}

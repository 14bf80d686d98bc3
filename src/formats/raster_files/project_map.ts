// Reprojects a map of another project.
import { REACH, type ResamplingMethod } from "../../analysis/raster/reproject/samplers.ts";
import { TileWriter } from "../../engine/tile_file.ts";
import { SwardError } from "../../base/errors.ts";
import { cropOutput, neededCells, type TwoWayTransform } from "../../crs/extents.ts";
import type { CrsPair } from "../../crs/route.ts";
import { affineOf } from "../../grid/affine.ts";
import { bandsOf } from "../../grid/bands.ts";
import { offsetIn } from "../../grid/grid_parts.ts";
import { cellsAcross, type Grid, gridOf, isLatLong } from "../../grid/region.ts";
import type { IoContext } from "../../store/io_context.ts";
import type { RasterMap } from "../../store/raster/raster_map.ts";
import { RasterWriter } from "../../store/raster/raster_writer.ts";
import { resampledType, warp } from "./warp.ts";

export interface OutputShape {
  readonly region: Grid;
  /** Whether the region is cut down to the part that the input reaches. */
  readonly crops: boolean;
  /** In place of the region's cell size. */
  readonly resolution?: number;
}

/** The output's grid, and the part of the input that it needs. It refuses if they do not meet. */
export function planWarp(
  input: Grid,
  { region, crops, resolution }: OutputShape,
  transform: TwoWayTransform,
  refusal: string,
): { grid: Grid; needed: Grid } {
  const reached = crops ? cropOutput(input, region, transform) : gridOf(region);
  const needed = reached && (crops ? neededCells(input, reached, transform, REACH) : input);
  if (!reached || !needed) throw new SwardError(refusal);
  if (resolution === undefined) return { grid: reached, needed };
  const rows = cellsAcross(reached.north - reached.south, resolution);
  const cols = cellsAcross(reached.east - reached.west, resolution);
  return { grid: { ...reached, rows, cols }, needed };
}

/** Gives the writer with all its rows, to be finished. */
export async function projectMap(
  map: RasterMap,
  output: string,
  { grid, needed, crs, method }: {
    grid: Grid;
    needed: Grid;
    crs: CrsPair;
    method: ResamplingMethod;
  },
  { store, work }: Pick<IoContext, "store" | "work">,
): Promise<RasterWriter> {
  const writer = new RasterWriter(store, output, grid, resampledType(map.type, method));
  const reader = map.reader(needed);
  const type = map.type === "FCELL" ? "FCELL" : "DCELL";
  using tiles = new TileWriter(store.transaction.scratchPath(), needed.cols, type);
  await work.each(bandsOf(needed), (band) => tiles.write(reader.read(band)));
  const source = {
    tiles: [tiles.finish(store.files)],
    affine: affineOf(map.grid),
    offset: offsetIn(map.grid, needed),
    longitudes: isLatLong(map.grid) ? map.grid : undefined,
    crs,
  };
  await warp(source, [writer], method, work);
  return writer;
}

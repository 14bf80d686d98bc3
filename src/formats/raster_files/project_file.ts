// Reprojects the bands of a raster file, which may be rotated.
import { REACH, type ResamplingMethod } from "../../analysis/raster/reproject/samplers.ts";
import { TileWriter } from "../../engine/tile_file.ts";
import type { CrsPair } from "../../crs/route.ts";
import { type Affine, unapplyAffine } from "../../grid/affine.ts";
import { bandsOf } from "../../grid/bands.ts";
import { CellBuffer } from "../../grid/cells.ts";
import { type Bounds, type Grid, isLatLong } from "../../grid/region.ts";
import type { IoContext } from "../../store/io_context.ts";
import { RasterWriter } from "../../store/raster/raster_writer.ts";
import { bandDetails } from "./band_details.ts";
import { type PlannedMap, windowRows } from "./import_plan.ts";
import { pixelsToCells, type PixelWindow, readWindow } from "./pixels.ts";
import type { RasterFile } from "./raster_file.ts";
import { resampledType, warp } from "./warp.ts";

export interface FileWarp {
  readonly file: RasterFile;
  readonly maps: readonly PlannedMap[];
  /** From the file's columns and rows to its coordinates. */
  readonly affine: Affine;
  /** The grid around the file, and the part of it that the output needs. */
  readonly fileGrid: Grid;
  readonly needed: Bounds;
  readonly grid: Grid;
  readonly crs?: CrsPair;
  /** For the history of each map. */
  readonly remarks?: readonly string[];
  readonly method: ResamplingMethod;
  readonly title?: string;
}

/** Maps that share the work of projecting each cell. Each has a cache of tiles. */
const MAPS_AT_ONCE = 4;

/** Gives the number of cells that are not null, in all the maps. */
export async function projectFile(
  job: FileWarp,
  { store, work }: Pick<IoContext, "store" | "work">,
): Promise<number> {
  const { file, maps, affine, fileGrid, grid, crs, method, title } = job;
  const window = windowUnder(job);
  let count = 0;
  for (let first = 0; first < maps.length; first += MAPS_AT_ONCE) {
    const channels = maps.slice(first, first + MAPS_AT_ONCE);
    const writers = channels
      .map(({ name, type }) => new RasterWriter(store, name, grid, resampledType(type, method)));
    using stack = new DisposableStack();
    const tiles = channels.map(({ pixelType }) => {
      const type = /Byte|16|Float32/.test(pixelType) ? "FCELL" : "DCELL";
      return stack.use(new TileWriter(store.transaction.scratchPath(), window.cols, type));
    });
    const buffer = new CellBuffer("DCELL");
    await work.each(bandsOf(window, windowRows(file, window.cols, channels.length)), (band) => {
      const part = { ...window, firstRow: window.firstRow + band.firstRow, rows: band.rowCount };
      readWindow(file.dataset, channels, part).forEach((pixels, index) =>
        tiles[index].write(pixelsToCells(pixels, channels[index], buffer.take(pixels.length)))
      );
    });
    const source = {
      tiles: tiles.map((writer) => writer.finish(store.files)),
      ...{ affine, crs, longitudes: isLatLong(fileGrid) ? fileGrid : undefined },
      offset: [window.firstCol, window.firstRow] as const,
    };
    await warp(source, writers, method, work);
    writers.forEach((writer, index) => {
      const details = bandDetails(file, channels[index].band, title);
      // Values between classes have no labels.
      const labels = method === "nearest" ? details.labels : { title: title ?? "", entries: [] };
      count += writer.finish({ ...details, labels, remarks: job.remarks }).count;
    });
    for (const { file } of source.tiles) Deno.truncateSync(file.path);
  }
  return count;
}

function windowUnder(
  { file, affine, needed: { north, south, east, west } }: FileWarp,
): PixelWindow {
  const cols = Float64Array.of(west, east, west, east);
  const rows = Float64Array.of(north, north, south, south);
  unapplyAffine(affine, cols, rows);
  const span = (values: Float64Array, count: number): [number, number] => {
    const first = Math.max(0, Math.min(count - 1, Math.floor(Math.min(...values)) - REACH));
    return [first, Math.max(1, Math.min(count, Math.ceil(Math.max(...values)) + REACH) - first)];
  };
  const [firstCol, colCount] = span(cols, file.cols);
  const [firstRow, rowCount] = span(rows, file.rows);
  return { firstCol, firstRow, cols: colCount, rows: rowCount };
}

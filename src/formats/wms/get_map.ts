// Fetches a grid from a map server in tiles, and puts them together on disk.
import { type Tiles, TileWriter } from "../../engine/tile_file.ts";
import { SwardError } from "../../base/errors.ts";
import { formatTrimmed } from "../../base/numbers.ts";
import { formsOf, horizontalPart } from "../../crs/definitions.ts";
import type { Gdal } from "../../gdal/gdal.ts";
import { bandsOf } from "../../grid/bands.ts";
import type { CellType } from "../../grid/cells.ts";
import { ewResolution, type Grid, nsResolution } from "../../grid/region.ts";
import type { IoContext } from "../../store/io_context.ts";
import type { MapServer } from "./server.ts";
import { decodeTile } from "./tile_image.ts";

export const IMAGE_FORMATS = {
  geotiff: "image/geotiff",
  tiff: "image/tiff",
  jpeg: "image/jpeg",
  gif: "image/gif",
  png: "image/png",
  png8: "image/png8",
} as const;

export interface MapRequest {
  readonly version: string;
  readonly layers: readonly string[];
  readonly styles: readonly string[];
  readonly format: keyof typeof IMAGE_FORMATS;
  /** Such as `EPSG:4326`. */
  readonly crs: string;
  readonly grid: Grid;
  readonly tile: { readonly rows: number; readonly cols: number };
  readonly isTransparent: boolean;
  readonly background?: string;
}

const REQUESTS_AT_ONCE = 4;
/** Cells in a row of tiles, which is held in memory. */
const MAX_STRIP_CELLS = 1 << 23;

export async function getMap(
  server: MapServer,
  gdal: Gdal,
  request: MapRequest,
  { store, work }: Pick<IoContext, "store" | "work">,
): Promise<{ tiles: Tiles[]; type: CellType }> {
  const { grid, tile } = request;
  const isNorthFirst = request.version === "1.3.0" && hasNorthFirst(gdal, request.crs);
  const stripRows = Math.max(1, Math.min(tile.rows, Math.floor(MAX_STRIP_CELLS / grid.cols)));
  const firstCols = Array.from(
    { length: Math.ceil(grid.cols / tile.cols) },
    (_, i) => i * tile.cols,
  );
  using stack = new DisposableStack();
  let writers: TileWriter[] | undefined;
  let type: CellType = "CELL";
  for (const { firstRow, rowCount: rows } of bandsOf(grid, stripRows)) {
    const strips: Float64Array[] = [];
    for (let first = 0; first < firstCols.length; first += REQUESTS_AT_ONCE) {
      await Promise.all(
        firstCols.slice(first, first + REQUESTS_AT_ONCE).map(async (firstCol) => {
          const cols = Math.min(tile.cols, grid.cols - firstCol);
          const window = { firstCol, firstRow, cols, rows };
          const bytes = await server.get(parametersOf(request, window, isNorthFirst));
          const image = decodeTile(gdal, bytes, window, server.name);
          type = image.type;
          writers ??= image.bands.map((_, __, { length }) =>
            stack.use(
              new TileWriter(
                store.transaction.scratchPath(),
                grid.cols,
                length > 1 ? "FCELL" : "DCELL",
              ),
            )
          );
          if (writers.length !== image.bands.length) {
            throw new SwardError(`${server.name} sent tiles with different numbers of bands.`);
          }
          image.bands.forEach((band, index) => {
            const strip = strips[index] ??= new Float64Array(rows * grid.cols);
            for (let row = 0; row < rows; row++) {
              strip.set(band.subarray(row * cols, (row + 1) * cols), row * grid.cols + firstCol);
            }
          });
        }),
      );
      await work.checkpoint(firstRow + rows * first / firstCols.length, grid.rows);
    }
    strips.forEach((strip, index) => writers![index].write(strip));
  }
  return { tiles: writers!.map((writer) => writer.finish(store.files)), type };
}

/** WMS 1.3.0 gives coordinates in the CRS's own order, which for most lat/long is latitude first. */
function hasNorthFirst(gdal: Gdal, crs: string): boolean {
  const [first] = horizontalPart(formsOf(gdal, crs).json).coordinate_system?.axis ?? [];
  return /latitude|northing/i.test(first?.name ?? "");
}

function parametersOf(
  { version, layers, styles, format, crs, grid, isTransparent, background }: MapRequest,
  { firstCol, firstRow, cols, rows }: Record<"firstCol" | "firstRow" | "cols" | "rows", number>,
  isNorthFirst: boolean,
): Record<string, string> {
  const x = (col: number) => formatTrimmed(grid.west + col * ewResolution(grid), 12);
  const y = (row: number) => formatTrimmed(grid.north - row * nsResolution(grid), 12);
  const corners = [[x(firstCol), y(firstRow + rows)], [x(firstCol + cols), y(firstRow)]];
  return {
    SERVICE: "WMS",
    REQUEST: "GetMap",
    VERSION: version,
    LAYERS: layers.join(","),
    STYLES: styles.join(","),
    [version === "1.3.0" ? "CRS" : "SRS"]: crs,
    BBOX: corners.map((corner) => isNorthFirst ? corner.toReversed() : corner).join(","),
    WIDTH: `${cols}`,
    HEIGHT: `${rows}`,
    FORMAT: IMAGE_FORMATS[format],
    TRANSPARENT: isTransparent && format !== "jpeg" ? "TRUE" : "FALSE",
    ...background && { BGCOLOR: background },
  };
}

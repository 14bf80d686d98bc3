// Which cells of each tile's map go where in the joined map.
import { SwardError } from "../base/errors.ts";
import { partOf, turnedTowards } from "../grid/grid_parts.ts";
import { ewResolution, type Grid, gridOf, nsResolution, windowIn } from "../grid/region.ts";

/** A task's map, and the ground for which it answers. */
export interface TileMap {
  /** The task, for messages. */
  readonly task: string;
  readonly grid: Grid;
  readonly core: Grid;
}

export interface Piece {
  /** Which tile it is from. */
  readonly index: number;
  /** The block of that tile's own cells. */
  readonly grid: Grid;
  readonly firstRow: number;
  readonly firstCol: number;
}

export interface Mosaic {
  readonly grid: Grid;
  /** Row by row from the north-west, without those that hold no cell. */
  readonly pieces: readonly Piece[];
}

/** In cells. Headers hold rounded bounds. */
const SLACK = 0.01;

/**
 * The joined map has the region's grid if the tiles do. Some commands write on their input's grid
 * instead, and then a cell comes from the tile that holds its centre.
 */
export function mosaicOf(region: Grid, tiles: readonly TileMap[], subject: string): Mosaic {
  const grids = tiles.map(({ grid, core }) => turnedTowards(grid, core));
  const [first, { south, east }] = [grids[0], grids.at(-1)!];
  const rows = Math.round((first.north - south) / nsResolution(first));
  const cols = Math.round((east - first.west) / ewResolution(first));
  const around = { ...gridOf(first), south, east, rows, cols };
  const isRegion = rows === region.rows && cols === region.cols && windowIn(region, around, SLACK);
  const grid = isRegion ? gridOf(region) : around;

  // The odd rounding settles a centre on a border the same way for the tiles on both sides.
  const border = (cells: number, count: number): number =>
    Math.min(count, Math.max(0, Math.floor(cells + 0.499)));
  const [height, width] = [nsResolution(grid), ewResolution(grid)];
  const rowAt = (y: number): number =>
    y === region.north ? 0 : y === region.south ? rows : border((grid.north - y) / height, rows);
  const colAt = (x: number): number =>
    x === region.west ? 0 : x === region.east ? cols : border((x - grid.west) / width, cols);

  const pieces = tiles.flatMap(({ task, grid: own, core }, index): Piece[] => {
    const [firstRow, endRow] = [rowAt(core.north), rowAt(core.south)];
    const [firstCol, endCol] = [colAt(core.west), colAt(core.east)];
    const place = windowIn(grid, grids[index], SLACK);
    if (place && (firstRow === endRow || firstCol === endCol)) return [];
    const [top, left] = [firstRow - (place?.firstRow ?? NaN), firstCol - (place?.firstCol ?? NaN)];
    const [bottom, right] = [top + endRow - firstRow, left + endCol - firstCol];
    if (!(top >= 0 && left >= 0 && bottom <= own.rows && right <= own.cols)) {
      throw new SwardError(
        `In ${task}, ${subject} has cells that do not line up with the other tiles' or do not ` +
          "cover the tile. Set the region before the batch, and not in the session file.",
      );
    }
    return [{ index, grid: partOf(own, left, top, right, bottom), firstRow, firstCol }];
  });
  return { grid, pieces };
}

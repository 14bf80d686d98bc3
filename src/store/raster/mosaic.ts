// A virtual raster, as r.buildvrt makes: other maps, of which the later lie over the earlier.
import type { Band } from "../../grid/bands.ts";
import {
  CellBuffer,
  type Cells,
  type CellType,
  convertCells,
  nullMarkOf,
} from "../../grid/cells.ts";
import { partOf } from "../../grid/grid_parts.ts";
import { type Grid, windowOf } from "../../grid/region.ts";
import { columnLookup, rowLookup } from "../../grid/resample.ts";

/** What is needed here of a `RasterView`, and of its reader. */
type TileView = { readonly grid: Grid; readonly stored: { readonly grid: Grid } };
type TileReader = Record<"read" | "readIntegers", (band: Band) => Cells>;

/** Plain data, as `StoredCells` is. */
export interface MosaicCells<View extends TileView> {
  readonly grid: Grid;
  readonly type: CellType;
  /** Each is a view of the columns that it reaches, and of all rows. */
  readonly tiles: readonly { readonly view: View; readonly firstCol: number }[];
}

/** The columns of a grid that a map reaches, as a grid whose centres fall as the whole one's do. */
export function columnsUnder(map: Grid, grid: Grid): { part: Grid; firstCol: number } | undefined {
  if (map.south > grid.north || map.north < grid.south) return undefined;
  const columns = columnLookup(grid, map), firstCol = columns.findIndex((col) => col >= 0);
  if (firstCol < 0) return undefined;
  const endCol = columns.findLastIndex((col) => col >= 0) + 1;
  const part = { ...partOf(grid, firstCol, 0, endCol, grid.rows), whole: windowOf(grid).whole };
  return { part, firstCol };
}

export class MosaicReader<View extends TileView> {
  /** Only those under the last band, since there may be thousands. */
  readonly #readers = new Map<View, TileReader>();
  readonly #converted: CellBuffer;

  constructor(
    private readonly mosaic: MosaicCells<View>,
    private readonly open: (view: View) => TileReader,
  ) {
    this.#converted = new CellBuffer(mosaic.type);
  }

  /** `into` has the band's rows, of `cols` cells each. */
  read(band: Band, into: Cells, cols: number): Cells {
    const blank = nullMarkOf(into);
    into.fill(blank);
    for (const { view, firstCol } of this.mosaic.tiles) {
      if (!reaches(view, band)) {
        this.#readers.delete(view);
        continue;
      }
      const reader = this.#readers.getOrInsertComputed(view, this.open);
      const own = this.mosaic.type === "CELL" ? reader.readIntegers(band) : reader.read(band);
      const cells = convertCells(own, this.#converted.take(own.length)), width = view.grid.cols;
      for (let row = 0; row < band.rowCount; row++) {
        for (let col = 0, at = row * cols + firstCol; col < width; col++, at++) {
          const value = cells[row * width + col];
          if (value === value && value !== blank) into[at] = value;
        }
      }
    }
    return into;
  }
}

function reaches({ grid, stored }: TileView, { firstRow, rowCount }: Band): boolean {
  const rowOf = rowLookup(grid, stored.grid);
  for (let row = firstRow; row < firstRow + rowCount; row++) if (rowOf(row) >= 0) return true;
  return false;
}

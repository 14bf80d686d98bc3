// Rasters and volumes as typed arrays, for scripts.
import { SwardError } from "../base/errors.ts";
import { formatCount } from "../base/numbers.ts";
import { type Band, bandsOf, type Slab, slabsOf } from "../grid/bands.ts";
import {
  allocateCells,
  type Cells,
  type CellType,
  type FloatCells,
  type FloatType,
  typeOfCells,
} from "../grid/cells.ts";
import { checkGridSize, type Grid, gridOf, type VolumeGrid, volumeGridOf } from "../grid/region.ts";
import type { IoContext } from "../store/io_context.ts";
import { openRaster } from "../store/raster/raster_map.ts";
import { RasterWriter } from "../store/raster/raster_writer.ts";
import type { Store } from "../store/store.ts";
import { openVolume } from "../store/volume/volume_map.ts";
import { VolumeWriter } from "../store/volume/volume_writer.ts";

/** Rows from the north-west. Null is `NULL_CELL` in an Int32Array, and NaN otherwise. */
export interface RasterData {
  readonly grid: Grid;
  readonly type: CellType;
  readonly cells: Cells;
}

/** Depths from the bottom, each as a raster. Null is NaN. */
export interface VolumeData {
  readonly grid: VolumeGrid;
  readonly type: FloatType;
  readonly cells: FloatCells;
}

export interface ReadSettings {
  /** Read on the map's own grid, and not on the region's. */
  readonly ownGrid?: boolean;
  /** Whether the mask applies. As in GRASS, it does to a raster and does not to a volume. */
  readonly masked?: boolean;
}

/** All cells at once, or in pieces: whole rows for a raster, any length for a volume. */
export type CellSource<Values> = Values | Iterable<Values> | AsyncIterable<Values>;

const MAX_CELLS_AT_ONCE = 2 ** 31;

export function* rasterBands(
  store: Store,
  name: string,
  { ownGrid, masked }: ReadSettings,
): Generator<RasterData & Band> {
  const map = openRaster(store, name);
  const grid = gridOf(ownGrid ? map.grid : store.region);
  checkGridSize(grid, "The region");
  const reader = map.reader(grid, { masked });
  for (const band of bandsOf(grid)) {
    yield { ...band, grid, type: map.type, cells: reader.read(band).slice() };
  }
}

export function* volumeSlabs(
  store: Store,
  name: string,
  { ownGrid, masked }: ReadSettings,
): Generator<VolumeData & Slab> {
  const map = openVolume(store, name);
  const grid = ownGrid ? map.grid : volumeGridOf(store.region);
  checkGridSize(grid, "The 3D region");
  const reader = map.reader(grid, { masked });
  for (const slab of slabsOf(grid)) {
    yield { ...slab, grid, type: map.type, cells: reader.read(slab).slice() };
  }
}

/** Joins the pieces of a map into one array. */
export async function joined<Data extends RasterData | VolumeData>(
  pieces: Iterable<Data> | AsyncIterable<Data>,
): Promise<Data> {
  let whole: RasterData | undefined;
  let filled = 0;
  for await (const { grid, type, cells } of pieces) {
    if (cellCount(grid) > MAX_CELLS_AT_ONCE) {
      throw new SwardError(
        `${formatCount(cellCount(grid))} cells do not fit in one array. Read them by band.`,
      );
    }
    whole ??= { grid, type, cells: allocateCells(type, cellCount(grid)) };
    whole.cells.set(cells, filled);
    filled += cells.length;
  }
  return whole as Data;
}

export async function writeRaster(
  context: IoContext,
  name: string,
  source: CellSource<Cells>,
  grid: Grid = context.region,
): Promise<void> {
  let writer: RasterWriter | undefined;
  for await (const cells of piecesOf(source, gridOf(grid), context)) {
    writer ??= new RasterWriter(context.store, name, grid, typeOfCells(cells));
    if (cells.length % grid.cols !== 0 || typeOfCells(cells) !== writer.type) {
      throw new SwardError(`Each band must be whole rows of ${grid.cols} cells, all of one type.`);
    }
    for (
      const { firstRow, rowCount } of bandsOf({ rows: cells.length / grid.cols, cols: grid.cols })
    ) {
      writer.write(cells.subarray(firstRow * grid.cols, (firstRow + rowCount) * grid.cols));
      await context.work.checkpoint();
    }
  }
  writer!.finish();
}

export async function writeVolume(
  context: IoContext,
  name: string,
  source: CellSource<FloatCells>,
  grid: VolumeGrid = volumeGridOf(context.store.region),
): Promise<void> {
  let writer: VolumeWriter | undefined;
  for await (const cells of piecesOf(source, grid, context)) {
    const type = typeOfCells(cells);
    if (type === "CELL") throw new SwardError("A 3D raster holds floats or doubles, not integers.");
    (writer ??= new VolumeWriter(context.store, name, grid, type)).write(cells);
  }
  writer!.finish();
}

/** The pieces, which must add up to the grid. */
async function* piecesOf<Values extends Cells>(
  source: CellSource<Values>,
  grid: Grid | VolumeGrid,
  { work }: IoContext,
): AsyncGenerator<Values> {
  const expected = cellCount(grid);
  let count = 0;
  const isPieces = !ArrayBuffer.isView(source) &&
    (Symbol.iterator in Object(source) || Symbol.asyncIterator in Object(source));
  for await (const cells of (isPieces ? source : [source]) as AsyncIterable<Values>) {
    if (
      !(cells instanceof Int32Array || cells instanceof Float32Array ||
        cells instanceof Float64Array)
    ) {
      throw new SwardError("Cells must be an Int32Array, a Float32Array or a Float64Array.");
    }
    if ((count += cells.length) > expected) break;
    yield cells;
    await work.checkpoint(count, expected);
  }
  if (count !== expected) {
    throw new SwardError(
      `The grid has ${formatCount(expected)} cells, but ${formatCount(count)} were given.`,
    );
  }
}

function cellCount(grid: Grid | VolumeGrid): number {
  return grid.rows * grid.cols * ("depths" in grid ? grid.depths : 1);
}

import type { OpenFiles, PinnedFile } from "../../base/open_files.ts";
import type { Slab } from "../../grid/bands.ts";
import {
  allocateCells,
  CellBuffer,
  type FloatCells,
  type FloatType,
  hideMasked,
} from "../../grid/cells.ts";
import { nsResolution, type VolumeGrid } from "../../grid/region.ts";
import { type VolumeLookup, volumeLookup } from "../../grid/resample.ts";
import { quantizeCells, quantizer } from "../raster/quantization.ts";
import { TileDecoder } from "./tile_decoder.ts";
import { tileCounts, type TileShape, type VolumeHeader } from "./volume_header.ts";

/** A 3D raster as seen through a grid and a mask. It is plain data, for a kernel's setup. */
export interface VolumeView {
  readonly grid: VolumeGrid;
  readonly type: FloatType;
  readonly header: VolumeHeader;
  readonly data: PinnedFile;
  readonly mask?: VolumeView;
}

/** Columns of the view that lie in one column of tiles. */
interface Stretch {
  readonly tileCol: number;
  readonly from: number;
  to: number;
}

/** Enough for a whole layer of GRASS's tiles in a map of some 900 x 900 cells. */
export const DEFAULT_CACHE_BYTES = 64 << 20;

/**
 * Reads slabs of a view, in any order. Rows and depths outside the view's grid are null. The array
 * that a method gives may be changed by the caller, and is valid until the next read.
 */
export class VolumeReader {
  readonly #decoder: TileDecoder;
  readonly #lookup: VolumeLookup;
  readonly #counts: TileShape;
  readonly #stretches: Stretch[] = [];
  /** For each column of the view, its column inside its tile. */
  readonly #columnsInTile: Int32Array;
  readonly #tiles = new Map<number, FloatCells>();
  readonly #tileBytes: number;
  #maxTiles: number;
  readonly #cells: CellBuffer<FloatCells>;
  readonly #doubles = new CellBuffer<Float64Array>("DCELL");
  readonly #integers = new CellBuffer<Int32Array>("CELL");
  readonly #mask?: VolumeReader;

  constructor(readonly view: VolumeView, files: OpenFiles, cacheBytes = DEFAULT_CACHE_BYTES) {
    const { header } = view;
    const { tile } = header;
    this.#decoder = new TileDecoder(header, view.data, files);
    this.#lookup = volumeLookup(view.grid, header.grid);
    this.#counts = tileCounts(header);
    this.#columnsInTile = this.#lookup.columns.map((col) => col % tile.cols);
    this.#lookup.columns.forEach((mapCol, col) => {
      const tileCol = mapCol < 0 ? -1 : Math.floor(mapCol / tile.cols);
      const last = this.#stretches.at(-1);
      if (last?.tileCol === tileCol) last.to++;
      else this.#stretches.push({ tileCol, from: col, to: col + 1 });
    });
    // A map whose tiles are one cell deep gains nothing from keeping many.
    this.#tileBytes = tile.cols * tile.rows * tile.depths * (view.type === "FCELL" ? 4 : 8);
    const budget = tile.depths > 1 ? cacheBytes : Math.min(cacheBytes, 4 << 20);
    this.#maxTiles = Math.max(this.#stretches.length, Math.floor(budget / this.#tileBytes));
    this.#cells = new CellBuffer(view.type);
    this.#mask = view.mask && new VolumeReader(view.mask, files, cacheBytes);
  }

  /** The cells in the map's own type, with NaN for null. */
  read(slab: Slab): FloatCells {
    const { rows, cols, depths } = this.view.grid;
    const cells = this.#cells.take(slab.rowCount * cols);
    this.#makeRoomFor(slab.rowCount);
    const mapDepth = slab.depth >= 0 && slab.depth < depths ? this.#lookup.depth(slab.depth) : -1;
    for (let i = 0, row = slab.firstRow; i < slab.rowCount; i++, row++) {
      const mapRow = row >= 0 && row < rows ? this.#lookup.row(row) : -1;
      if (mapDepth < 0 || mapRow < 0) cells.fill(NaN, i * cols, (i + 1) * cols);
      else this.#readRow(mapRow, mapDepth, cells, i * cols);
    }
    if (this.#mask) hideMasked(cells, this.#mask.read(slab));
    return cells;
  }

  readDoubles(slab: Slab): Float64Array {
    const cells = this.read(slab);
    if (cells instanceof Float64Array) return cells;
    const doubles = this.#doubles.take(cells.length);
    doubles.set(cells);
    return doubles;
  }

  /** Rounded to whole numbers. */
  readIntegers(slab: Slab): Int32Array {
    const cells = this.read(slab);
    return quantizeCells(cells, this.#integers.take(cells.length), quantizer("round"));
  }

  /** Keeps the tiles under a slab, which serve the depths above it too. */
  #makeRoomFor(rowCount: number): void {
    const { grid, header: { grid: mapGrid, tile } } = this.view;
    if (tile.depths === 1) return;
    const mapRows = rowCount * nsResolution(grid) / nsResolution(mapGrid);
    const under = Math.min(rowCount, Math.ceil(mapRows / tile.rows) + 1) * this.#stretches.length;
    const affordable = Math.floor(DEFAULT_CACHE_BYTES / this.#tileBytes);
    this.#maxTiles = Math.max(this.#maxTiles, Math.min(under, affordable));
  }

  #readRow(mapRow: number, mapDepth: number, into: FloatCells, offset: number): void {
    const { grid, tile } = this.view.header;
    const [tileRow, tileDepth] = [
      Math.floor(mapRow / tile.rows),
      Math.floor(mapDepth / tile.depths),
    ];
    const rows = Math.min(tile.rows, grid.rows - tileRow * tile.rows);
    const depths = Math.min(tile.depths, grid.depths - tileDepth * tile.depths);
    const rowInTile = mapDepth % tile.depths * rows + mapRow % tile.rows;
    const firstTile = (tileDepth * this.#counts.rows + tileRow) * this.#counts.cols;
    const columns = this.#columnsInTile;
    for (const { tileCol, from, to } of this.#stretches) {
      if (tileCol < 0) {
        into.fill(NaN, offset + from, offset + to);
        continue;
      }
      const cols = Math.min(tile.cols, grid.cols - tileCol * tile.cols);
      const number = firstTile + tileCol;
      const values = this.#tiles.get(number) ?? this.#load(number, cols * rows * depths);
      const start = rowInTile * cols;
      for (let col = from; col < to; col++) into[offset + col] = values[start + columns[col]];
    }
  }

  #load(number: number, length: number): FloatCells {
    let values: FloatCells | undefined;
    if (this.#tiles.size >= this.#maxTiles) {
      const [[oldest, spare]] = this.#tiles;
      this.#tiles.delete(oldest);
      values = spare;
    }
    // Tiles at the map's edge are shorter, and leave the end unused.
    const { tile, grid } = this.view.header;
    values ??= allocateCells(
      this.view.type,
      Math.min(tile.cols, grid.cols) * Math.min(tile.rows, grid.rows) *
        Math.min(tile.depths, grid.depths),
    );
    this.#decoder.decode(number, values.subarray(0, length));
    this.#tiles.set(number, values);
    return values;
  }
}

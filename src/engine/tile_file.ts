// A raster on disk in square tiles, so that any thread can read any cell in bounded memory.
import { FileSink } from "../base/files.ts";
import type { OpenFiles, PinnedFile } from "../base/open_files.ts";
import { bytesOf } from "../base/streams.ts";
import {
  allocateCells,
  type Cells,
  convertCells,
  type FloatCells,
  type FloatType,
} from "../grid/cells.ts";

const SHIFT = 6;
const SIDE = 1 << SHIFT;
const TILE_CELLS = SIDE * SIDE;

/** Plain data, for a kernel's setup. */
export interface Tiles {
  readonly file: PinnedFile;
  readonly rows: number;
  readonly cols: number;
  readonly type: FloatType;
}

export class TileWriter implements Disposable {
  readonly #sink: FileSink;
  readonly #strip: FloatCells;
  readonly #row: FloatCells;
  #rows = 0;

  constructor(path: string, private readonly cols: number, private readonly type: FloatType) {
    this.#sink = new FileSink(path);
    this.#strip = allocateCells(type, Math.ceil(cols / SIDE) * TILE_CELLS);
    this.#row = allocateCells(type, cols);
  }

  /** Appends whole rows. */
  write(cells: Cells): void {
    const { cols } = this;
    for (let at = 0; at < cells.length; at += cols) {
      const row = convertCells(cells.subarray(at, at + cols), this.#row);
      const start = this.#rows % SIDE * SIDE;
      for (let col = 0; col < cols; col += SIDE) {
        this.#strip.set(row.subarray(col, col + SIDE), col * SIDE + start);
      }
      if (++this.#rows % SIDE === 0) this.#sink.write(bytesOf(this.#strip));
    }
  }

  finish(files: OpenFiles): Tiles {
    if (this.#rows % SIDE) this.#sink.write(bytesOf(this.#strip));
    this.#sink.close();
    const file = files.pin(this.#sink.path, "the working copy of a raster")!;
    return { file, rows: this.#rows, cols: this.cols, type: this.type };
  }

  [Symbol.dispose](): void {
    this.#sink.abandon();
  }
}

export class TileReader {
  readonly #cache = new Map<number, FloatCells>();
  readonly #maxTiles: number;
  readonly #across: number;
  #lastIndex = -1;
  #last!: FloatCells;

  /** With `wraps`, the last column is next to the first. */
  constructor(
    readonly tiles: Tiles,
    private readonly files: OpenFiles,
    readonly wraps: boolean,
    cacheBytes: number,
  ) {
    this.#maxTiles = Math.max(1, cacheBytes / (8 * TILE_CELLS));
    this.#across = Math.ceil(tiles.cols / SIDE);
  }

  /** NaN for null, and outside. */
  at(row: number, col: number): number {
    const { rows, cols } = this.tiles;
    if (this.wraps) col = (col + cols) % cols;
    if (!(row >= 0 && row < rows && col >= 0 && col < cols)) return NaN;
    const index = (row >> SHIFT) * this.#across + (col >> SHIFT);
    if (index !== this.#lastIndex) {
      this.#last = this.#cache.get(index) ?? this.#load(index);
      this.#lastIndex = index;
    }
    return this.#last[(row & SIDE - 1) << SHIFT | col & SIDE - 1];
  }

  #load(index: number): FloatCells {
    let tile: FloatCells;
    if (this.#cache.size < this.#maxTiles) tile = allocateCells(this.tiles.type, TILE_CELLS);
    else {
      const [oldest] = this.#cache;
      this.#cache.delete(oldest[0]);
      tile = oldest[1];
    }
    this.files.readInto(this.tiles.file, index * tile.byteLength, bytesOf(tile));
    this.#cache.set(index, tile);
    return tile;
  }
}

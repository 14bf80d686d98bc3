import { apart } from "../../base/hot_loops.ts";
import type { OpenFiles } from "../../base/open_files.ts";
import type { Band } from "../../grid/bands.ts";
import {
  allocateCells,
  CellBuffer,
  type Cells,
  type CellType,
  convertCells,
  hideMasked,
  nullOf,
} from "../../grid/cells.ts";
import type { Grid } from "../../grid/region.ts";
import { columnLookup, rowLookup, takesEveryColumn } from "../../grid/resample.ts";
import { type LinkedCells, readerOf, type RowSource } from "./link_file.ts";
import { type MosaicCells, MosaicReader } from "./mosaic.ts";
import { type Quantization, quantizeCells, quantizer } from "./quantization.ts";
import { applyReclass, type ReclassTable } from "./reclass_table.ts";
import { RowDecoder, type StoredCells } from "./row_decoder.ts";

/** A raster as seen through a grid and a mask. It is plain data, and can go into a kernel's setup. */
export interface RasterView {
  readonly grid: Grid;
  readonly type: CellType;
  readonly stored: StoredCells | LinkedCells | MosaicCells<RasterView>;
  readonly quantization: Quantization;
  readonly reclass?: ReclassTable;
  readonly mask?: RasterView;
}

/**
 * Reads bands of a view, in any order. Rows outside the view's grid are null. The array that a
 * method gives may be changed by the caller, and is valid until the next read.
 */
export class RasterReader {
  readonly #source: RowSource | MosaicReader<RasterView>;
  readonly #mapRowOf: (row: number) => number;
  /** Undefined when the view has the map's own columns. */
  readonly #columns?: Int32Array;
  readonly #span: readonly [from: number, to: number];
  readonly #mapRow: Cells;
  readonly #stored: CellBuffer;
  readonly #integers = new CellBuffer<Int32Array>("CELL");
  readonly #doubles = new CellBuffer<Float64Array>("DCELL");
  readonly #quantize: (value: number) => number;
  readonly #mask?: RasterReader;

  constructor(readonly view: RasterView, files: OpenFiles) {
    const { grid, stored } = view;
    this.#source = "tiles" in stored
      ? new MosaicReader(stored, (tile) => new RasterReader(tile, files))
      : "link" in stored
      ? readerOf(stored).linkedRows(stored, files)
      : new RowDecoder(stored, files);
    const lookup = rowLookup(grid, stored.grid);
    this.#mapRowOf = (row) => row >= 0 && row < grid.rows ? lookup(row) : -1;
    const columns = columnLookup(grid, stored.grid);
    this.#span = [
      columns.reduce((min, col) => col < 0 ? min : Math.min(min, col), stored.grid.cols),
      columns.reduce((max, col) => Math.max(max, col + 1), 0),
    ];
    // Columns off the map take a cell of null that is kept just past the last.
    const offMap = stored.grid.cols;
    this.#columns = takesEveryColumn(columns, offMap)
      ? undefined
      : columns.map((col) => col < 0 ? offMap : col);
    this.#mapRow = allocateCells(stored.type, this.#columns ? offMap + 1 : 0).fill(
      nullOf(stored.type),
      offMap,
    );
    this.#stored = new CellBuffer(stored.type);
    this.#quantize = quantizer(view.quantization);
    this.#mask = view.mask && new RasterReader(view.mask, files);
  }

  /** The cells in the map's own type. */
  read(band: Band): Cells {
    let cells = this.#readStored(band);
    if (this.view.reclass) applyReclass(this.view.reclass, cells = this.#asIntegers(cells));
    if (this.#mask) hideMasked(cells, this.#mask.readIntegers(band));
    return cells;
  }

  /** The cells as doubles, with NaN for null. */
  readDoubles(band: Band): Float64Array {
    const cells = this.read(band);
    if (cells instanceof Float64Array) return cells;
    return convertCells(cells, this.#doubles.take(cells.length));
  }

  /** The cells as integers; a real map's go through its own rule, which is normally to round. */
  readIntegers(band: Band): Int32Array {
    return this.#asIntegers(this.read(band));
  }

  #asIntegers(cells: Cells): Int32Array {
    if (cells instanceof Int32Array) return cells;
    return quantizeCells(cells, this.#integers.take(cells.length), this.#quantize);
  }

  #readStored({ firstRow, rowCount }: Band): Cells {
    const { grid: { cols }, stored } = this.view;
    const cells = this.#stored.take(rowCount * cols);
    const source = this.#source, [from, to] = this.#span;
    if (source instanceof MosaicReader) return source.read({ firstRow, rowCount }, cells, cols);
    const mapRows = Array.from({ length: rowCount }, (_, i) => this.#mapRowOf(firstRow + i));
    const present = mapRows.filter((row) => row >= 0);
    const last = present.at(-1) ?? 0;
    const isDense = last - present[0] < 3 * present.length;
    mapRows.forEach((mapRow, i) => {
      const row = cells.subarray(i * cols, (i + 1) * cols);
      if (mapRow < 0 || from >= to) row.fill(nullOf(stored.type));
      else if (mapRow === mapRows[i - 1]) cells.copyWithin(i * cols, (i - 1) * cols, i * cols);
      else {
        const target = this.#columns ? this.#mapRow : row;
        source.decode(mapRow, isDense ? last : mapRow, target, from, to);
        if (this.#columns) gather(target, this.#columns, row);
      }
    });
    return cells;
  }
}

/** Floats are moved as integers, so that each of the two loops sees one kind of array. */
function gather(mapRow: Cells, columns: Int32Array, into: Cells): void {
  if (into instanceof Float64Array) return gatherDoubles(mapRow as Float64Array, columns, into);
  const [from, to] = [mapRow, into].map((it) =>
    new Int32Array(it.buffer, it.byteOffset, it.length)
  );
  gatherWords(from, columns, to);
}

const gatherWords = apart((mapRow: Int32Array, columns: Int32Array, into: Int32Array): void => {
  for (let col = 0; col < columns.length; col++) into[col] = mapRow[columns[col]];
});

const gatherDoubles = apart(
  (mapRow: Float64Array, columns: Int32Array, into: Float64Array): void => {
    for (let col = 0; col < columns.length; col++) into[col] = mapRow[columns[col]];
  },
);

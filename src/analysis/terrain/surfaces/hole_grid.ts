// A raster with the null cells to fill, and a rim of the cells around the region.
import { eachValue } from "../../../engine/grid_walks.ts";
import { allowance } from "../../../engine/memory_budget.ts";
import { ScratchGrid } from "../../../engine/scratch_grid.ts";
import { bandsOf } from "../../../grid/bands.ts";
import { CellBuffer, convertCells, NULL_CELL } from "../../../grid/cells.ts";
import { offsetIn, partOf, turnedTowards } from "../../../grid/grid_parts.ts";
import type { Grid } from "../../../grid/region.ts";
import type { IoContext } from "../../../store/io_context.ts";
import { maskView, type RasterMap } from "../../../store/raster/raster_map.ts";
import { RasterReader } from "../../../store/raster/raster_reader.ts";
import type { RasterWriter } from "../../../store/raster/raster_writer.ts";
import { eachCellOf, type Rectangle } from "./rectangles.ts";

/** The bits of a cell's state. A hole is null, in the region and not masked. */
export const [HOLE, MASKED, NEAR_HOLE, GROUPED, FILLED] = [1, 2, 4, 8, 16];

const LAYOUT = { value: { type: Float64Array }, state: { type: Uint8Array } };
const CACHE_BYTES = 128 << 20;

export class HoleGrid extends ScratchGrid<typeof LAYOUT> {
  /** With the rim. */
  readonly grid: Grid;
  /** Where the region lies in that. */
  readonly region: Rectangle;
  readonly counts = { holes: 0, values: 0 };
  /** Of the values: their mean, and how far from 0 they reach. */
  mean = 0;
  magnitude = 0;

  /** `region` is on the map's grid. The rim is up to `rim` cells wide, where the map has them. */
  constructor(
    private readonly io: IoContext,
    private readonly map: RasterMap,
    region: Grid,
    rim: number,
  ) {
    const [col, row] = offsetIn(map.grid, turnedTowards(region, map.grid)), { rows, cols } = region;
    const [west, north, east, south] = [
      col,
      row,
      map.grid.cols - col - cols,
      map.grid.rows - row - rows,
    ]
      .map((room) => Math.max(0, Math.min(rim, room)));
    const grid = partOf(region, -west, -north, cols + east, rows + south);
    super(io, grid, LAYOUT, allowance(io.work, CACHE_BYTES) / io.work.memoryBytes);
    this.grid = grid;
    this.region = { firstRow: north, rowCount: rows, firstCol: west, colCount: cols };
  }

  async read(): Promise<void> {
    const { store, work } = this.io, { value, state } = this.fields, { counts } = this;
    const view = maskView(store, this.grid), mask = view && new RasterReader(view, store.files);
    if (mask) {
      await eachValue(work, this, (band) => mask.readIntegers(band), (place, cell) => {
        if (cell === 0 || cell === NULL_CELL) state[place] = MASKED;
      });
    }
    const reader = this.map.reader(this.grid, { masked: false });
    const { firstRow, rowCount, firstCol, colCount } = this.region;
    let sum = 0, magnitude = 0;
    await eachValue(work, this, (band) => reader.readDoubles(band), (place, cell, row, col) => {
      value[place] = cell;
      if (Number.isFinite(cell)) {
        counts.values++;
        sum += cell;
        magnitude = Math.max(magnitude, Math.abs(cell));
      }
      if (cell === cell || state[place] === MASKED) return;
      if (row < firstRow || row >= firstRow + rowCount) return;
      if (col >= firstCol && col < firstCol + colCount) state[place] = HOLE, counts.holes++;
    });
    [this.mean, this.magnitude] = [sum / counts.values, magnitude];
  }

  isUnfilled(row: number, col: number): boolean {
    return (this.fields.state[this.at(row, col)] & (HOLE | FILLED)) === HOLE;
  }

  fill(row: number, col: number, value: number): void {
    const place = this.at(row, col);
    this.fields.value[place] = value;
    this.fields.state[place] |= FILLED;
    this.counts.holes--;
  }

  /** Writes the region's cells, with null for those that are masked. */
  async write(writer: RasterWriter): Promise<void> {
    const { value, state } = this.fields, { region } = this;
    const [doubles, typed] = [new CellBuffer("DCELL"), new CellBuffer(writer.type)];
    await this.io.work.each(bandsOf(writer.grid), ({ firstRow, rowCount }) => {
      const cells = doubles.take(rowCount * region.colCount);
      eachCellOf({ ...region, firstRow: region.firstRow + firstRow, rowCount }, (row, col, i) => {
        const place = this.at(row, col);
        cells[i] = state[place] & MASKED ? Number.NaN : value[place];
      });
      writer.write(convertCells(cells, typed.take(cells.length)));
    });
  }
}

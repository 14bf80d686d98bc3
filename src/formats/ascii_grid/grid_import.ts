// From the values of an ASCII grid to a map, in one pass over the text, so that a pipe will do.
import { Spool } from "../../engine/spool.ts";
import { rowsPerBand } from "../../grid/bands.ts";
import { CellBuffer, type CellType, convertCells, MAX_CELL } from "../../grid/cells.ts";
import type { Grid } from "../../grid/region.ts";
import type { IoContext } from "../../store/io_context.ts";
import { RasterWriter } from "../../store/raster/raster_writer.ts";
import type { CellOrder } from "./grid_header.ts";
import type { GridText } from "./grid_text.ts";

type Surroundings = Pick<IoContext, "store" | "work">;

type Shape = Pick<Grid, "rows" | "cols"> & { readonly depths?: number };

/** Whole rows in a map's order: from the north, and from the bottom. Each band is valid until the next. */
export async function* bandsInMapOrder(
  text: Pick<GridText, "read" | "finish">,
  shape: Shape,
  { fromSouth, fromTop }: CellOrder,
  { store, work }: Surroundings,
): AsyncGenerator<Float64Array> {
  const { rows, cols, depths = 1 } = shape;
  const bandRows = Math.min(rowsPerBand(cols), rows * depths);
  const buffer = new Float64Array(bandRows * cols);
  using spool = fromSouth || fromTop ? new Spool(store) : undefined;
  for (let row = 0; row < rows * depths; row += bandRows) {
    const cells = text.read(buffer.subarray(0, (rows * depths - row) * cols));
    if (spool) spool.append(cells);
    else yield cells;
    await work.checkpoint(row, rows * depths);
  }
  text.finish();
  for (let depth = 0; spool && depth < depths; depth++) {
    const rowsBefore = (fromTop ? depths - 1 - depth : depth) * rows;
    for (let row = 0; row < rows; row += bandRows) {
      const count = Math.min(bandRows, rows - row);
      const first = rowsBefore + (fromSouth ? rows - row - count : row);
      const cells = spool.read(first * cols * 8, buffer.subarray(0, count * cols));
      yield fromSouth ? reverseRows(cells, cols) : cells;
      await work.checkpoint();
    }
  }
}

export function reverseRows(cells: Float64Array, cols: number): Float64Array {
  cells.reverse();
  for (let at = 0; at < cells.length; at += cols) cells.subarray(at, at + cols).reverse();
  return cells;
}

export interface GridImport {
  readonly name: string;
  readonly grid: Grid;
  /** If not given, CELL while all values are written as integers, and otherwise DCELL. */
  readonly type?: CellType;
  readonly multiplier: number;
  readonly isSurfer: boolean;
}

/** Surfer takes any value from here up as null. */
const SURFER_BLANK = 1.7014e38;

/** Gives the writer, which is yet to be finished, and the number of values that CELL could not hold. */
export async function importRaster(
  text: GridText,
  { name, grid, type, multiplier, isSurfer }: GridImport,
  surroundings: Surroundings,
): Promise<{ writer: RasterWriter; changed: number }> {
  const { store, work } = surroundings;
  // Integers wait here until it is known whether a real number follows.
  using waiting = new Spool(store);
  const integers = new CellBuffer("CELL");
  let output: { writer: RasterWriter; buffer: CellBuffer } | undefined;
  let changed = 0;

  const write = (cells: Float64Array): void => {
    const { writer, buffer } = output!;
    if (multiplier !== 1) { for (let i = 0; i < cells.length; i++) cells[i] *= multiplier; }
    if (writer.type === "CELL") changed += countNonIntegers(cells);
    writer.write(writer.type === "DCELL" ? cells : convertCells(cells, buffer.take(cells.length)));
  };
  const start = async (type: CellType): Promise<RasterWriter> => {
    output = { writer: new RasterWriter(store, name, grid, type), buffer: new CellBuffer(type) };
    const [doubles, step] = [
      new CellBuffer<Float64Array>("DCELL"),
      rowsPerBand(grid.cols) * grid.cols,
    ];
    for (let at = 0; at < waiting.size / 4; at += step) {
      const cells = waiting.read(at * 4, integers.take(Math.min(step, waiting.size / 4 - at)));
      if (type === "CELL" && multiplier === 1) output.writer.write(cells);
      else write(convertCells(cells, doubles.take(cells.length)));
      await work.checkpoint();
    }
    return output.writer;
  };

  const order = { fromSouth: isSurfer, fromTop: false };
  for await (const cells of bandsInMapOrder(text, grid, order, surroundings)) {
    if (isSurfer) cells.forEach((value, i) => value >= SURFER_BLANK && (cells[i] = NaN));
    if (!output && (type || text.hasDecimalMark || countNonIntegers(cells))) {
      await start(type ?? "DCELL");
    }
    if (output) write(cells);
    else waiting.append(convertCells(cells, integers.take(cells.length)));
  }
  const writer = output?.writer ?? await start("CELL");
  return { writer, changed };
}

function countNonIntegers(cells: Float64Array): number {
  let count = 0;
  for (let i = 0; i < cells.length; i++) {
    const value = cells[i];
    if (((value | 0) !== value || value < -MAX_CELL) && value === value) count++;
  }
  return count;
}

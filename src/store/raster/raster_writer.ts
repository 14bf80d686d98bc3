import { giveBack } from "../../base/buffer_pool.ts";
import { capitalize } from "../../base/errors.ts";
import { viewOf } from "../../base/streams.ts";
import { type Cells, type CellType, typeOfCells } from "../../grid/cells.ts";
import { checkGridSize, type Grid, gridOf } from "../../grid/region.ts";
import { addSummary, type CellSummary, emptySummary } from "../../stats/summary.ts";
import { describe, type Item } from "../project/names.ts";
import { formatGrid } from "../project/region_file.ts";
import type { Store } from "../store.ts";
import { COMPRESSOR } from "./compressors.ts";
import { formatRasterLink, type RasterLink } from "./link_file.ts";
import type { StoredCells } from "./row_decoder.ts";
import { formatQuantization } from "./quantization.ts";
import { clearRaster, type RasterDetails, writeRasterDetails } from "./raster_details.ts";
import { type EncodedRows, RowEncoder } from "./row_encoder.ts";
import { RowRecordWriter } from "./row_table.ts";
import { encodeRealRange } from "./value_range.ts";

/** Writes a new 2D raster from north to south. Open the inputs first: one may have the same name. */
export class RasterWriter {
  readonly item: Item;
  readonly #data: RowRecordWriter;
  readonly #nulls: RowRecordWriter;
  readonly #summary = emptySummary();
  #encoder?: RowEncoder;
  #rowsWritten = 0;
  #cellBytes = 1;

  /** `overwrite` is for a command that changes a map in place; otherwise `--overwrite` decides. */
  constructor(
    private readonly store: Store,
    name: string,
    readonly grid: Grid,
    readonly type: CellType,
    { overwrite }: { overwrite?: boolean } = {},
  ) {
    const item = this.item = store.checkOutput("raster", name, overwrite);
    checkGridSize(gridOf(grid), capitalize(describe(item)));
    clearRaster(store, item);
    const { transaction } = store;
    const data = transaction.create(`${type === "CELL" ? "cell" : "fcell"}/${item.name}`);
    this.#data = new RowRecordWriter(data, grid.rows);
    this.#nulls = new RowRecordWriter(
      transaction.create(`cell_misc/${item.name}/nullcmpr`),
      grid.rows,
    );
  }

  /** Appends whole rows, of the map's own type. */
  write(cells: Cells): void {
    if (typeOfCells(cells) !== this.type || cells.length % this.grid.cols !== 0) {
      throw new TypeError(`Expected whole rows of ${this.grid.cols} ${this.type} cells`);
    }
    this.append((this.#encoder ??= new RowEncoder(this.grid.cols)).encode(cells));
  }

  /** Appends rows that a kernel has encoded, and uses them up. */
  append({ data, nulls, cellBytes, summary }: EncodedRows): void {
    this.#rowsWritten += data.lengths.length;
    if (this.#rowsWritten > this.grid.rows) {
      throw new RangeError(`More than ${this.grid.rows} rows`);
    }
    this.#data.append(data.bytes, data.lengths);
    giveBack(data.bytes);
    this.#nulls.append(nulls.bytes, nulls.lengths);
    this.#cellBytes = Math.max(this.#cellBytes, cellBytes);
    addSummary(this.#summary, summary);
  }

  /** What has been written so far. */
  get summary(): Readonly<CellSummary> {
    return this.#summary;
  }

  finish(details: RasterDetails = {}): CellSummary {
    const { store, item, grid, type } = this;
    if (this.#rowsWritten !== grid.rows) {
      throw new RangeError(`${this.#rowsWritten} of ${grid.rows} rows were written`);
    }
    this.#data.close();
    this.#nulls.close();
    const summary = this.#summary;
    writeHeader(store, item, {
      grid,
      type,
      cellBytes: this.#cellBytes,
      compressor: COMPRESSOR.zstd,
    }, details);
    writeRasterSummary(store, item, type, summary);
    return summary;
  }
}

/** Writes a map whose cells stay in an outside file. It has no range until one is written. */
export function writeRasterLink(
  store: Store,
  name: string,
  grid: Grid,
  type: CellType,
  link: RasterLink,
  details: RasterDetails,
): Item {
  const item = store.checkOutput("raster", name);
  clearRaster(store, item);
  store.transaction.write(`${type === "CELL" ? "cell" : "fcell"}/${item.name}`, "");
  store.transaction.write(`cell_misc/${item.name}/gdal`, formatRasterLink(link));
  // GRASS steps through the file's pixels by this width.
  const cellBytes = [1, 2, 2][link.pixelType - 1] ?? 4;
  writeHeader(store, item, { grid, type, cellBytes, compressor: COMPRESSOR.none }, details);
  return item;
}

function writeHeader(
  store: Store,
  item: Item,
  { grid, type, cellBytes, compressor }: Omit<StoredCells, "data">,
  details: RasterDetails,
): void {
  const write = (folder: string, text: string, file?: string): void =>
    store.transaction.write(`${folder}/${item.name}${file ? `/${file}` : ""}`, text);
  const format = type === "CELL" ? cellBytes - 1 : -1;
  write("cellhd", formatGrid(grid, [["format", format], ["compressed", compressor]]));
  if (type !== "CELL") {
    const kind = type === "FCELL" ? "float" : "double";
    write("cell", "");
    write("cell_misc", `type: ${kind}\nbyte_order: xdr\nlzw_compression_bits: -1\n`, "f_format");
    write("cell_misc", formatQuantization(details.quantization), "f_quant");
  }
  writeRasterDetails(store, item, type, details);
}

/** The range and the sums that are kept beside the cells. */
export function writeRasterSummary(
  { transaction }: Store,
  { name }: Item,
  type: CellType,
  summary: CellSummary,
): void {
  const { count, min, max } = summary;
  transaction.write(`cell_misc/${name}/stats`, encodeSums(summary));
  if (type === "CELL") transaction.write(`cell_misc/${name}/range`, count ? `${min} ${max}\n` : "");
  else transaction.write(`cell_misc/${name}/f_range`, encodeRealRange(summary));
}

function encodeSums({ count, sum, sumOfSquares }: CellSummary): Uint8Array {
  if (count === 0) return new Uint8Array(0);
  const countBytes: number[] = [];
  for (let rest = count; rest > 0; rest = Math.floor(rest / 256)) countBytes.push(rest % 256);
  const bytes = new Uint8Array(17 + countBytes.length);
  viewOf(bytes).setFloat64(0, sum);
  viewOf(bytes).setFloat64(8, sumOfSquares);
  bytes.set([countBytes.length, ...countBytes], 16);
  return bytes;
}

import { giveBack } from "../../base/buffer_pool.ts";
import { capitalize } from "../../base/errors.ts";
import type { FileSink } from "../../base/files.ts";
import { viewOf } from "../../base/streams.ts";
import type { ColorTable } from "../../color/colors.ts";
import { allocateCells, type FloatCells, type FloatType } from "../../grid/cells.ts";
import { checkGridSize, type VolumeGrid } from "../../grid/region.ts";
import { addSummary, type CellSummary, emptySummary } from "../../stats/summary.ts";
import { oneLine } from "../project/key_file.ts";
import { describe, type Item } from "../project/names.ts";
import { formatColorFile } from "../raster/color_file.ts";
import { formatHistory, type History, newHistory } from "../raster/history.ts";
import { formatLabels, type Labels, NO_LABELS } from "../raster/labels.ts";
import { encodeRealRange } from "../raster/value_range.ts";
import type { Store } from "../store.ts";
import { type EncodedSlab, TileEncoder, tileRowsFor } from "./tile_encoder.ts";
import { formatVolumeHeader } from "./volume_header.ts";

export interface VolumeDetails {
  readonly labels?: Labels;
  readonly colors?: ColorTable;
  /** Fields to set in place of those that name the running command. */
  readonly history?: Partial<History>;
  readonly units?: string;
  readonly verticalUnits?: number;
  readonly timestamp?: string;
}

const OFFSET_BYTES = 8;
const HEADER_BYTES = 8 + OFFSET_BYTES;
const TILES_PER_WRITE = 32;

/** Writes a new 3D raster. Open the inputs first: one may have the same name. */
export class VolumeWriter {
  readonly item: Item;
  readonly #sink: FileSink;
  readonly #starts: Float64Array;
  readonly #summary = emptySummary();
  #end = HEADER_BYTES;
  #tilesWritten = 0;
  /** Rows given to `write` that do not yet fill their tiles. */
  #pending?: { encoder: TileEncoder; cells: FloatCells; filled: number; rowsDone: number };

  /** `overwrite` is for a command that changes a map in place; otherwise `--overwrite` decides. */
  constructor(
    private readonly store: Store,
    name: string,
    readonly grid: VolumeGrid,
    readonly type: FloatType,
    { overwrite }: { overwrite?: boolean } = {},
  ) {
    this.item = store.checkOutput("raster_3d", name, overwrite);
    checkGridSize(grid, capitalize(describe(this.item)));
    store.removeFiles(this.item);
    this.#sink = store.transaction.create(`grid3/${this.item.name}/cell`);
    this.#sink.write(new Uint8Array(HEADER_BYTES));
    this.#starts = new Float64Array(Math.ceil(grid.rows / tileRowsFor(grid)) * grid.depths);
  }

  /** Appends any number of cells: depths from the bottom, rows from the north. NaN is null. */
  write(cells: FloatCells): void {
    const { rows, cols } = this.grid;
    const slabRows = Math.min(rows, tileRowsFor(this.grid) * TILES_PER_WRITE);
    const pending = this.#pending ??= {
      encoder: new TileEncoder(this.grid),
      cells: allocateCells(this.type, slabRows * cols),
      filled: 0,
      rowsDone: 0,
    };
    while (cells.length > 0) {
      const [depth, firstRow] = [Math.floor(pending.rowsDone / rows), pending.rowsDone % rows];
      const rowCount = Math.min(slabRows, rows - firstRow);
      const taken = cells.subarray(0, rowCount * cols - pending.filled);
      pending.cells.set(taken, pending.filled);
      pending.filled += taken.length;
      cells = cells.subarray(taken.length);
      if (pending.filled < rowCount * cols) return;
      const slab = { depth, firstRow, rowCount };
      this.append(pending.encoder.encode(slab, pending.cells.subarray(0, pending.filled)));
      pending.filled = 0;
      pending.rowsDone += rowCount;
    }
  }

  /** Adds a slab that a kernel has encoded. Slabs may come in any order, each once. */
  append({ firstTile, bytes, lengths, summary }: EncodedSlab): void {
    if (firstTile + lengths.length > this.#starts.length) throw new RangeError("Too many cells");
    this.#sink.write(bytes);
    giveBack(bytes);
    lengths.forEach((length, index) => {
      this.#starts[firstTile + index] = length && this.#end;
      this.#end += length;
    });
    this.#tilesWritten += lengths.length;
    addSummary(this.#summary, summary);
  }

  /** The count and range of the values. */
  finish(details: VolumeDetails = {}): CellSummary {
    const { store, item, grid, type } = this;
    if (this.#tilesWritten !== this.#starts.length) {
      throw new RangeError(`${this.#tilesWritten} of ${this.#starts.length} tiles were written`);
    }
    this.#writeIndex();
    const write = (file: string, data: Uint8Array | string): void =>
      store.transaction.write(`grid3/${item.name}/${file}`, data);
    write(
      "cellhd",
      formatVolumeHeader({
        grid,
        type,
        tile: { cols: grid.cols, rows: tileRowsFor(grid), depths: 1 },
        compressed: true,
        precision: -1,
        bigEndian: false,
        hasIndex: true,
        headerBytes: HEADER_BYTES,
        units: details.units ?? "none",
        verticalUnits: details.verticalUnits ?? 0,
      }),
    );
    write("range", encodeRealRange(this.#summary));
    write("cats", formatLabels(details.labels ?? NO_LABELS, false));
    write("hist", formatHistory(newHistory(store, item.name, "raster3d", details.history)));
    if (details.colors) write("color", formatColorFile(details.colors));
    if (details.timestamp) write("timestamp", `${oneLine(details.timestamp)}\n`);
    return this.#summary;
  }

  #writeIndex(): void {
    const count = this.#starts.length;
    const planes = new Uint8Array(OFFSET_BYTES * count);
    this.#starts.forEach((start, tile) => {
      for (let at = tile; start > 0; at += count, start = Math.floor(start / 256)) {
        planes[at] = start % 256;
      }
    });
    this.#sink.write(planes);
    const header = new Uint8Array(HEADER_BYTES);
    viewOf(header).setInt32(0, OFFSET_BYTES, true);
    viewOf(header).setInt32(4, Math.ceil(this.#end.toString(16).length / 2), true);
    viewOf(header).setBigUint64(8, BigInt(this.#end), true);
    this.#sink.writeAt(0, header);
    this.#sink.close();
  }
}

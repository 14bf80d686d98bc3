// A whole grid with random access, for algorithms that cannot go band by band. It lies in square
// tiles, of which as many are in memory as the budget holds; the others are in a scratch file.
import { SwardError } from "../base/errors.ts";
import { release } from "../base/lists.ts";
import { formatCount } from "../base/numbers.ts";
import { fillFrom, writeAll } from "../base/streams.ts";
import { type Band, bandsOf } from "../grid/bands.ts";
import { CellBuffer, type Cells, nullOf } from "../grid/cells.ts";
import type { IoContext } from "../store/io_context.ts";
import type { RasterWriter } from "../store/raster/raster_writer.ts";

type Values = Cells | Int8Array | Uint8Array | Int16Array | Uint16Array | Uint32Array;

export interface Field {
  readonly type: { new (length: number): Values; readonly BYTES_PER_ELEMENT: number };
  /** What each cell holds at first; 0 if not given. */
  readonly initial?: number;
  /** This run has no use for it, so its array is empty. */
  readonly isUnused?: boolean;
}

/** The eight neighbours as GRASS numbers directions, less 1: from north-east, counter-clockwise. */
export const ROW_STEPS = Int8Array.of(-1, -1, -1, 0, 1, 1, 1, 0);
export const COL_STEPS = Int8Array.of(1, 0, -1, -1, -1, 0, 1, 1);

const SHIFT = 5;
const SIDE = 1 << SHIFT;
/** The cells of a row have consecutive places from each column that is a multiple of this. */
export const TILE_SIDE = SIDE;
const LAST = SIDE - 1;
const TILE_CELLS = SIDE * SIDE;
/** The tile to put away is the least lately used of so many. */
const EVICTION_CANDIDATES = 32;
/** A cell's number, `row * cols + col`, fits in 32 bits, and a place in memory in 31. */
const [MAX_CELLS, MAX_SLOTS] = [2 ** 32, 2 ** 31 / TILE_CELLS - 1];
/** Of the budget. The rest is for queues and bands. */
export const USUAL_SHARE = 0.7;

/**
 * Each cell has a value in each field. `at` gives the cell's place in all the arrays of `fields`:
 *
 *     using grid = new ScratchGrid(context, region, { cost: { type: Float64Array, initial: NaN } });
 *     const { cost } = grid.fields;
 *     cost[grid.at(row, col)] = 0;
 *
 * A place stays valid while no more than 30 other cells are asked for.
 */
export class ScratchGrid<Fields extends Readonly<Record<string, Field>>> implements Disposable {
  readonly rows: number;
  readonly cols: number;
  readonly fields: { readonly [Name in keyof Fields]: InstanceType<Fields[Name]["type"]> };
  readonly #across: number;
  /** For each tile, its slot in memory, or -1. */
  readonly #slots: Int32Array;
  readonly #isOnDisk: Uint8Array;
  /** For each slot, its tile, and when it was last used. */
  readonly #tiles: Int32Array;
  readonly #uses: Float64Array;
  readonly #isPaged: boolean;
  readonly #record: Uint8Array;
  #clock = 0;
  #loads = 0;
  #file?: Deno.FsFile;
  /** The tiles of the grid that this one was widened from. A record there is the start of one here. */
  #inherited?: { readonly file: Deno.FsFile; readonly recordBytes: number };

  /** `share` is the part of the command's memory budget that it may take. */
  constructor(
    private readonly context: Pick<IoContext, "store" | "work">,
    { rows, cols }: { readonly rows: number; readonly cols: number },
    private readonly layout: Fields,
    private readonly share = USUAL_SHARE,
  ) {
    if (rows * cols > MAX_CELLS) {
      throw new SwardError(
        `The region has ${formatCount(rows * cols)} cells, and this tool takes at most ` +
          `${formatCount(MAX_CELLS)}.`,
      );
    }
    [this.rows, this.cols, this.#across] = [rows, cols, Math.ceil(cols / SIDE)];
    const tiles = this.#across * Math.ceil(rows / SIDE);
    const tileBytes = Object.values(layout).filter(({ isUnused }) => !isUnused)
      .reduce((sum, { type }) => sum + TILE_CELLS * type.BYTES_PER_ELEMENT, 0);
    const affordable = Math.floor(share * context.work.memoryBytes / tileBytes);
    // With less than a row of tiles, going through the rows would load each tile for each of them.
    const least = 2 * this.#across + 2 * EVICTION_CANDIDATES;
    const slots = Math.min(tiles, MAX_SLOTS, Math.max(least, affordable));
    this.fields = Object.fromEntries(
      Object.entries(layout).map((
        [name, { type, isUnused }],
      ) => [name, new type(isUnused ? 0 : slots * TILE_CELLS)]),
    ) as typeof this.fields;
    this.#slots = new Int32Array(tiles).fill(-1);
    this.#isOnDisk = new Uint8Array(tiles);
    [this.#tiles, this.#uses] = [new Int32Array(slots), new Float64Array(slots)];
    this.#isPaged = slots < tiles;
    this.#record = new Uint8Array(tileBytes);
  }

  /** The cell must be on the grid. */
  at(row: number, col: number): number {
    const tile = (row >> SHIFT) * this.#across + (col >> SHIFT);
    let slot = this.#slots[tile];
    if (slot < 0) slot = this.#load(tile);
    if (this.#isPaged) this.#uses[slot] = ++this.#clock;
    return slot << 2 * SHIFT | (row & LAST) << SHIFT | col & LAST;
  }

  /** Gives the cell's place, and puts those of its neighbours in `into`, with -1 off the grid. */
  around(row: number, col: number, into: Int32Array): number {
    const place = this.at(row, col), { rows, cols } = this;
    const isInner = (row + 1 & LAST) > 1 && (col + 1 & LAST) > 1 && row + 1 < rows &&
      col + 1 < cols;
    if (isInner) {
      into[0] = place - SIDE + 1, into[1] = place - SIDE, into[2] = place - SIDE - 1;
      into[3] = place - 1, into[7] = place + 1;
      into[4] = place + SIDE - 1, into[5] = place + SIDE, into[6] = place + SIDE + 1;
    } else this.#acrossTiles(place, row, col, into);
    return place;
  }

  /** Copies whole rows into a field. Values are converted as a typed array converts them. */
  setRows(field: Values, { firstRow, rowCount }: Band, cells: Values): void {
    this.eachRun(firstRow, rowCount, (place, index, length) => {
      for (let i = 0; i < length; i++) field[place + i] = cells[index + i];
    });
  }

  getRows<Into extends Values>(field: Values, { firstRow, rowCount }: Band, into: Into): Into {
    this.eachRun(firstRow, rowCount, (place, index, length) => {
      for (let i = 0; i < length; i++) into[index + i] = field[place + i];
    });
    return into;
  }

  /** Fills a field band by band, as from a `RasterReader`. */
  async load(field: Values, read: (band: Band) => Values): Promise<void> {
    await this.context.work.each(bandsOf(this), (band) => this.setRows(field, band, read(band)));
  }

  /** Writes all rows of a map. `valueAt` gives a cell of the map's type from its place, or NaN for null. */
  async save(
    writer: RasterWriter,
    valueAt: (place: number, row: number, col: number) => number,
  ): Promise<void> {
    const [buffer, blank] = [new CellBuffer(writer.type), nullOf(writer.type)];
    await this.context.work.each(bandsOf(this), ({ firstRow, rowCount }) => {
      const cells = buffer.take(rowCount * this.cols);
      this.eachRun(firstRow, rowCount, (place, index, length) => {
        const row = firstRow + Math.floor(index / this.cols), col = index % this.cols;
        for (let i = 0; i < length; i++) {
          const value = valueAt(place + i, row, col + i);
          cells[index + i] = value === value ? value : blank;
        }
      });
      writer.write(cells);
    });
  }

  /**
   * Gives a grid with more fields, which takes this one's place. Until it needs them, an algorithm
   * that jumps about so has more of its tiles in memory.
   */
  async widen<More extends Readonly<Record<string, Field>>>(
    more: More,
  ): Promise<ScratchGrid<Fields & More>> {
    if (this.#inherited) throw new RangeError("A grid can be widened only once");
    const wide = new ScratchGrid(this.context, this, { ...this.layout, ...more }, this.share);
    if (!wide.#isPaged) {
      Object.assign(wide.fields, this.fields);
      for (const name of Object.keys(this.fields)) {
        delete (this.fields as Record<string, Values>)[name];
      }
      for (const [name, { initial }] of Object.entries(more)) {
        if (initial !== undefined) wide.fields[name].fill(initial);
      }
      wide.#slots.set(this.#slots);
      wide.#loads = this.#loads;
    } else {
      for (let tile = 0; tile < this.#slots.length; tile++) {
        if (this.#slots[tile] < 0 && !this.#isOnDisk[tile]) this.#load(tile);
        if (this.#slots[tile] >= 0) this.#store(this.#slots[tile]);
        if (tile % this.#across === 0) await this.context.work.checkpoint();
      }
      wide.#inherited = { file: this.#file!, recordBytes: this.#record.length };
      this.#file = undefined;
    }
    this[Symbol.dispose]();
    return wide;
  }

  [Symbol.dispose](): void {
    this.#file?.close();
    this.#inherited?.file.close();
    this.#file = this.#inherited = undefined;
    // The next grid may need this memory before the collector would free it.
    release(...Object.values<Values>(this.fields));
  }

  #acrossTiles(place: number, row: number, col: number, into: Int32Array): void {
    const north = into[1] = row & LAST ? place - SIDE : row > 0 ? this.at(row - 1, col) : -1;
    const south = into[5] = row + 1 === this.rows
      ? -1
      : row + 1 & LAST
      ? place + SIDE
      : this.at(row + 1, col);
    const hasWest = col > 0, hasEast = col + 1 < this.cols;
    for (let i = 0; i < 3; i++) {
      const middle = i === 0 ? north : i === 1 ? place : south, r = row - 1 + i;
      into[2 + i] = middle < 0 || !hasWest ? -1 : col & LAST ? middle - 1 : this.at(r, col - 1);
      into[8 - i & 7] = middle < 0 || !hasEast
        ? -1
        : col + 1 & LAST
        ? middle + 1
        : this.at(r, col + 1);
    }
  }

  /** Visits the stretches of rows that lie side by side in memory. `index` counts from `firstRow`. */
  eachRun(
    firstRow: number,
    rowCount: number,
    visit: (place: number, index: number, length: number) => void,
  ): void {
    const { cols } = this;
    for (let row = 0; row < rowCount; row++) {
      for (let col = 0; col < cols; col += SIDE) {
        visit(this.at(firstRow + row, col), row * cols + col, Math.min(SIDE, cols - col));
      }
    }
  }

  #load(tile: number): number {
    const slot = this.#loads < this.#tiles.length ? this.#loads : this.#evict();
    this.#loads++;
    let stored = this.#record.subarray(0, 0);
    if (this.#isOnDisk[tile]) fillFrom(this.#fileAt(tile), stored = this.#record);
    else {
      for (const [name, { initial = 0 }] of Object.entries(this.layout)) {
        if (initial === 0 && this.#loads <= this.#tiles.length) continue;
        this.fields[name].fill(initial, slot * TILE_CELLS, (slot + 1) * TILE_CELLS);
      }
      if (this.#inherited) {
        const { file, recordBytes } = this.#inherited;
        file.seekSync(tile * recordBytes, Deno.SeekMode.Start);
        fillFrom(file, stored = this.#record.subarray(0, recordBytes));
      }
    }
    if (stored.length > 0) {
      this.#eachPart(slot, (bytes, at) => bytes.set(stored.subarray(at, at + bytes.length)));
    }
    this.#tiles[slot] = tile;
    return this.#slots[tile] = slot;
  }

  #evict(): number {
    const uses = this.#uses, first = this.#loads * EVICTION_CANDIDATES;
    let slot = first % uses.length;
    for (let i = 1; i < EVICTION_CANDIDATES; i++) {
      if (uses[(first + i) % uses.length] < uses[slot]) slot = (first + i) % uses.length;
    }
    this.#store(slot);
    this.#slots[this.#tiles[slot]] = -1;
    return slot;
  }

  #store(slot: number): void {
    const tile = this.#tiles[slot];
    this.#eachPart(slot, (bytes, at) => this.#record.set(bytes, at));
    writeAll(this.#fileAt(tile), this.#record);
    this.#isOnDisk[tile] = 1;
  }

  #eachPart(slot: number, visit: (bytes: Uint8Array, atInRecord: number) => void): void {
    let at = 0;
    for (const { buffer, BYTES_PER_ELEMENT } of Object.values<Values>(this.fields)) {
      if (buffer.byteLength === 0) continue;
      const length = TILE_CELLS * BYTES_PER_ELEMENT;
      visit(new Uint8Array(buffer, slot * length, length), at);
      at += length;
    }
  }

  #fileAt(tile: number): Deno.FsFile {
    if (!this.#file) {
      const path = this.context.store.transaction.scratchPath();
      this.#file = Deno.openSync(path, { read: true, write: true, createNew: true });
      // With no name, it is gone however the process ends.
      Deno.removeSync(path);
    }
    this.#file.seekSync(tile * this.#record.length, Deno.SeekMode.Start);
    return this.#file;
  }
}

import { freeNow } from "../../base/buffer_pool.ts";
import { DamagedError } from "../../base/errors.ts";
import type { OpenFiles, PinnedFile } from "../../base/open_files.ts";
import { bytesOf, swapBytes, viewOf } from "../../base/streams.ts";
import { zlib } from "../../base/zlib.ts";
import type { FloatCells } from "../../grid/cells.ts";
import { joinPlanes } from "./byte_planes.ts";
import { expandReducedPrecision, expandRunLengths } from "./old_tiles.ts";
import { tileCounts, type VolumeHeader } from "./volume_header.ts";

/** The first byte of a tile in a compressed map. */
export const PLAIN_TILE = 0x30;
export const PACKED_TILE = 0x31;

/** Finds and decodes single tiles of a 3D raster. */
export class TileDecoder {
  /** For each tile, where its record starts; 0 if it is absent. Undefined without an index. */
  readonly #starts?: Float64Array;
  /** Every start in rising order, and the end of the last record. */
  readonly #borders: Float64Array = new Float64Array(0);
  #record = new Uint8Array(0);

  constructor(
    private readonly header: VolumeHeader,
    private readonly data: PinnedFile,
    private readonly files: OpenFiles,
  ) {
    if (!header.hasIndex) {
      if (header.compressed) throw this.#damaged("it is compressed and has no index");
      return;
    }
    const { starts, end } = this.#readIndex();
    this.#starts = starts;
    this.#borders = new Float64Array(starts.length + 1).fill(end);
    this.#borders.set(starts);
    if (this.#borders.sort().at(-1) !== end) throw this.#damaged("its index is not valid");
  }

  /** Fills `into`, which is as long as the tile has cells inside the map. */
  decode(tile: number, into: FloatCells): void {
    const start = this.#starts ? this.#starts[tile] : this.#unindexedStart(tile, into);
    if (this.#starts && start === 0) return void into.fill(NaN);
    if (!this.header.compressed) this.files.readInto(this.data, start, bytesOf(into));
    else if (!this.#expand(this.#recordAt(start), into)) {
      throw this.#damaged(`tile ${tile + 1} cannot be decoded`);
    }
    if (this.header.bigEndian) swapBytes(bytesOf(into), into.BYTES_PER_ELEMENT);
  }

  #expand(record: Uint8Array, into: FloatCells): boolean {
    if (record[0] === PLAIN_TILE) return this.#unpack(record.subarray(1), into);
    if (record[0] !== PACKED_TILE) return false;
    const options = { chunkSize: into.byteLength + 64, maxOutputLength: maxBytesFor(into) };
    let plain: Uint8Array;
    try {
      plain = zlib().inflateSync(record.subarray(1), options);
    } catch {
      return false;
    }
    const isWhole = this.#unpack(plain, into);
    freeNow(plain, options.chunkSize);
    return isWhole;
  }

  #unpack(plain: Uint8Array, into: FloatCells): boolean {
    const rest = plain.subarray(1);
    const body = plain[0] === 1 ? expandRunLengths(rest, maxBytesFor(into)) : rest;
    if (!body) return false;
    const { precision, type } = this.header;
    const keptBits = precision + (type === "FCELL" ? 9 : 12);
    if (precision >= 0 && keptBits < 8 * into.BYTES_PER_ELEMENT) {
      return expandReducedPrecision(body, keptBits, into);
    }
    if (body.length < into.byteLength) return false;
    joinPlanes(body, into);
    return true;
  }

  #recordAt(start: number): Uint8Array {
    let [low, high] = [0, this.#borders.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#borders[middle] <= start) low = middle + 1;
      else high = middle;
    }
    const length = this.#borders[low] - start;
    if (this.#record.length < length) this.#record = new Uint8Array(length + (length >> 2));
    return this.files.readInto(this.data, start, this.#record.subarray(0, length));
  }

  /** Without an index the tiles follow one another, each clipped to the map. */
  #unindexedStart(number: number, into: FloatCells): number {
    const { grid, tile, headerBytes } = this.header;
    const counts = tileCounts(this.header);
    const col = number % counts.cols * tile.cols;
    const row = Math.floor(number / counts.cols) % counts.rows * tile.rows;
    const depth = Math.floor(number / counts.cols / counts.rows) * tile.depths;
    const [rows, depths] = [
      Math.min(tile.rows, grid.rows - row),
      Math.min(tile.depths, grid.depths - depth),
    ];
    const before = depth * grid.rows * grid.cols + depths * (row * grid.cols + rows * col);
    return headerBytes + before * into.BYTES_PER_ELEMENT;
  }

  #readIndex(): { starts: Float64Array; end: number } {
    const { files, data } = this;
    const counts = tileCounts(this.header);
    const count = counts.cols * counts.rows * counts.depths;
    const width = viewOf(files.read(data, 0, 4)).getInt32(0, !this.header.bigEndian);
    if (width !== 4 && width !== 8) throw this.#damaged("its data file has no valid header");
    const end = files.read(data, 8, width).reduceRight((sum, byte) => sum * 256 + byte, 0);
    let planes: Uint8Array | undefined = files.read(data, end);
    // Only old maps have a shorter index, and run lengths cannot shrink one without bound.
    if (planes.length < width * count) {
      planes = count <= 1 << 24 ? expandRunLengths(planes, width * count) : undefined;
    }
    if (!planes || planes.length < width * count) throw this.#damaged("its index is cut short");
    const starts = new Float64Array(count);
    for (let byte = width - 1; byte >= 0; byte--) {
      for (let i = 0; i < count; i++) starts[i] = starts[i] * 256 + planes[byte * count + i];
    }
    return { starts, end };
  }

  #damaged(cause: string): DamagedError {
    return new DamagedError(this.data.subject, cause);
  }
}

/** Run lengths can make a tile longer than its cells. */
function maxBytesFor(cells: FloatCells): number {
  return 3 * cells.byteLength + 64;
}

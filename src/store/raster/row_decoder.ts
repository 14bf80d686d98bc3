import { apart } from "../../base/hot_loops.ts";
import { DamagedError } from "../../base/errors.ts";
import type { OpenFiles, PinnedFile } from "../../base/open_files.ts";
import { viewOf } from "../../base/streams.ts";
import { type Cells, type CellType, NULL_CELL, nullOf } from "../../grid/cells.ts";
import type { Grid } from "../../grid/region.ts";
import { COMPRESSOR, decompressRow } from "./compressors.ts";
import { decodeLz4 } from "./lz4.ts";
import { RowRecords } from "./row_table.ts";

/** Where a raster's cells are and how they are stored, as plain data. */
export interface StoredCells {
  readonly grid: Grid;
  readonly type: CellType;
  readonly compressor: number;
  /** Bytes in a cell; in a compressed integer map each row has its own number. */
  readonly cellBytes: number;
  readonly data: PinnedFile;
  readonly nulls?: { readonly file: PinnedFile; readonly compressed: boolean };
}

/** The first byte of a row of reals in a compressed map. */
export const PLAIN_ROW = 0x30;
export const PACKED_ROW = 0x31;

/** Decodes single rows of a map, on the map's own grid. */
export class RowDecoder {
  readonly #data: RowRecords;
  readonly #nulls?: RowRecords;
  readonly #nullBits: Uint8Array;
  #scratch = new Uint8Array(0);

  constructor(private readonly stored: StoredCells, files: OpenFiles) {
    const { grid: { rows, cols }, compressor, cellBytes, data, nulls } = stored;
    const plainBytes = compressor === COMPRESSOR.none ? cols * cellBytes : undefined;
    this.#data = new RowRecords(files, data, rows, plainBytes);
    this.#nullBits = new Uint8Array(Math.ceil(cols / 8));
    this.#nulls = nulls &&
      new RowRecords(files, nulls.file, rows, nulls.compressed ? undefined : this.#nullBits.length);
  }

  /** Decodes columns `from` up to `to` of a row into the same places of `into`. */
  decode(row: number, lastWanted: number, into: Cells, from: number, to: number): void {
    const { bytes, width } = this.#plainRow(row, lastWanted);
    if (into instanceof Int32Array) unpackIntegers(bytes, width, into, from, to);
    else if (into instanceof Float32Array) unpackFloats(viewOf(bytes), into, from, to);
    else unpackDoubles(viewOf(bytes), into, from, to);
    if (this.#nulls) {
      const bits = this.#nullRow(this.#nulls.record(row, lastWanted), row);
      applyNullBits(bits, into, from, to, nullOf(this.stored.type));
    } else if (into instanceof Int32Array) {
      for (let col = from; col < to; col++) if (into[col] === 0) into[col] = NULL_CELL;
    }
  }

  #plainRow(row: number, lastWanted: number): { bytes: Uint8Array; width: number } {
    const { grid: { cols }, type, compressor, cellBytes } = this.stored;
    const record = this.#data.record(row, lastWanted);
    if (compressor === COMPRESSOR.none) return { bytes: record, width: cellBytes };
    const [flag, body] = [record[0], record.subarray(1)];
    const isInteger = type === "CELL";
    const width = isInteger ? flag : cellBytes;
    const isValid = isInteger ? flag >= 1 && flag <= 4 : flag === PLAIN_ROW || flag === PACKED_ROW;
    const length = cols * width;
    const isPlain = isInteger ? body.length >= length : flag === PLAIN_ROW;
    if (!isValid || (isPlain && body.length < length)) throw this.#damaged(row);
    if (isPlain) return { bytes: body, width };
    if (this.#scratch.length < length) this.#scratch = new Uint8Array(length);
    const scratch = this.#scratch.subarray(0, length);
    const bytes = decompressRow(compressor, body, scratch, isInteger ? width : undefined);
    if (!bytes) throw this.#damaged(row);
    return { bytes, width };
  }

  #nullRow(record: Uint8Array, row: number): Uint8Array {
    if (record.length === this.#nullBits.length) return record;
    if (!decodeLz4(record, this.#nullBits)) throw this.#damaged(row);
    return this.#nullBits;
  }

  #damaged(row: number): DamagedError {
    return new DamagedError(this.stored.data.subject, `row ${row + 1} cannot be decoded`);
  }
}

function unpackIntegers(
  bytes: Uint8Array,
  width: number,
  into: Int32Array,
  from: number,
  to: number,
): void {
  const view = viewOf(bytes);
  if (width === 1) into.set(bytes.subarray(from, to), from);
  else if (width === 2) {
    for (let col = from; col < to; col++) {
      into[col] = view.getUint16(col * 2);
    }
  } else if (width === 3) {
    for (let col = from; col < to; col++) {
      into[col] = view.getUint16(col * 3) << 8 | bytes[col * 3 + 2];
    }
  } else {
    for (let col = from; col < to; col++) {
      const signAndSize = view.getInt32(col * 4);
      into[col] = signAndSize < 0 ? -(signAndSize & 0x7fffffff) | 0 : signAndSize;
    }
  }
}

/** As integers, since V8 does not inline `getFloat32`. */
const unpackFloats = apart((view: DataView, into: Float32Array, from: number, to: number): void => {
  const bits = new Int32Array(into.buffer, into.byteOffset, into.length);
  for (let col = from; col < to; col++) bits[col] = view.getInt32(col * 4);
});

const unpackDoubles = apart(
  (view: DataView, into: Float64Array, from: number, to: number): void => {
    for (let col = from; col < to; col++) into[col] = view.getFloat64(col * 8);
  },
);

function applyNullBits(
  bits: Uint8Array,
  into: Cells,
  from: number,
  to: number,
  value: number,
): void {
  for (let byte = from >> 3, end = (to + 7) >> 3; byte < end; byte++) {
    if (bits[byte] === 0) continue;
    const first = byte * 8;
    if (bits[byte] === 255) {
      while (byte + 1 < end && bits[byte + 1] === 255) byte++;
      into.fill(value, first, Math.min(to, byte * 8 + 8));
      continue;
    }
    for (let bit = 0; bit < 8 && first + bit < to; bit++) {
      if (bits[byte] & 0x80 >> bit) into[first + bit] = value;
    }
  }
}

// Files whose rows vary in length start with a table of their offsets.
import { DamagedError } from "../../base/errors.ts";
import type { FileSink } from "../../base/files.ts";
import type { OpenFiles, PinnedFile } from "../../base/open_files.ts";
import { viewOf } from "../../base/streams.ts";

const POINTER_BYTES = 8;
const MAX_READ_AHEAD = 4 << 20;

/** Reads the record of any row, fetching neighbouring rows with it. */
export class RowRecords {
  readonly #offsetOf: (row: number) => number;
  #window = new Uint8Array(0);
  #windowStart = 0;
  #windowEnd = 0;

  /** With `plainRowBytes`, the file has no table, and each row is that long. */
  constructor(
    private readonly files: OpenFiles,
    private readonly file: PinnedFile,
    rows: number,
    plainRowBytes?: number,
  ) {
    if (plainRowBytes === undefined) {
      const offsets = readOffsets(files, file, rows);
      this.#offsetOf = (row) => offsets[row];
    } else this.#offsetOf = (row) => row * plainRowBytes;
    if (this.#offsetOf(rows) > file.size) {
      throw new DamagedError(file.subject, `the file ${file.path} is cut short`);
    }
  }

  /** Valid until the next call. Rows up to `lastWanted` are fetched too, if they are near. */
  record(row: number, lastWanted: number): Uint8Array {
    const [start, end] = [this.#offsetOf(row), this.#offsetOf(row + 1)];
    if (start < this.#windowStart || end > this.#windowEnd) {
      const wanted = Math.min(this.#offsetOf(lastWanted + 1) - start, MAX_READ_AHEAD);
      const length = Math.max(end - start, wanted);
      if (this.#window.length < length) this.#window = new Uint8Array(length + (length >> 2));
      this.files.readInto(this.file, start, this.#window.subarray(0, length));
      [this.#windowStart, this.#windowEnd] = [start, start + length];
    }
    return this.#window.subarray(start - this.#windowStart, end - this.#windowStart);
  }
}

function readOffsets(files: OpenFiles, file: PinnedFile, rows: number): Float64Array {
  const damaged = (): DamagedError =>
    new DamagedError(file.subject, `the row table of ${file.path} is not valid`);
  const [width] = files.read(file, 0, 1);
  if (width < 1 || width > POINTER_BYTES) throw damaged();
  const table = files.read(file, 1, width * (rows + 1));
  const offsets = new Float64Array(rows + 1);
  for (let row = 0, at = 0; row <= rows; row++) {
    let offset = 0;
    for (const end = at + width; at < end; at++) offset = offset * 256 + table[at];
    if (row > 0 && offset <= offsets[row - 1]) throw damaged();
    offsets[row] = offset;
  }
  return offsets;
}

/** Writes records in order, and their table last. */
export class RowRecordWriter {
  readonly #table: Uint8Array;
  #rowsWritten = 0;
  #offset: number;

  constructor(private readonly sink: FileSink, rows: number) {
    this.#table = new Uint8Array(1 + POINTER_BYTES * (rows + 1));
    this.#table[0] = POINTER_BYTES;
    this.#offset = this.#table.length;
    this.#notePointer();
    sink.write(this.#table);
  }

  append(records: Uint8Array, lengths: Uint32Array): void {
    this.sink.write(records);
    for (const length of lengths) {
      this.#offset += length;
      this.#rowsWritten++;
      this.#notePointer();
    }
  }

  close(): void {
    this.sink.writeAt(0, this.#table);
    this.sink.close();
  }

  #notePointer(): void {
    viewOf(this.#table).setBigUint64(1 + POINTER_BYTES * this.#rowsWritten, BigInt(this.#offset));
  }
}

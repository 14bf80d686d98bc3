// Little-endian records, as in vector files.
import { DamagedError } from "./errors.ts";
import { viewOf } from "./streams.ts";

/** Bytes at hand, or a file. */
export type ByteSource = Uint8Array | {
  readonly size: number;
  readInto(position: number, into: Uint8Array): unknown;
};

const WINDOW_BYTES = 1 << 20;

/** Reads fields in order, and refuses to pass the end. Of a file it holds a window at a time. */
export class BinaryReader {
  position = 0;
  littleEndian = true;
  readonly size: number;
  view: DataView;
  #windowStart = 0;
  #windowEnd: number;

  constructor(
    private readonly source: ByteSource,
    private readonly subject: string,
    private readonly file: string,
  ) {
    this.view = viewOf(source instanceof Uint8Array ? source : new Uint8Array(0));
    this.#windowEnd = this.view.byteLength;
    this.size = source instanceof Uint8Array ? source.length : source.size;
  }

  get remaining(): number {
    return this.size - this.position;
  }

  /** Passes over `length` bytes and gives the offset of the first in `view`, which may be a new one. */
  skip(length: number): number {
    const start = this.position;
    if (!(length >= 0 && start >= this.#windowStart && start + length <= this.#windowEnd)) {
      this.#fetch(length);
    }
    this.position = start + length;
    return start - this.#windowStart;
  }

  byte(): number {
    const at = this.skip(1);
    return this.view.getUint8(at);
  }

  int32(): number {
    const at = this.skip(4);
    return this.view.getInt32(at, this.littleEndian);
  }

  /** A count of items of `itemBytes` each, all of which must still be ahead. */
  count(itemBytes: number): number {
    const count = this.int32();
    if (count < 0 || count * itemBytes > this.remaining) throw this.damaged("is cut short");
    return count;
  }

  damaged(fault: string): DamagedError {
    return new DamagedError(this.subject, `its ${this.file} file ${fault}`);
  }

  #fetch(length: number): void {
    const { source, position, remaining } = this;
    if (!(length >= 0 && length <= remaining) || source instanceof Uint8Array) {
      throw this.damaged("is cut short");
    }
    const wanted = Math.min(remaining, Math.max(length, WINDOW_BYTES));
    if (this.view.byteLength < wanted) this.view = viewOf(new Uint8Array(wanted));
    source.readInto(position, new Uint8Array(this.view.buffer, 0, wanted));
    [this.#windowStart, this.#windowEnd] = [position, position + wanted];
  }
}

/** Where a `BinaryWriter` sends its bytes, as a `FileSink` takes them. */
interface ByteTarget {
  write(bytes: Uint8Array): void;
  writeAt(position: number, bytes: Uint8Array): void;
}

/** Appends fields to a buffer, which grows or, if there is a target, is sent there when it is full. */
export class BinaryWriter {
  #bytes: Uint8Array;
  #view: DataView;
  #sent = 0;
  #held = 0;

  constructor(capacity = 1 << 12, private readonly target?: ByteTarget) {
    this.#bytes = new Uint8Array(capacity);
    this.#view = viewOf(this.#bytes);
  }

  get length(): number {
    return this.#sent + this.#held;
  }

  byte(value: number): void {
    const at = this.#claim(1);
    this.#bytes[at] = value;
  }

  int32(value: number): void {
    const at = this.#claim(4);
    this.#view.setInt32(at, value, true);
  }

  float32(value: number): void {
    const at = this.#claim(4);
    this.#view.setFloat32(at, value, true);
  }

  float64(value: number): void {
    const at = this.#claim(8);
    this.#view.setFloat64(at, value, true);
  }

  append(bytes: ArrayLike<number>): void {
    const at = this.#claim(bytes.length);
    this.#bytes.set(bytes, at);
  }

  setInt32(position: number, value: number): void {
    if (position >= this.#sent) return this.#view.setInt32(position - this.#sent, value, true);
    const bytes = new Uint8Array(4);
    viewOf(bytes).setInt32(0, value, true);
    this.target!.writeAt(position, bytes);
  }

  /** Appends `length` zero bytes and gives the offset of the first. */
  reserve(length: number): number {
    const at = this.#claim(length);
    if (this.#sent > 0) this.#bytes.fill(0, at, at + length);
    return this.#sent + at;
  }

  /** Those that have not been sent. */
  bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.#held);
  }

  flush(): void {
    this.target!.write(this.bytes());
    [this.#sent, this.#held] = [this.length, 0];
  }

  #claim(length: number): number {
    if (this.#held + length > this.#bytes.length) this.#makeRoom(length);
    return (this.#held += length) - length;
  }

  #makeRoom(length: number): void {
    if (this.target) this.flush();
    if (this.#held + length <= this.#bytes.length) return;
    const larger = new Uint8Array(Math.max(this.#bytes.length * 2, this.#held + length));
    larger.set(this.#bytes);
    this.#bytes = larger;
    this.#view = viewOf(larger);
  }
}

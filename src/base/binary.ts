// Little-endian records, as in vector files.
import { DamagedError } from "./errors.ts";
import { viewOf } from "./streams.ts";

/** Reads fields in order, and refuses to pass the end. */
export class BinaryReader {
  position = 0;
  littleEndian = true;
  readonly view: DataView;

  constructor(bytes: Uint8Array, private readonly subject: string, private readonly file: string) {
    this.view = viewOf(bytes);
  }

  get remaining(): number {
    return this.view.byteLength - this.position;
  }

  /** Passes over `length` bytes and gives the offset of the first. */
  skip(length: number): number {
    if (!(length >= 0 && length <= this.remaining)) throw this.damaged("is cut short");
    return (this.position += length) - length;
  }

  byte(): number {
    return this.view.getUint8(this.skip(1));
  }

  int32(): number {
    return this.view.getInt32(this.skip(4), this.littleEndian);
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
}

/** Appends fields to a buffer that grows. */
export class BinaryWriter {
  length = 0;
  #bytes: Uint8Array;
  #view: DataView;

  constructor(capacity = 1 << 12) {
    this.#bytes = new Uint8Array(capacity);
    this.#view = viewOf(this.#bytes);
  }

  byte(value: number): void {
    const at = this.reserve(1);
    this.#bytes[at] = value;
  }

  int32(value: number): void {
    const at = this.reserve(4);
    this.#view.setInt32(at, value, true);
  }

  float32(value: number): void {
    const at = this.reserve(4);
    this.#view.setFloat32(at, value, true);
  }

  float64(value: number): void {
    const at = this.reserve(8);
    this.#view.setFloat64(at, value, true);
  }

  append(bytes: ArrayLike<number>): void {
    const at = this.reserve(bytes.length);
    this.#bytes.set(bytes, at);
  }

  setInt32(position: number, value: number): void {
    this.#view.setInt32(position, value, true);
  }

  /** Appends `length` zero bytes and gives the offset of the first. */
  reserve(length: number): number {
    if (this.length + length > this.#bytes.length) {
      const larger = new Uint8Array(Math.max(this.#bytes.length * 2, this.length + length));
      larger.set(this.#bytes);
      this.#bytes = larger;
      this.#view = viewOf(larger);
    }
    return (this.length += length) - length;
  }

  bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.length);
  }
}

// zstd for many small pieces. The public calls of `node:zlib` make a context and a buffer for each,
// which takes a third of the time. So this keeps a stream, and drives its private handle.
import { zlib } from "./zlib.ts";

interface Stream {
  readonly _handle?: {
    writeSync(flush: number, ...stretches: (Uint8Array | number)[]): void;
  };
  /** How much of the output, and of the input, is left. */
  readonly _writeState?: Uint32Array;
}

/** Keeps `freeNow` off the buffer. */
const LEAD_BYTES = 8;

/** With a level it compresses, and without one it decompresses. No piece depends on another. */
export class ZstdCoder {
  #stream?: Stream;
  #buffer = new Uint8Array(0);

  constructor(private readonly level?: number) {}

  /** The result must be shorter than `room`, and is valid until the next call. Throws on bad data. */
  code(input: Uint8Array, room: number): Uint8Array {
    const { constants, createZstdCompress, createZstdDecompress } = zlib();
    const isPacking = this.level !== undefined;
    const options = isPacking
      ? { params: { [constants.ZSTD_c_compressionLevel]: this.level } }
      : {};
    const stream = this.#stream ??
      (isPacking ? createZstdCompress : createZstdDecompress)(options) as Stream;
    if (!stream._handle?.writeSync || !stream._writeState) {
      const { zstdCompressSync, zstdDecompressSync } = zlib();
      return (isPacking ? zstdCompressSync : zstdDecompressSync)(input, {
        ...options,
        maxOutputLength: room,
      });
    }
    if (this.#buffer.length < LEAD_BYTES + room) this.#buffer = new Uint8Array(LEAD_BYTES + room);
    this.#stream = undefined;
    stream._handle.writeSync(
      constants.ZSTD_e_end,
      input,
      0,
      input.length,
      this.#buffer,
      LEAD_BYTES,
      room,
    );
    const [spare, unread] = stream._writeState;
    if (spare === 0 || unread > 0) {
      throw new RangeError("The zstd data is longer than was expected");
    }
    this.#stream = stream;
    return this.#buffer.subarray(LEAD_BYTES, LEAD_BYTES + room - spare);
  }

  /** Forgets a piece that was cut short, which would spoil the next. */
  reset(): void {
    this.#stream = undefined;
  }
}

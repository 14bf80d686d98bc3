import { toBytes, writeAll } from "../../base/streams.ts";
import { BLOCK_BYTES, type Chunk, compressBlock, littleEndian } from "./binary_encoding.ts";

/** Where an array lies in the appended data, and its size before compression. */
export interface StoredArray {
  offset: number;
  bytes: number;
}

const OPENING = '<AppendedData encoding="raw">\n_';

/**
 * A VTK XML file, written in one pass. Room is left for the XML and for each array's table of
 * blocks, and filled in when their numbers are known.
 */
export class AppendedData implements Disposable {
  readonly #file: Deno.FsFile;
  readonly #start: number;
  readonly #pending = new Uint8Array(BLOCK_BYTES);
  #pendingBytes = 0;
  #position: number;
  #array?: { stored: StoredArray; start: number; sizes: number[] };

  constructor(path: string, private readonly xmlBytes: number) {
    this.#file = Deno.openSync(path, { write: true, create: true, truncate: true });
    this.#position = this.#start = xmlBytes + OPENING.length;
  }

  /** Starts an array of at most this size. The result is filled in when the array ends. */
  begin(maxBytes: number): StoredArray {
    this.#endArray();
    this.#position += 8 * (3 + Math.ceil(maxBytes / BLOCK_BYTES));
    this.#array = { stored: { offset: 0, bytes: 0 }, start: this.#position, sizes: [] };
    return this.#array.stored;
  }

  write({ head, blocks, tail }: Chunk): void {
    this.#addPlain(head);
    if (blocks) this.#addBlocks(blocks.bytes, blocks.sizes, blocks.sizes.length * BLOCK_BYTES);
    if (tail) this.#addPlain(tail);
  }

  /** `xml` gives all that comes before the appended data. */
  finish(xml: () => string): void {
    this.#endArray();
    this.#writeAt(this.#position, toBytes("\n</AppendedData>\n</VTKFile>\n"));
    const head = new Uint8Array(this.xmlBytes).fill(0x20);
    head.set(toBytes(xml()));
    this.#writeAt(0, head);
    this.#writeAt(this.xmlBytes, toBytes(OPENING));
  }

  [Symbol.dispose](): void {
    this.#file.close();
  }

  #addPlain(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length;) {
      const piece = bytes.subarray(at, at + BLOCK_BYTES - this.#pendingBytes);
      this.#pending.set(piece, this.#pendingBytes);
      this.#pendingBytes += piece.length;
      at += piece.length;
      if (this.#pendingBytes === BLOCK_BYTES) this.#flush();
    }
  }

  #flush(): void {
    if (this.#pendingBytes === 0) return;
    const packed = compressBlock(this.#pending.subarray(0, this.#pendingBytes));
    this.#addBlocks(packed, [packed.length], this.#pendingBytes);
    this.#pendingBytes = 0;
  }

  #addBlocks(packed: Uint8Array, sizes: readonly number[], plainBytes: number): void {
    this.#writeAt(this.#position, packed);
    this.#position += packed.length;
    this.#array!.sizes.push(...sizes);
    this.#array!.stored.bytes += plainBytes;
  }

  #endArray(): void {
    if (!this.#array) return;
    this.#flush();
    const { stored, start, sizes } = this.#array;
    const numbers = [sizes.length, BLOCK_BYTES, stored.bytes % BLOCK_BYTES].concat(sizes);
    const table = littleEndian(Float64Array.from(numbers), "Int64");
    this.#writeAt(start - table.length, table);
    stored.offset = start - table.length - this.#start;
  }

  #writeAt(position: number, bytes: Uint8Array): void {
    this.#file.seekSync(position, Deno.SeekMode.Start);
    writeAll(this.#file, bytes);
  }
}
